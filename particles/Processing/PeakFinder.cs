using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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
        int length = signal.Values.Length;
        float threshold = signal.Threshold;
        int first = (int)Math.Clamp(Math.Ceiling(signal.Trace.Calibration.IndexOf(0.5)), 0, length);
        for (int end = first, start; (start = NextAbove(signal, end, threshold)) < length;)
        {
            int foot = Math.Max(Foot(signal, start), end);
            (int apex, end) = FollowLobe(signal, start, threshold);
            var lobe = Measure(signal, foot, apex, end);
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

    // A ringing trace has hundreds of short lobes. Runs of samples are read off vector masks, since a loop would mispredict the end of each.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextAbove(Signal signal, int from, float threshold)
    {
        var limit = Vector256.Create(threshold);
        for (int length = signal.Values.Length; from < length; from += 32)
        {
            if ((Above(from) | (Above(from + 8) << 8) | (Above(from + 16) << 16) | (Above(from + 24) << 24)) is not 0 and var above)
            {
                return from + BitOperations.TrailingZeroCount(above);
            }
        }

        return from;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        uint Above(int index) => Vector256.GreaterThan(signal.VectorAt(index), limit).ExtractMostSignificantBits();
    }

    /// <summary>The first sample above 0 of the steady rise that leads to an index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Foot(Signal signal, int index)
    {
        for (int run = 8; run == 8; index -= run)
        {
            var before = signal.VectorAt(index - 8);
            run = BitOperations.LeadingZeroCount(~((Vector256.GreaterThan(before, default) & Vector256.LessThan(before, signal.VectorAt(index - 7))).ExtractMostSignificantBits() << 24));
        }

        return index;
    }

    /// <summary>The first index from one on whose sample is not above 0, or does not go on rising or falling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfFlank(Signal signal, int index, bool rising)
    {
        for (int run = 16; run == 16; index += run)
        {
            run = BitOperations.TrailingZeroCount(~(GoesOn(index) | (GoesOn(index + 8) << 8)));
        }

        return index;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        uint GoesOn(int from)
        {
            Vector256<float> before = signal.VectorAt(from - 1), values = signal.VectorAt(from);
            return (rising ? Vector256.GreaterThan(values, before) : Vector256.LessThan(values, before) & Vector256.GreaterThan(values, default)).ExtractMostSignificantBits();
        }
    }

    /// <summary>Walks from the rising flank of a lobe to the valley that ends it, or else to where it has sunk into the noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Apex, int End) FollowLobe(Signal signal, int start, float threshold)
    {
        // On a flank nothing can end the lobe, and most lobes are little more than one flank up and one down.
        var values = signal.Values;
        int apex = EndOfFlank(signal, start + 1, rising: true) - 1, end = EndOfFlank(signal, apex + 1, rising: false), valley = end - 1;
        float top = values[apex], low = values[valley], last = low;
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TracePeak Measure(Signal signal, int start, int apex, int end)
    {
        float height = signal.Values[apex];
        Vector256<float> areas = default, weights = default, moments = default, half = Vector256.Create(height / 2);
        var offsets = Vector256<float>.Indices + Vector256.Create((float)(start - apex));
        int width = 0;

        // At least two rounds, which is all that most lobes need.
        for (int i = start, last = Math.Max(end, start + 16); i < last; i += 8, offsets += Vector256.Create(8f))
        {
            var values = signal.VectorAt(i, end);
            var excess = Vector256.MaxNative(values - half, default);
            areas += values;
            weights += excess;
            moments += excess * offsets;
            width += BitOperations.PopCount(Vector256.GreaterThan(values, half).ExtractMostSignificantBits());
        }

        var lobe = new TracePeak(start, end, apex + (double)(Vector256.Sum(moments) / Vector256.Sum(weights)), Vector256.Sum(areas), height, width);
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreOnePeak(Signal signal, in TracePeak earlier, in TracePeak later) =>
        later.Position - earlier.Position <= RaggedReach * MassUnitAt(signal.Trace.Calibration, earlier.Position)
        && signal.Dip(earlier.End, later.Start) < signal.Threshold / 2;
}
