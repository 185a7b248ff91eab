namespace Labeling.Particles.Tests.Processing;

public class UnitMassBinnerTests
{
    [Fact]
    public void AHandWorkedTraceGivesItsSums()
    {
        // m/z = (i / 2)^2 is 0, 0.25, 1, 2.25, 4, 6.25, 9, 12.25 and 16. The thirds have the medians 10, 20 and 31.
        ushort[] samples = [10, 8, 50, 20, 90, 15, 31, 30, 131];
        int[] bins = new int[18];
        new UnitMassBinner(new MassCalibration(0.5, 0), bins.Length).Bin(samples, bins);
        Assert.Equal([0, 40, 0, 0, 70, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 100, 0], bins);
    }

    [Fact]
    public void TheVectorisedSumsEqualPlainOnesOnAnyTrace()
    {
        var random = new Random(5);
        for (int round = 0; round < 400; round++)
        {
            int length = round < 60 ? round : round % 100 == 0 ? 150_000 : random.Next(4000);
            int spread = 1 << random.Next(17), floor = random.Next(65_537 - spread);
            ushort[] samples = [.. Enumerable.Range(0, length).Select(_ => (ushort)(floor + random.Next(spread)))];
            var calibration = new MassCalibration((0.5 + 20 * Math.Pow(random.NextDouble(), 3)) / Math.Max(length, 1), 2 * random.NextDouble() - 1);
            int[] bins = [.. Enumerable.Repeat(-1, 1 + random.Next(500))];

            new UnitMassBinner(calibration, bins.Length).Bin(samples, bins);

            Assert.Equal(Plain(samples, calibration, bins.Length), bins);
        }
    }

    [Fact]
    public void TheWrongRoomForBinsIsRefused() =>
        Assert.Throws<ArgumentException>(() => new UnitMassBinner(TraceBuilder.Nominal, 10).Bin([1, 2, 3], new int[9]));

    [Fact]
    public void BinsAsPeaksHoldEveryPositiveSum()
    {
        var trace = new TraceBuilder().Peaks(500, 23, 39).Build();
        var options = new RawProcessingOptions { Peaks = PeakPicking.Bins, Recalibration = Recalibration.None };
        var spectrum = new RawProcessor(options).Process(new RawParticle("p", trace, null))[0].ToSpectrum();
        double[] expected = [.. Plain(trace.Samples.ToArray(), trace.Calibration, 1000).Skip(1).Where(sum => sum > 0).Select(sum => (double)sum)];
        Assert.Equal(expected, spectrum.Intensities.ToArray());
    }

    private static int[] Plain(ushort[] samples, MassCalibration calibration, int binCount)
    {
        long[] sums = new long[binCount];
        for (int third = 0; third < 3; third++)
        {
            int start = samples.Length * third / 3, end = samples.Length * (third + 1) / 3;
            int median = samples[start..end].Order().ElementAtOrDefault((end - start - 1) / 2);
            for (int i = start; i < end; i++)
            {
                double root = calibration.Slope * i + calibration.Intercept, mass = Math.Floor(root * root + 0.5);
                if (root >= 0 && mass < binCount)
                {
                    sums[(int)mass] += samples[i] - median;
                }
            }
        }

        return [.. sums.Select(sum => (int)Math.Clamp(sum, 0, int.MaxValue))];
    }
}
