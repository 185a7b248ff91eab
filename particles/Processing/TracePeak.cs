namespace Labeling.Particles;

/// <summary>A peak before it has an m/z.</summary>
/// <param name="Start">Its first sample.</param>
/// <param name="End">The sample after its last.</param>
/// <param name="Position">The sample index that stands for it.</param>
/// <param name="Area">The sum of its samples above the baseline.</param>
/// <param name="Height">Its highest sample above the baseline.</param>
/// <param name="Width">Its width at half height, in samples, where that was measured.</param>
internal readonly record struct TracePeak(int Start, int End, double Position, double Area, double Height, int Width = 0);
