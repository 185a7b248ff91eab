namespace Labeling.Engine;

/// <summary>A spectrum of a batch with its result.</summary>
/// <param name="Index">Its place in the input, counted from 0.</param>
/// <param name="Spectrum">The spectrum.</param>
/// <param name="Result">What labeling found.</param>
public sealed record LabeledSpectrum(long Index, Spectrum Spectrum, LabelResult Result);
