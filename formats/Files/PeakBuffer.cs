using System.Runtime.CompilerServices;

namespace Labeling.Formats;

/// <summary>The points of the record being read. One buffer serves a whole file.</summary>
internal sealed class PeakBuffer
{
    private double[] positions = new double[256];
    private double[] intensities = new double[256];

    public static string TooMany => $"the spectrum has more than {Limits.Points} points, which is the limit";

    public int Count { get; private set; }

    public Span<double> Positions => positions.AsSpan(0, Count);

    public Span<double> Intensities => intensities.AsSpan(0, Count);

    /// <summary>False if the buffer already holds <see cref="Limits.Points"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(double position, double intensity)
    {
        if (Count == positions.Length && !TryGrow())
        {
            return false;
        }

        positions[Count] = position;
        intensities[Count++] = intensity;
        return true;
    }

    public void Clear() => Count = 0;

    private bool TryGrow()
    {
        Array.Resize(ref positions, Math.Min(2 * Count, Limits.Points));
        Array.Resize(ref intensities, positions.Length);
        return Count < Limits.Points;
    }
}
