using System.Buffers;
using System.Numerics;

namespace Labeling.Particles;

/// <summary>The peak picking and autocalibration of Enchilada (Carleton College), step for step, so that its peak lists can be reproduced.</summary>
internal static class EnchiladaMethods
{
    /// <summary>The settings of Enchilada's own batch example; its dialog has no defaults.</summary>
    public const double UsualMinHeight = 20, UsualMinArea = 20, UsualMinRelativeArea = 0.0025;

    private const int Steps = 200, HighestScoredMass = 100;

    /// <summary>The root of the first and of the last m/z of each window, in turn.</summary>
    private static readonly double[] WindowRoots = [.. Enumerable.Range(1, HighestScoredMass).SelectMany(mass => new[] { Math.Sqrt(mass - 0.1), Math.Sqrt(mass + 0.1) })];

    /// <summary>Adds every run of samples more than <paramref name="minHeight"/> above the mean of the last tenth of the trace.</summary>
    public static void FindPeaks(ReadOnlySpan<ushort> samples, double minHeight, TracePeakBuffer peaks)
    {
        if (samples.IsEmpty)
        {
            return;
        }

        int tail = Math.Max(samples.Length / 10, 1);
        int baseline = (int)(SampleMath.Sum(samples, samples.Length - tail, samples.Length) / tail);
        ushort level = (ushort)Math.Min(baseline + minHeight, ushort.MaxValue);
        for (int end = 0; samples[end..].IndexOfAnyExceptInRange((ushort)0, level) is var gap and >= 0;)
        {
            int start = end + gap, top = 0;
            long sum = 0;
            for (end = start; end < samples.Length && samples[end] > level; end++)
            {
                sum += samples[end] - baseline;
                top = Math.Max(top, samples[end]);
            }

            peaks.Add(new TracePeak(start, end, start + (end - start) / 2, sum, top - baseline));
        }
    }

    /// <summary>
    /// Tries 401 scales within 2 % and takes the one that puts most signal, baseline included, within 0.1 of the masses 1 to 100.
    /// The windows' total width changes with the scale, so on a weak spectrum the baseline decides.
    /// </summary>
    public static MassCalibration Autocalibrate(RawTrace trace)
    {
        var samples = trace.Samples.Span;
        var calibration = trace.Calibration;
        double zero = Math.Truncate(-calibration.Intercept / calibration.Slope);
        double span = Math.Truncate((10 - calibration.Intercept) / calibration.Slope) - zero;
        if (zero < 0 || zero >= samples.Length)
        {
            return calibration;
        }

        double bestScale = BestScale(samples, (int)zero, span / 10 * (5e8 / trace.SamplingRateHertz));
        double at50 = Math.Floor(bestScale * Math.Sqrt(50)) + zero, at100 = Math.Floor(10 * bestScale) + zero;
        double slope = (10 - Math.Sqrt(50)) / (at100 - at50);
        return at100 > at50 ? new MassCalibration(slope, Math.Sqrt(50) - at50 * slope) : calibration;
    }

    /// <summary>The samples for each unit of the root of m/z that score highest, the first of them on a tie; 0 if none scores.</summary>
    private static double BestScale(ReadOnlySpan<ushort> samples, int zero, double nominal)
    {
        // The widest scale puts the last window's end less than 11 nominal units after the zero.
        samples = samples[zero..(int)Math.Clamp(zero + 11 * nominal + 2, zero, samples.Length)];
        long[] sumBefore = ArrayPool<long>.Shared.Rent(samples.Length + 1);
        long sum = sumBefore[0] = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            sumBefore[i + 1] = sum += samples[i];
        }

        Span<long> edges = stackalloc long[WindowRoots.Length];
        var (half, last) = (new Vector<double>(0.5), new Vector<double>(samples.Length));
        (double Scale, long Score) best = default;
        for (int step = -Steps; step <= Steps && nominal > 0; step++)
        {
            double scale = nominal / Math.Sqrt(1 + step / 10_000.0);
            for (int i = 0; i < edges.Length; i += Vector<double>.Count)
            {
                Vector.ConvertToInt64Native(Vector.MinNative(new Vector<double>(WindowRoots, i) * scale + half, last)).CopyTo(edges[i..]);
            }

            long score = 0;
            for (int i = 0; i < edges.Length; i += 2)
            {
                score += sumBefore[Math.Min(edges[i + 1] + 1, samples.Length)] - sumBefore[edges[i]];
            }

            best = score > best.Score ? (scale, score) : best;
        }

        ArrayPool<long>.Shared.Return(sumBefore);
        return best.Scale;
    }
}
