namespace Labeling.Particles.Tests.Processing;

public class PeakPickingTests
{
    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(2, 150)]
    [InlineData(10, -40)]
    public void NoiseOnADriftingBaselineGivesNoPeaks(double noise, double drift)
    {
        foreach (int seed in Enumerable.Range(1, 5))
        {
            Assert.Empty(Process(new TraceBuilder(seed, noise: noise, drift: drift).Build()).Peaks);
        }
    }

    [Fact]
    public void PeaksKeepTheirMassesAndAreasOnADriftingBaseline()
    {
        var peaks = Process(new TraceBuilder(drift: 150).Peaks(2000, 23, 208).Peaks(100, 1, 24, 207, 500).Build()).Peaks;

        Assert.Equal([1, 23, 24, 207, 208, 500], peaks.Select(peak => Math.Round(peak.Mz, 1)));
        Assert.All(peaks.Zip([100, 2000, 100, 100, 2000, 100]), pair => Assert.InRange(pair.First.Area / TraceBuilder.AreaOf(pair.Second), 0.93, 1.07));
        Assert.Equal(1, peaks.Sum(peak => peak.RelativeArea), 1e-6);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(13)]
    [InlineData(20)]
    [InlineData(28)]
    public void RingingIsLeftOutAndARealPeakWithinItStays(double period)
    {
        var result = Process(new TraceBuilder().Peaks(9000, 23).Oscillation(23, 300, period).Peaks(900, 25).Peaks(60, 46).Build(ceiling: 7600));

        Assert.Equal([23, 25, 46], Masses(result));
        Assert.Equal([true, false, false], result.Peaks.Select(peak => peak.Clipped));
        Assert.True(result.Corrections.RingingArea > 5000);
        Assert.Equal(0, result.Corrections.EchoArea);
    }

    [Fact]
    public void RingingThatRidesOnATailIsLeftOut() =>
        Assert.Equal([23, 39], Masses(Process(new TraceBuilder().Peaks(7000, 23).Tail(23, 200).Oscillation(23, 120).Peaks(300, 39).Build())));

    [Fact]
    public void TheEchoOfTheOppositePolarityIsLeftOut()
    {
        var positive = new TraceBuilder().Peaks(7000, 23).Build();
        var negative = new TraceBuilder(2).Oscillation(23, 400).Peaks(200, 16, 35).Build();

        var result = new RawProcessor().Process(new RawParticle("p", positive, negative))[1];

        Assert.Equal([16, 35], Masses(result));
        Assert.True(result.Corrections.EchoArea > 5000);
        Assert.Equal(0, result.Corrections.RingingArea);
    }

    [Fact]
    public void AnEchoIsLeftOutEvenWhenItsCauseWasNotRecorded() =>
        Assert.Equal([16, 35], Masses(Process(new TraceBuilder().Oscillation(23, 400).Peaks(200, 16, 35).Build())));

    [Fact]
    public void ARealPeakAtTheTimeOfAStrongOppositePeakStays()
    {
        var particle = new RawParticle("p", new TraceBuilder().Peaks(7000, 23).Build(), new TraceBuilder(2).Peaks(80, 23, 24).Build());
        Assert.Equal([23, 24], Masses(new RawProcessor().Process(particle)[1]));
    }

    [Fact]
    public void ARaggedPeakAcrossTheRoundingLimitStaysOnePeak()
    {
        var peak = Assert.Single(Process(new TraceBuilder().Peaks(500, 39.3).Peaks(200, 39.6).Build()).Peaks);
        Assert.Equal(39.3, peak.Mz, 0.02);
        Assert.Equal(TraceBuilder.AreaOf(700), peak.Area, 100.0);
    }

    [Fact]
    public void TheLeastHeightAndAreasApplyToTheDefaultPicking()
    {
        var trace = new TraceBuilder().Peaks(1000, 23).Peaks(100, 39).Build();
        RawProcessingOptions[] limits = [new() { MinHeight = 200 }, new() { MinArea = 1000 }, new() { MinRelativeArea = 0.2 }];
        Assert.All(limits, options => Assert.Equal([23], Masses(Process(trace, options))));
    }

    [Fact]
    public void AKnownClipLevelFlagsAPeakWithoutAFlatTop()
    {
        var trace = new TraceBuilder().Peaks(7500, 23).Peaks(7000, 81).Build();
        Assert.DoesNotContain(Process(trace).Peaks, peak => peak.Clipped);
        Assert.Equal([true, false], Process(trace with { ClipLevel = 7200 }).Peaks.Select(peak => peak.Clipped));
    }

    [Fact]
    public void AnySamplesUnderAnyCalibrationGiveOrderedFinitePeaks()
    {
        var random = new Random(3);
        for (int round = 0; round < 600; round++)
        {
            int top = 1 << random.Next(17), sparseness = 1 + random.Next(40);
            ushort[] samples = [.. Enumerable.Range(0, round < 90 ? round / 3 : random.Next(3000)).Select(_ => (ushort)(random.Next(sparseness) == 0 ? random.Next(top) : 0))];
            var calibration = new MassCalibration(Math.Pow(10, random.Next(-9, 4)), (random.NextDouble() - 0.7) * Math.Pow(10, random.Next(-2, 4)));
            var options = new RawProcessingOptions { Peaks = (PeakPicking)(round % 3), Recalibration = (Recalibration)(round / 3 % 3) };

            var result = Process(new RawTrace(samples, calibration), options);

            Assert.All(result.Peaks, peak => Assert.True(peak is { Mz: >= 0 and <= RawTrace.HighestMass, Area: > 0, Height: > 0 }, $"round {round}: {peak}"));
            Assert.Equal(result.Peaks.Select(peak => peak.Mz).Order(), result.Peaks.Select(peak => peak.Mz));
        }
    }

    [Fact]
    public void ImpossibleSettingsAreRefused()
    {
        Assert.Throws<ArgumentException>(() => new RawProcessingOptions { MinHeight = -1 });
        Assert.Throws<ArgumentException>(() => new RawProcessingOptions { MinArea = double.NaN });
        Assert.Throws<ArgumentException>(() => new RawProcessingOptions { MinRelativeArea = 2 });
        Assert.Throws<ArgumentException>(() => new RawProcessingOptions { MaxShift = 0.5 });
    }

    internal static ProcessedTrace Process(RawTrace trace, RawProcessingOptions? options = null) => new RawProcessor(options).Process(new RawParticle("p", trace, null))[0];

    internal static int[] Masses(ProcessedTrace result) => result.ToSpectrum().Channels.ToArray();
}
