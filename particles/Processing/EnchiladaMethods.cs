namespace Labeling.Particles;

/// <summary>The peak picking and autocalibration of Enchilada (Carleton College), step for step, so that its peak lists can be reproduced.</summary>
internal static class EnchiladaMethods
{
    /// <summary>The settings of Enchilada's own batch example; its dialog has no defaults.</summary>
    public const double UsualMinHeight = 20, UsualMinArea = 20, UsualMinRelativeArea = 0.0025;

    private const int Steps = 200, HighestScoredMass = 100;

    /// <summary>Every run of samples more than <paramref name="minHeight"/> above the mean of the last tenth of the trace.</summary>
    public static List<TracePeak> FindPeaks(ReadOnlySpan<ushort> samples, double minHeight)
    {
        if (samples.IsEmpty)
        {
            return [];
        }

        int tail = Math.Max(samples.Length / 10, 1);
        int baseline = (int)(SampleMath.Sum(samples, samples.Length - tail, samples.Length) / tail);
        ushort level = (ushort)Math.Min(baseline + minHeight, ushort.MaxValue);
        var peaks = new List<TracePeak>();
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

        return peaks;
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

        long[] sumBefore = new long[samples.Length + 1];
        for (int i = 0; i < samples.Length; i++)
        {
            sumBefore[i + 1] = sumBefore[i] + samples[i];
        }

        var windows = Enumerable.Range(1, HighestScoredMass).Select(mass => (Low: Math.Sqrt(mass - 0.1), High: Math.Sqrt(mass + 0.1))).ToArray();
        double bestScale = 0;
        long bestScore = 0;
        for (int step = -Steps; step <= Steps; step++)
        {
            double scale = span / 10 * (5e8 / trace.SamplingRateHertz) / Math.Sqrt(1 + step / 10_000.0);
            long score = 0;
            foreach (var (low, high) in windows)
            {
                score += SumBefore(Math.Floor(scale * high + 0.5) + zero + 1) - SumBefore(Math.Floor(scale * low + 0.5) + zero);
            }

            (bestScore, bestScale) = score > bestScore ? (score, scale) : (bestScore, bestScale);
        }

        double at50 = Math.Floor(bestScale * Math.Sqrt(50)) + zero, at100 = Math.Floor(10 * bestScale) + zero;
        double slope = (10 - Math.Sqrt(50)) / (at100 - at50);
        return at100 > at50 ? new MassCalibration(slope, Math.Sqrt(50) - at50 * slope) : calibration;

        long SumBefore(double index) => sumBefore[Math.Clamp((int)index, 0, sumBefore.Length - 1)];
    }
}
