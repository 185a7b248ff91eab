using static Labeling.Particles.Tests.Processing.PeakPickingTests;

namespace Labeling.Particles.Tests.Processing;

public class RecalibrationTests
{
    private static readonly double[] SeaSalt = [23, 24, 39, 40, 46, 62, 63, 81, 83, 139, 141];

    [Theory]
    [InlineData(-0.018)]
    [InlineData(-0.007)]
    [InlineData(0.01)]
    [InlineData(0.018)]
    public void AStretchWithinTheLimitIsUndone(double stretch)
    {
        var result = Process(new TraceBuilder(truth: TraceBuilder.Stretched(stretch)).Peaks(400, SeaSalt).Peaks(400, 81).Build());

        Assert.Equal(SeaSalt, Masses(result).Select(mass => (double)mass));
        Assert.True(result.Recalibrated);
        Assert.Equal(81 - 81 / (1 + stretch), result.Corrections.Shift, 0.1);
        Assert.True(result.Corrections.MovedArea > 0);
    }

    [Fact]
    public void ACalibrationWithTheWrongSlopeIsMended()
    {
        double[] masses = [12, 18, 24, 27, 36, 37, 39, 43, 48, 51, 60, 63, 77, 91];
        var result = Process(new TraceBuilder(truth: new MassCalibration(0.00133, 0.06)).Peaks(400, masses).Build());
        Assert.Equal(masses, Masses(result).Select(mass => (double)mass));
    }

    [Theory]
    [InlineData(new double[] { 96.6 })]
    [InlineData(new double[] { 39.4, 41.4 })]
    [InlineData(new double[] { 24, 25, 26 })]
    [InlineData(new double[] { 23, 24, 39, 40, 46, 62, 63, 81, 83 })]
    public void TooFewPeaksOrPeaksThatAlreadyFitChangeNothing(double[] masses)
    {
        var result = Process(new TraceBuilder().Peaks(400, masses).Build());
        Assert.False(result.Recalibrated);
        Assert.Equal(default, result.Corrections);
    }

    [Theory]
    [InlineData(39.45, 41.62, 39, 41)]
    [InlineData(34.58, 36.42, 35, 37)]
    public void AnIsotopeIsNotRoundedAwayFromItsBasePeak(double basePeak, double isotope, int baseMass, int isotopeMass) =>
        Assert.Equal([baseMass, isotopeMass], Masses(Process(new TraceBuilder().Peaks(1000, basePeak).Peaks(100, isotope).Build())));

    [Fact]
    public void PeaksAtRandomMassesAreSeldomTakenForEvidence()
    {
        var random = new Random(7);
        int moved = Enumerable.Range(0, 200).Count(_ =>
        {
            var peaks = Enumerable.Range(0, random.Next(2, 40)).Select(_ => new TracePeak(0, 1, TraceBuilder.Nominal.IndexOf(10 + 150 * random.NextDouble()), random.NextDouble(), 1, 5));
            return Recalibrator.Adjust(TraceBuilder.Nominal, [.. peaks], 0.02) != TraceBuilder.Nominal;
        });
        Assert.InRange(moved, 0, 10);
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.005)]
    [InlineData(0)]
    public void TheLimitHoldsHoweverFarOffTheCalibrationIs(double limit)
    {
        foreach (double stretch in new[] { -0.06, -0.03, -0.01, 0.012, 0.025, 0.043 })
        {
            var result = Process(new TraceBuilder(truth: TraceBuilder.Stretched(stretch)).Peaks(400, SeaSalt).Build(), new() { MaxShift = limit });
            Assert.InRange(result.Calibration.MassAt(TraceBuilder.Nominal.IndexOf(30)) / 30 - 1, -limit - 1e-5, limit + 1e-5);
        }
    }

    [Fact]
    public void AFitThroughKnownPeaksRecoversTheLine()
    {
        var fit = new CalibrationFit([new(5100, 25), new(2100, 4), new(10_100, 100)]);
        Assert.Equal(0.001, fit.Calibration.Slope, 1e-15);
        Assert.Equal(-0.1, fit.Calibration.Intercept, 1e-12);
        Assert.Equal(1, fit.MissAt(new(6100, 35)), 1e-9);
    }

    [Fact]
    public void PointsThatFixNoLineAreRefused()
    {
        CalibrationPoint[][] cases = [[], [new(100, 23)], [new(100, 23), new(200, 23)], [new(100, 23), new(100, 39)], [new(200, 23), new(100, 39)], [new(100, 0), new(200, 39)]];
        Assert.All(cases, points => Assert.Throws<ArgumentException>(() => new CalibrationFit(points)));
    }

    [Fact]
    public void ASurveyOfScatteredParticlesFindsTheirCommonCalibration()
    {
        var survey = new PeakSurvey();
        foreach (int i in Enumerable.Range(-3, 7))
        {
            survey.Add(Process(new TraceBuilder(truth: TraceBuilder.Stretched(0.012 + 0.002 * i)).Peaks(400, SeaSalt).Peaks(i == 0 ? 5000 : 0, 56).Build()));
        }

        var common = survey.Commonest(20);

        Assert.Equal(SeaSalt, common.Select(peak => peak.Point.Mz));
        Assert.Equal(TraceBuilder.Stretched(0.012).Slope, new CalibrationFit(common.Select(peak => peak.Point)).Calibration.Slope, 2e-7);
        Assert.Equal(1, survey.Find(55.93)?.Traces);
        Assert.Null(survey.Find(57));
    }
}
