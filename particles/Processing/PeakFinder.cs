using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Labeling.Particles;

/// <summary>Finds everything in a trace that rises clear of the noise. Which of it is ions is for <see cref="Artefacts"/> to say.</summary>
internal static class PeakFinder
{
    /// <summary>A valley parts two lobes if it falls below this share of both.</summary>
    private const float ValleyShare = 0.5f;

    /// <summary>Lobes nearer than this, in mass units, cannot be two masses: they are pieces of one ragged peak.</summary>
    private const double RaggedReach = 0.45;

    /// <summary>Adds the peaks in order of arrival.</summary>
    public static void Find(Signal signal, TracePeakBuffer peaks)
    {
        var values = signal.Values;
        float threshold = signal.Threshold;
        int first = (int)Math.Clamp(Math.Ceiling(signal.Trace.Calibration.IndexOf(0.5)), 0, values.Length);
        for (int end = first, start; (start = NextAbove(values, end, threshold)) < values.Length;)
        {
            while (start > end && values[start - 1] > 0 && values[start - 1] < values[start])
            {
                start--;
            }

            (int apex, end) = FollowLobe(values, start, threshold);
            var lobe = Measure(signal, start, apex, end);
            if (peaks.Count > 0 && AreOnePeak(signal, in peaks.Last, lobe))
            {
                var earlier = peaks.Last;
                peaks.Last = (lobe.Height > earlier.Height ? lobe : earlier) with { Start = earlier.Start, End = lobe.End, Area = earlier.Area + lobe.Area };
            }
            else
            {
                peaks.Add(lobe);
            }
        }
    }

    /// <summary>
    /// The samples between neighbouring masses at an index. It is capped, since the light ions lie far apart while peaks and
    /// ringing are no wider there; and it has a floor, since the heaviest ions are not resolved at all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MassUnitAt(MassCalibration calibration, double index) =>
        double.MinNative(double.MaxNative(0.5 / (calibration.Slope * Math.Abs(calibration.Slope * index + calibration.Intercept)), 8), 80);

    private static int NextAbove(ReadOnlySpan<float> values, int from, float threshold)
    {
        var limit = new Vector<float>(threshold);
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values[from..]);
        for (int i = 0; i < vectors.Length; i++)
        {
            if (Vector.GreaterThanAny(vectors[i], limit))
            {
                return from + i * Vector<float>.Count + Vector.IndexOfWhereAllBitsSet(Vector.GreaterThan(vectors[i], limit));
            }
        }

        for (from += vectors.Length * Vector<float>.Count; from < values.Length && values[from] <= threshold;)
        {
            from++;
        }

        return from;
    }

    /// <summary>Walks from the foot of a lobe to the valley that ends it, or else to where it has sunk into the noise.</summary>
    private static (int Apex, int End) FollowLobe(ReadOnlySpan<float> values, int start, float threshold)
    {
        // Up the flank nothing can end the lobe, and most lobes are little more than one flank up and one down.
        int end = start + 1;
        while (end < values.Length && values[end] > values[end - 1])
        {
            end++;
        }

        int apex = end - 1, valley = apex;
        float top = values[apex], low = top, last = top;
        for (; end < values.Length; last = values[end++])
        {
            float value = values[end];
            if (value <= 0)
            {
                break;
            }

            if (value < low)
            {
                (valley, low) = (end, value);
            }
            else if (value - low > threshold && low < ValleyShare * float.MinNative(value, top))
            {
                return (apex, valley + 1);
            }
            else if (value > top)
            {
                (apex, valley, top, low) = (end, end, value, value);
            }
            else if (value >= last && last <= threshold)
            {
                break;
            }
        }

        return (apex, end);
    }

    /// <summary>The position is the centroid of the upper half, which neither a tail nor a flat top can pull aside.</summary>
    private static TracePeak Measure(Signal signal, int start, int apex, int end)
    {
        float height = signal.Values[apex];
        Vector<float> areas = default, weights = default, moments = default, half = new(height / 2);
        Vector<int> widths = default;
        for (int i = start; i < end; i += Vector<float>.Count)
        {
            var values = signal.VectorAt(i, end);
            var excess = Vector.MaxNative(values - half, Vector<float>.Zero);
            areas += values;
            weights += excess;
            moments += excess * (Vector<float>.Indices + new Vector<float>(i - apex));
            widths -= Vector.GreaterThan(values, half);
        }

        var lobe = new TracePeak(start, end, apex + (double)(Vector.Sum(moments) / Vector.Sum(weights)), Vector.Sum(areas), height, Vector.Sum(widths));
        double reach = (lobe.Width + MassUnitAt(signal.Trace.Calibration, apex)) / 2;
        return lobe.Position - start > reach || end - lobe.Position > reach ? WithoutTails(signal, lobe, reach) : lobe;
    }

    /// <summary>What drags on for more than half a mass unit is the detector recovering, not this ion.</summary>
    private static TracePeak WithoutTails(Signal signal, TracePeak lobe, double reach)
    {
        int start = Math.Max(lobe.Start, (int)(lobe.Position - reach)), end = Math.Min(lobe.End, (int)(lobe.Position + reach) + 1);
        return lobe with { Start = start, End = end, Area = TensorPrimitives.Sum(signal.Values[start..end]) };
    }

    /// <summary>Ions never drive the trace below its baseline, so a lobe beyond such a dip is no piece of the peak before it.</summary>
    private static bool AreOnePeak(Signal signal, in TracePeak earlier, in TracePeak later) =>
        later.Position - earlier.Position <= RaggedReach * MassUnitAt(signal.Trace.Calibration, earlier.Position)
        && signal.Dip(earlier.End, later.Start) < signal.Threshold / 2;
}
