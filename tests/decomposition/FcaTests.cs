using Labeling.Engine;
using Labeling.Generator;
using MathNet.Numerics.Statistics;

namespace Labeling.Decomposition.Tests;

public sealed class FcaTests
{
    private static readonly IReadOnlyList<IReadOnlyList<double>> Pure = InfraredMixtures.PureSpectra(3, seed: 1);

    [Fact]
    public void TheFilterIsNormalised()
    {
        Assert.Equal(Math.Sqrt(2), Symlet.LowPass.ToArray().Sum(), 1e-12);
        Assert.Equal(1, Symlet.LowPass.ToArray().Sum(value => value * value), 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ACubicHasNoDetailAndAQuarticHas(int level)
    {
        double[] Details(int power) => Symlet.Details([.. Enumerable.Range(0, 100).Select(t => Math.Pow(t / 10.0 - 4, power))], level)[20..80];

        Assert.All(Details(3), value => Assert.Equal(0, value, 1e-8));
        Assert.All(Details(4), value => Assert.True(Math.Abs(value) > 1e-4));
    }

    [Fact]
    public void ShiftingASignalShiftsItsDetails()
    {
        double[] signal = Sketch.Uniform(1, 100, 1).Values;

        Sketch.AssertClose(Symlet.Details(signal, 2)[23..80], Symlet.Details(signal.AsSpan(3), 2)[20..77], 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(108)]
    [InlineData(128)]
    public void TheDecimatedTransformCanBeUndone(int length)
    {
        double[] signal = Sketch.Uniform(1, length, 2).Values;

        Sketch.AssertClose(signal, Symlet.Inverse(Symlet.Forward(signal), length), 1e-10);
    }

    [Fact]
    public void TheClusteringFunctionPeaksAtTheMixingAngles()
    {
        var clusters = Fca.Fit(Mixtures(), new FcaOptions { MaxIterations = 1 }).Clusters;

        Assert.Equal(3, clusters.SuggestedComponents);
        Sketch.AssertClose([20, 45, 70], clusters.Peaks.Select(peak => peak.AngleDegrees!.Value).Order(), 1.5);
    }

    [Fact]
    public void NoiseSeldomRaisesFalsePeaks()
    {
        var fits = Enumerable.Range(1, 10).Select(seed => Fca.Fit(Infrared(InfraredMixtures.Mix(Pure, [20, 45, 70], 0.01, seed)), new FcaOptions { MaxIterations = 1 }));

        Assert.InRange(fits.Count(fit => fit.Clusters.SuggestedComponents == 3), 6, 10);
    }

    [Fact]
    public void ACompoundInOnlyOneMixtureIsFoundOnTheAxis()
    {
        var clusters = Fca.Fit(Infrared(InfraredMixtures.Mix(Pure, [0, 45, 90])), new FcaOptions { MaxIterations = 1 }).Clusters;

        Sketch.AssertClose([0, 45, 90], clusters.Peaks.Take(3).Select(peak => peak.AngleDegrees!.Value).Order(), 1.5);
    }

    [Theory]
    [InlineData(FcaMethod.Hals, false)]
    [InlineData(FcaMethod.Hals, true)]
    [InlineData(FcaMethod.LinearProgram, false)]
    [InlineData(FcaMethod.WaveletLinearProgram, false)]
    [InlineData(FcaMethod.L1LeastSquares, false)]
    public void EveryMethodGetsThreeSpectraFromTwoMixtures(FcaMethod method, bool global)
    {
        var fit = Fca.Fit(Mixtures(), new FcaOptions { Method = method, GlobalMixingUpdate = global });

        double unseparated = Pure.Average(spectrum => Math.Max(Correlation.Pearson(spectrum, Mixtures().Row(0)), Correlation.Pearson(spectrum, Mixtures().Row(1))));
        Assert.InRange(Pure.Average(spectrum => Sketch.BestCorrelation(spectrum, fit)), unseparated + 0.05, 1);
        Assert.Equal(Sketch.R2(fit, Mixtures()), fit.R2, 1e-8);
    }

    [Theory]
    [InlineData(3, 4)]
    [InlineData(7, 3)]
    public void MoreThanTwoMixturesAreCountedAndSeparated(int mixtures, int compounds)
    {
        var pure = InfraredMixtures.PureSpectra(compounds, seed: 2);
        var data = Matrix.Of(mixtures, pure[0].Count, (n, t) => pure.Select((spectrum, m) => (n % compounds == m || m >= mixtures ? 1 : 0.2 + 0.02 * n) * spectrum[t]).Sum());

        var fit = Fca.Fit(SpectrumSeries.FromRows(data.Values, new ChannelAxis(AxisUnit.Wavenumber, InfraredMixtures.Wavenumbers)));

        Assert.Equal(compounds, fit.Components.Count);
        Assert.All(pure, spectrum => Assert.InRange(Sketch.BestCorrelation(spectrum, fit), 0.85, 1));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.005)]
    public void OverlappingBandsSeldomAddComponentsToThreeMixturesOfThree(double noise)
    {
        double[][] mixing = [[0.6, 0.3, 0.1], [0.2, 0.6, 0.2], [0.15, 0.25, 0.6]];
        var counts = Enumerable.Range(1, 20).Select(seed =>
        {
            var (pure, random) = (InfraredMixtures.PureSpectra(3, seed), new Common.SeededRandom(seed));
            var mixtures = mixing.Select(row => pure[0].Select((_, t) => row.Select((share, m) => share * pure[m][t]).Sum() + noise * random.NextNormal()).ToArray());
            return Fca.Fit(Infrared(mixtures), new FcaOptions { MaxIterations = 1 }).Clusters.SuggestedComponents;
        });

        Assert.InRange(counts.Count(count => count == 3), 18, 20);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void TheUserOverridesTheCount(int components)
    {
        var fit = Fca.Fit(Mixtures(), new FcaOptions { Components = components, MaxIterations = 50 });

        Assert.Equal((components, 3), (fit.Components.Count, fit.Clusters.SuggestedComponents));
    }

    [Fact]
    public void HalsNeverRaisesItsObjectiveAndAllocatesNothing()
    {
        var x = Sketch.Uniform(3, 60, 3);
        var hals = new Hals(x, MixingStarts.FromPurestChannels(x, 4), 0.03, 0.4, MixingUpdate.Local);
        double before = double.PositiveInfinity;
        for (int sweep = 0; sweep < 100; sweep++)
        {
            hals.Step();
            var s = hals.Spectra.ToMathNet();
            double objective = Math.Pow((x.ToMathNet() - hals.Mixing.ToMathNet().Transpose() * s).FrobeniusNorm(), 2) / 2 + 0.03 * s.RowSums().Sum()
                + 0.1 * Math.Pow((s.RemoveColumn(0) - s.RemoveColumn(59)).FrobeniusNorm(), 2);
            Assert.Equal(objective, hals.Objective, 1e-10);
            Assert.True(objective <= before + 1e-12, $"sweep {sweep}");
            before = objective;
        }

        Assert.Equal(0, Sketch.Allocated(hals.Step));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TryingPairsAgreesWithTheSimplexSolver(bool withSigns)
    {
        double[] angles = [0.1, 0.5, 0.8, 1.4];
        Matrix mixing = Matrix.Of(4, 2, (m, n) => n == 0 ? Math.Cos(angles[m]) : Math.Sin(angles[m])), amounts = Sketch.Uniform(4, 30, 4), columns = new(2, 30);
        columns.SetColumnDots(mixing, Matrix.Of(4, 30, (m, t) => amounts[m, t] - (withSigns ? 0.5 : 0)));

        Sketch.AssertClose(SparsestAmounts.BySimplex(mixing, columns, withSigns, default).Values, SparsestAmounts.ByPairs(mixing, columns, withSigns).Values, 1e-7);
    }

    [Fact]
    public void AColumnOutsideAllDirectionsGoesToTheNearest() => Sketch.AssertClose(
        [0, 1.6], SparsestAmounts.ByPairs(Matrix.Of(2, 2, (m, n) => m == n ? 0.8 : 0.6), Matrix.Of(2, 1, (n, _) => 2 * n), signed: false).Values, 1e-12);

    [Fact]
    public void OneSpectrumIsRefused() => Assert.Contains("two mixtures or more", Assert.Throws<InvalidDataException>(() => Fca.Fit(Infrared([Pure[0]]))).Message);

    private static SpectrumSeries Mixtures() => Infrared(InfraredMixtures.Mix(Pure, [20, 45, 70]));

    private static SpectrumSeries Infrared(IEnumerable<IReadOnlyList<double>> rows) =>
        SpectrumSeries.FromRows([.. rows.SelectMany(row => row)], new ChannelAxis(AxisUnit.Wavenumber, InfraredMixtures.Wavenumbers));
}
