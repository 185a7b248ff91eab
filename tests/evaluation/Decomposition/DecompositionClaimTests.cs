using Labeling.Decomposition;
using Labeling.Formats;
using Labeling.Generator;
using MathNet.Numerics.Statistics;

namespace Labeling.Evaluation.Tests;

/// <summary>The papers' claims, and the figures of other software on measured data.</summary>
public sealed class DecompositionClaimTests
{
    [Fact]
    public void RecoveryTakesTheMatchingWithTheLargestTotal()
    {
        double[] up = [1, 2, 3], down = [3, 2, 1], flat = [0, 0, 0];

        Assert.Equal([1, 1], SeparationScores.Recovery([up, down], [flat, down, up]), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal([0, 1], SeparationScores.Recovery([up, down], [down]), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.15)]
    public void TenIterationsAfterIcaMatchTwentyFromARandomStart(double strength)
    {
        var runs = Enumerable.Range(1, 12).Select(seed =>
        {
            var recording = PortalRecording.Generate(seed, strength);
            var series = StudyTable.Series(recording.Counts, PortalRecording.Channels);
            double Snr(PlcaStart start, int iterations) =>
                SeparationScores.PassRatios(recording, Plca.Fit(series, new PlcaOptions { Rule = ActivationRule.Background, Start = start, MaxIterations = iterations, Seed = -seed })).HarmonicMean();
            return (Ica: Snr(PlcaStart.Ica, 10), Random: Snr(PlcaStart.Random, 20));
        }).ToList();

        Assert.True(runs.Select(run => run.Ica).HarmonicMean() >= runs.Select(run => run.Random).HarmonicMean(), string.Join(", ", runs));
    }

    [SharedDataTheory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(8)]
    public void PlcaRecoversThreeCoelutingStandards(int components)
    {
        var fit = Plca.Fit(Samples("ms_series/coelution_gcms1.npy")[0], new PlcaOptions { Components = components });

        Assert.InRange(SeparationScores.Recovery(Columns("ms_series/coelution_gcms1_reference.csv"), fit.Components.Where(c => c.Kind == ComponentKind.Active).Take(3).Select(c => c.Spectrum)).Average(), 0.9, 1);
    }

    /// <summary>The figure is that of scikit-learn 1.2.1's NMF with the Kullback-Leibler loss and eight components.</summary>
    [SharedDataFact]
    public void PlcaFitsAWholeRunAsWellAsScikitLearn() => Assert.InRange(Plca.Fit(Samples("ms_series/gcms_run.npy")[0]).R2, 97.7167, 100);

    [SharedDataFact]
    public void FcaRecoversTheTriplesOfEightMeasuredSpectra()
    {
        var results = FcaExperiment.Triples(Columns("ftir_pure/pure_2cm.csv")).Select(triple => FcaExperiment.Separate(triple, FcaMethod.Hals, 0, 1)).ToList();

        Assert.Equal(56, results.Count);
        Assert.InRange(results.Select(result => result.Recovery).Median(), 0.88, 1);
        Assert.InRange(results.Count(result => result.Suggested == 3), 52, 56);
    }

    [SharedDataFact]
    public void FcaCountsAndRecoversThreeSaltsInMeasuredMixtures()
    {
        var mixtures = Columns("ftir_mixtures/mixtures.csv").Take(9).ToList();

        var fit = Fca.Fit(StudyTable.Series(mixtures.SelectMany(mixture => mixture).ToArray(), mixtures[0].Count));

        Assert.Equal(3, fit.Components.Count);
        Assert.InRange(SeparationScores.Recovery([.. Columns("ftir_mixtures/pure.csv").Take(3)], fit.Components.Select(c => c.Spectrum)).Min(), 0.95, 1);
    }

    /// <summary>The figures are those of TensorLy 0.9.0, best of three starts, for ranks 1 to 4.</summary>
    [SharedDataTheory]
    [InlineData("amino/amino.npy", 88.1152, 98.6197, 99.9608, 99.9713)]
    [InlineData("gcms_intervals/interval_a.npy", 95.2413, 99.8457, 99.9113, 99.9361)]
    [InlineData("gcms_intervals/interval_b.npy", 93.1506, 98.2910, 99.2881, 99.5907)]
    [InlineData("gcms_intervals/interval_c.npy", 79.2297, 96.2895, 97.1777, 97.9769)]
    [InlineData("gcms_intervals/interval_d.npy", 90.7429, 99.1689, 99.4908, 99.6842)]
    public void DirectParafac2FitsAsWellAsTensorLy(string file, params double[] r2)
    {
        var samples = Samples(file);

        Assert.All(r2.Index(), rank => Assert.Equal(rank.Item, Parafac2.Fit(samples, rank.Index + 1).R2, 0.05));
    }

    [SharedDataTheory]
    [InlineData("a")]
    [InlineData("b")]
    [InlineData("c")]
    [InlineData("d")]
    public void TheDefaultsGiveEachIntervalOneCountAndNoNegativeValue(string interval)
    {
        var samples = Samples($"gcms_intervals/interval_{interval}.npy");

        var fits = Enumerable.Range(1, 3).Select(seed => Parafac2Separation.Run(samples, null, new Parafac2Options { Model = Parafac2Separation.ModelFor(samples), Seed = seed })).ToList();

        Assert.InRange(Assert.Single(fits.Select(fit => fit.Components.Count).Distinct()), 2, 6);
        Assert.All(fits, fit => Assert.Empty(fit.Repeats()));
        Assert.All(fits, fit => Assert.True(fit.Components.SelectMany(c => c.Spectrum.Concat(c.Profile)).Concat(fit.Amounts.SelectMany(amounts => amounts)).Min() >= 0));
    }

    [Fact]
    public void FactorsFollowTheKindsOfAGeneratedCampaign() => Assert.InRange(CountExperiment.Campaign(3000, 7001).Recovery.Min(), 0.9, 1);

    [SharedDataTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheThreeAminoAcidsAndTheirAmountsAreFound(bool byDefault)
    {
        double[][] rows = [.. File.ReadLines(Repository.SharedData("decomposition/amino/concentrations.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)))];

        var samples = Samples("amino/amino.npy");

        var fit = byDefault
            ? Parafac2Separation.Run(samples, null, new Parafac2Options { Model = Parafac2Separation.ModelFor(samples) })
            : Parafac2.Suggest(Parafac2.CompareRanks(samples, 2, 4, new Parafac2Options { Starts = 2, MaxIterations = 500 })).Fit;

        Assert.Equal(3, fit.Components.Count);
        Assert.InRange(SeparationScores.Recovery([.. Enumerable.Range(0, 3).Select(m => rows.Select(row => row[m]).ToArray())], fit.Amounts).Min(), 0.995, 1);
    }

    [SharedDataTheory]
    [InlineData(Parafac2Model.VonMisesFisher, NoiseModel.Homoscedastic)]
    [InlineData(Parafac2Model.VonMisesFisher, NoiseModel.Heteroscedastic)]
    [InlineData(Parafac2Model.ConstrainedMatrixNormal, NoiseModel.Homoscedastic)]
    [InlineData(Parafac2Model.ConstrainedMatrixNormal, NoiseModel.Heteroscedastic)]
    public void TheElboNeverFallsOnMeasuredData(Parafac2Model model, NoiseModel noise)
    {
        var trace = Parafac2.Fit(Samples("gcms_intervals/interval_b.npy"), 4, new Parafac2Options { Model = model, Noise = noise, Starts = 1, MaxIterations = 500 }).ElboTrace;

        Assert.InRange(trace.Zip(trace.Skip(1), (before, after) => (before - after) / Math.Abs(before)).Max(), double.NegativeInfinity, 1e-9);
    }

    private static IReadOnlyList<IReadOnlyList<double>> Columns(string file) => ColumnTable.Read(Repository.SharedData("decomposition/" + file)).Columns;

    private static SpectrumSeries[] Samples(string file)
    {
        var array = NpyArray.Read(Repository.SharedData("decomposition/" + file));
        return [.. array.Data.ToArray().Chunk(array.Shape[^2] * array.Shape[^1]).Select(sample => StudyTable.Series(sample, array.Shape[^1]))];
    }
}
