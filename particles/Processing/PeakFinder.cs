using System.Numerics;

namespace Labeling.Particles;

/// <summary>Finds everything in a trace that rises clear of the noise. Which of it is ions is for <see cref="Artefacts"/> to say.</summary>
internal static class PeakFinder
{
    /// <summary>Normal noise passes six standard deviations once in a billion samples.</summary>
    private const float NoiseMultiple = 6;

    /// <summary>A valley parts two lobes if it falls below this share of both.</summary>
    private const float ValleyShare = 0.5f;

    /// <summary>Lobes nearer than this, in mass units, cannot be two masses: they are pieces of one ragged peak.</summary>
    private const double RaggedReach = 0.45;

    /// <summary>The peaks in order of arrival.</summary>
    public static List<TracePeak> Find(Signal signal)
    {
        var values = signal.Values;
        float threshold = NoiseMultiple * signal.Noise;
        var peaks = new List<TracePeak>(256);
        int first = (int)Math.Clamp(Math.Ceiling(signal.Trace.Calibration.IndexOf(0.5)), 0, values.Length);
        for (int end = first, start; (start = NextAbove(values, end, threshold)) < values.Length;)
        {
            while (start > end && values[start - 1] > 0 && values[start - 1] < values[start])
            {
                start--;
            }

            (int apex, end) = FollowLobe(values, start, threshold);
            var lobe = Measure(signal, start, apex, end);
            if (peaks.Count > 0 && AreOnePeak(signal, peaks[^1], lobe))
            {
                var earlier = peaks[^1];
                peaks[^1] = (lobe.Height > earlier.Height ? lobe : earlier) with { Start = earlier.Start, End = lobe.End, Area = earlier.Area + lobe.Area };
            }
            else
            {
                peaks.Add(lobe);
            }
        }

        return peaks;
    }

    /// <summary>
    /// The samples between neighbouring masses at an index. It is capped, since the light ions lie far apart while peaks and
    /// ringing are no wider there; and it has a floor, since the heaviest ions are not resolved at all.
    /// </summary>
    public static double MassUnitAt(MassCalibration calibration, double index) =>
        Math.Clamp(0.5 / (calibration.Slope * Math.Abs(calibration.Slope * index + calibration.Intercept)), 8, 80);

    private static int NextAbove(ReadOnlySpan<float> values, int from, float threshold)
    {
        var limit = new Vector<float>(threshold);
        while (from <= values.Length - Vector<float>.Count && !Vector.GreaterThanAny(new Vector<float>(values[from..]), limit))
        {
            from += Vector<float>.Count;
        }

        while (from < values.Length && values[from] <= threshold)
        {
            from++;
        }

        return from;
    }

    /// <summary>Walks from the foot of a lobe to the valley that ends it, or else to where it has sunk into the noise.</summary>
    private static (int Apex, int End) FollowLobe(ReadOnlySpan<float> values, int start, float threshold)
    {
        int apex = start, valley = start, end = start + 1;
        for (; end < values.Length; end++)
        {
            float value = values[end], low = values[valley];
            if (value - low > threshold && low < ValleyShare * Math.Min(value, values[apex]))
            {
                return (apex, valley + 1);
            }

            if (value > values[apex])
            {
                apex = valley = end;
            }
            else if (value <= 0 || (value >= values[end - 1] && values[end - 1] <= threshold))
            {
                break;
            }
            else if (value < low)
            {
                valley = end;
            }
        }

        return (apex, end);
    }

    /// <summary>The position is the centroid of the upper half, which neither a tail nor a flat top can pull aside.</summary>
    private static TracePeak Measure(Signal signal, int start, int apex, int end)
    {
        var values = signal.Values;
        float half = values[apex] / 2;
        int left = apex, right = apex + 1;
        while (left > start && values[left - 1] > half)
        {
            left--;
        }

        while (right < end && values[right] > half)
        {
            right++;
        }

        double weight = 0, moment = 0, area = 0;
        for (int i = left; i < right; i++)
        {
            weight += values[i] - half;
            moment += (double)i * (values[i] - half);
        }

        // What drags on for more than half a mass unit is the detector recovering, not this ion.
        int reach = (int)(MassUnitAt(signal.Trace.Calibration, apex) / 2);
        (start, end) = (Math.Max(start, left - reach), Math.Min(end, right + reach));
        foreach (float value in values[start..end])
        {
            area += value;
        }

        return new TracePeak(start, end, moment / weight, area, values[apex], right - left);
    }

    /// <summary>Ions never drive the trace below its baseline, so a lobe beyond such a dip is no piece of the peak before it.</summary>
    private static bool AreOnePeak(Signal signal, TracePeak earlier, TracePeak later) =>
        later.Position - earlier.Position <= RaggedReach * MassUnitAt(signal.Trace.Calibration, earlier.Position)
        && SampleMath.Extremes(signal.Between(earlier.End, later.Start)).Least > -NoiseMultiple / 2 * signal.Noise;
}
