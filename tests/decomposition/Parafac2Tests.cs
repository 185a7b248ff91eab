using Labeling.Generator;
using MathNet.Numerics.Statistics;

namespace Labeling.Decomposition.Tests;

public sealed class Parafac2Tests
{
    private static readonly ThreeWayOptions Small = new() { Scans = 15, Channels = 20, Samples = 8, Components = 3 };

    public static TheoryData<Parafac2Model, NoiseModel> Variants => new()
    {
        { Parafac2Model.VonMisesFisher, NoiseModel.Homoscedastic },
        { Parafac2Model.VonMisesFisher, NoiseModel.Heteroscedastic },
        { Parafac2Model.ConstrainedMatrixNormal, NoiseModel.Homoscedastic },
        { Parafac2Model.ConstrainedMatrixNormal, NoiseModel.Heteroscedastic },
    };

    [Fact]
    public void TheDirectFitRecoversSpectraAndAmountsWithoutNoise()
    {
        var data = ThreeWayData.Generate(Small with { SnrDecibels = 300 }, 1);

        var fit = Parafac2.Fit(Sketch.Samples(data), 3);

        Assert.Equal(100, fit.R2, 1e-6);
        Assert.Equal(100, fit.CoreConsistency!.Value, 1e-2);
        Assert.All(data.Spectra, spectrum => Assert.Equal(1, Sketch.BestCorrelation(spectrum, fit), 1e-5));
        Assert.All(data.Amounts, truth => Assert.Equal(1, fit.Amounts.Max(amounts => Correlation.Pearson(truth, amounts.Select(Math.Abs))), 1e-5));
    }

    [Theory]
    [InlineData(Parafac2Model.Direct)]
    [InlineData(Parafac2Model.VonMisesFisher)]
    [InlineData(Parafac2Model.ConstrainedMatrixNormal)]
    public void ShiftedPeaksInSamplesOfDifferentLengthsComeOutPositive(Parafac2Model model)
    {
        double[][] spectra = [[900, 100, 0, 400, 0], [0, 300, 800, 100, 500]], amounts = [[1, 2, 3, 1.5, 4], [3, 0.5, 2, 4, 1]];
        var noise = Sketch.Uniform(200, 5, 1);
        SpectrumSeries[] samples = [.. Enumerable.Range(0, 5).Select(k => Sketch.Series(Matrix.Of(24 + 3 * k, 5, (t, i) =>
            noise[40 * k + t, i] - 0.5 + Enumerable.Range(0, 2).Sum(m => amounts[m][k] * spectra[m][i] * Math.Exp(-Math.Pow(t - 8 - k - 4 * m, 2) / 8)))))];

        var fit = Parafac2.Fit(samples, 2, new Parafac2Options { Model = model, Starts = 2, MaxIterations = 500 });

        Assert.Equal(Sketch.R2(fit, samples), fit.R2, 1e-8);
        Assert.All(spectra, spectrum => Assert.InRange(fit.Components.Max(component => Correlation.Pearson(spectrum, component.Spectrum)), 0.999, 1));
        Assert.All(amounts, truth => Assert.InRange(fit.Amounts.Max(found => Correlation.Pearson(truth, found)), 0.999, 1));
    }

    [Fact]
    public void TheSquaredErrorNeverRisesAndAnIterationAllocatesNothing()
    {
        var data = new SampleSet(Sketch.Samples(ThreeWayData.Generate(Small, 2)));
        var fit = new DirectFit(data, Sketch.Uniform(5, data.Channels, 1));
        for (int i = 0; i < 300; i++)
        {
            double before = fit.SquaredError;
            fit.Step();
            Assert.True(fit.SquaredError <= before * (1 + 1e-12), $"iteration {i}");
        }

        Assert.Equal(Parafac2Fit.Of(data, fit.Factors).R2, 100 * (1 - fit.SquaredError / data.Entries), 1e-8);
        Assert.Equal(0, Sketch.Allocated(fit.Step));
        Assert.Equal(0, Sketch.Allocated(new VariationalFit(data, fit, new Parafac2Options { Model = Parafac2Model.ConstrainedMatrixNormal }).Step));
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void TheElboNeverFalls(Parafac2Model model, NoiseModel noise)
    {
        foreach (var (snr, rank) in new[] { (-12, 3), (-4, 5), (4, 2), (30, 4) })
        {
            var samples = Sketch.Samples(ThreeWayData.Generate(Small with { SnrDecibels = snr, Heteroscedastic = true }, rank));
            samples[0] = Sketch.Series(Enumerable.Range(0, 9).Select(samples[0].Row));

            var trace = Parafac2.Fit(samples, rank, new Parafac2Options { Model = model, Noise = noise, Starts = 1, MaxIterations = 300, Tolerance = 0 }).ElboTrace;

            Assert.Equal(300, trace.Count);
            Assert.All(trace.Zip(trace.Skip(1)), pair => Assert.True(pair.Second >= pair.First - 1e-9 * Math.Abs(pair.First), $"{snr} dB: {pair}"));
        }
    }

    [Theory]
    [InlineData(1, NoiseModel.Homoscedastic)]
    [InlineData(2, NoiseModel.Homoscedastic)]
    [InlineData(3, NoiseModel.Heteroscedastic)]
    public void AtMinusFourDecibelsVonMisesFisherPrunesSixComponentsToFour(int seed, NoiseModel noise)
    {
        var data = ThreeWayData.Generate(new ThreeWayOptions { SnrDecibels = -4, Heteroscedastic = noise == NoiseModel.Heteroscedastic }, seed);

        var fit = Parafac2.Fit(Sketch.Samples(data), 6, new Parafac2Options { Model = Parafac2Model.VonMisesFisher, Noise = noise, Starts = 1 });

        Assert.Equal(4, fit.Components.Count(component => component.Kind == ComponentKind.Active));
        Assert.All(fit.NoiseLevels.Index(), level =>
            Assert.InRange(level.Item / data.Noisy[level.Index].ToArray().Zip(data.Clean[level.Index].ToArray(), (x, clean) => x - clean).RootMeanSquare(), 0.9, 1.1));
    }

    [Fact]
    public void PureNoiseLeavesNoComponent()
    {
        var fit = Parafac2.Fit(Sketch.Samples(ThreeWayData.Generate(Small with { SnrDecibels = -60 }, 1)), 2, new Parafac2Options { Model = Parafac2Model.ConstrainedMatrixNormal, Starts = 1 });

        Assert.All(fit.Components, component => Assert.Equal(ComponentKind.Empty, component.Kind));
        Sketch.AssertFinite(fit);
    }

    [Fact]
    public void TheElboOfARangePeaksAtTheTrueRank()
    {
        var trials = Parafac2.CompareRanks(Sketch.Samples(ThreeWayData.Generate(Small with { SnrDecibels = 15 }, 3)), 2, 4, new Parafac2Options { Starts = 2 });

        Assert.Equal(3, trials.MaxBy(trial => trial.Elbo)!.Fit.Components.Count);
        Assert.Equal(3, Parafac2.Suggest(trials).Fit.Components.Count);
        Assert.Equal([2, 3, 3], trials.Select(trial => trial.ActiveComponents));
        Assert.Equal(trials.Select(trial => trial.Fit.R2).Order(), trials.Select(trial => trial.Fit.R2));
    }

    /// <summary>For one column the normaliser is a Bessel function; the last row is a Monte Carlo estimate.</summary>
    [Theory]
    [InlineData(50, new[] { 5.0 }, 0.248813, new[] { 0.099056 }, 1e-5)]
    [InlineData(50, new[] { 50.0 }, 18.950124, new[] { 0.621105 }, 2e-4)]
    [InlineData(10, new[] { 4.0, 2, 1 }, 1.000, new[] { 0.357, 0.198, 0.100 }, 5e-3)]
    public void TheNormaliserMatchesIndependentValues(int scans, double[] z, double log, double[] gradient, double tolerance)
    {
        var found = new double[z.Length];

        Assert.Equal(log, StiefelNormalizer.Evaluate(scans, z, found), tolerance);
        Sketch.AssertClose(gradient, found, tolerance);
    }

    [Fact]
    public void TheNormalisersGradientIsItsDerivative()
    {
        double[] z = [100, 30, 5], gradient = new double[3];
        double Moved(int m, double step) => StiefelNormalizer.Evaluate(50, [.. z.Select((value, n) => n == m ? value + step : value)], new double[3]);

        StiefelNormalizer.Evaluate(50, z, gradient);

        Sketch.AssertClose(z.Select((_, m) => (Moved(m, 1e-4) - Moved(m, -1e-4)) / 2e-4), gradient, 1e-7);
    }

    [Fact]
    public void SamplesOnOtherAxesOrAloneAreRefused()
    {
        SpectrumSeries narrow = Sketch.Series(Sketch.Uniform(4, 5, 1)), wide = Sketch.Series(Sketch.Uniform(4, 6, 1));

        Assert.Contains("sample 2 has 6 channels", Assert.Throws<InvalidDataException>(() => Parafac2.Fit([narrow, wide], 1)).Message);
        Assert.Contains("two or more", Assert.Throws<InvalidDataException>(() => Parafac2.Fit([narrow], 1)).Message);
    }
}
