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
        int first = (int)Math.Clamp(Math.Ceiling(signal.Trace.Calibration.IndexOf(0.5)), 0, signal.Values.Length);
        for (int from = first; NextLobe(signal, from) is var (start, apex, end) && end > from; from = end)
        {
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

    /// <summary>The first lobe from an index on. If there is none, it ends at 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Start, int Apex, int End) NextLobe(Signal signal, int from)
    {
        int above = NextAbove(signal, from, signal.Threshold);
        if (above >= signal.Values.Length)
        {
            return default;
        }

        var (apex, end) = FollowLobe(signal, above, signal.Threshold);
        return (Math.Max(Foot(signal, above), from), apex, end);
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

    /// <summary>The last index of the steady rise that starts at one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Top(Signal signal, int index)
    {
        for (int run = 8; run == 8; index += run)
        {
            run = BitOperations.TrailingZeroCount(~Vector256.GreaterThan(signal.VectorAt(index + 1), signal.VectorAt(index)).ExtractMostSignificantBits());
        }

        return index;
    }

    /// <summary>
    /// Walks from the rising flank of a lobe to the valley that ends it, or else to where it has sunk into the noise: to 0, or under
    /// the threshold and no longer falling. A sample above the apex becomes the apex.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Apex, int End) FollowLobe(Signal signal, int start, float threshold)
    {
        var limit = Vector256.Create(threshold);
        while (true)
        {
            int apex = Top(signal, start), valley = apex;
            Vector256<float> top = Vector256.Create(signal.Values[apex]), low = top;
            for (int from = apex + 1; ; from += 8)
            {
                // In each lane, the lowest value since the apex and before that lane's.
                Vector256<float> values = signal.VectorAt(from), last = signal.VectorAt(from - 1);
                var lows = Vector256.MinNative(last, Vector256.Shuffle(last, Vector256.Create(0, 0, 1, 2, 3, 4, 5, 6)));
                lows = Vector256.MinNative(lows, Vector256.Shuffle(lows, Vector256.Create(0, 0, 0, 1, 2, 3, 4, 5)));
                lows = Vector256.MinNative(Vector256.MinNative(lows, low), Vector256.Shuffle(lows, Vector256.Create(0, 0, 0, 0, 0, 1, 2, 3)));
                var parts = Vector256.GreaterThan(values - lows, limit) & Vector256.LessThan(lows, ValleyShare * Vector256.MinNative(values, top));
                var sunk = Vector256.LessThanOrEqual(values, default) | (Vector256.GreaterThanOrEqual(values, last) & Vector256.LessThanOrEqual(last, limit));
                var higher = Vector256.GreaterThan(values, top);
                uint ends = (parts | sunk | higher).ExtractMostSignificantBits(), first = ends & (0 - ends);
                uint lower = Vector256.LessThan(values, lows).ExtractMostSignificantBits() & (first - 1);
                valley = lower == 0 ? valley : from + BitOperations.Log2(lower);
                if (ends != 0)
                {
                    start = from + BitOperations.TrailingZeroCount(ends);
                    if ((Vector256.AndNot(higher, parts).ExtractMostSignificantBits() & first) != 0)
                    {
                        break;
                    }

                    return (apex, (parts.ExtractMostSignificantBits() & first) != 0 ? valley + 1 : start);
                }

                low = Vector256.Shuffle(lows, Vector256.Create(7));
            }
        }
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
