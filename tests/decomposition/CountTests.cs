using Labeling.Common;
using Labeling.Generator;
using MathNet.Numerics.Statistics;

namespace Labeling.Decomposition.Tests;

public sealed class CountTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(5)]
    public void PlcaAndParafac2FindAsManyComponentsAsThereAreCompounds(int compounds)
    {
        var data = Chromatograms.Generate(compounds, 4, 30, 7000 + compounds);
        var runs = Runs(data);

        MixtureFit[] fits = [PlcaSeparation.Run(runs[0], null, new PlcaOptions()), Parafac2Separation.Run(runs, null, new Parafac2Options { Model = Parafac2Model.NonNegative })];

        Assert.All(fits, fit => Assert.Equal(compounds, fit.Components.Count));
        Assert.All(fits, fit => Assert.All(data.Spectra, spectrum => Assert.InRange(Sketch.BestCorrelation(spectrum, fit), 0.95, 1)));
    }

    [Theory]
    [InlineData(3, 2, 5)]
    [InlineData(2, 5, 1)]
    public void NoiseThatGrowsWithTheSignalSeldomAddsAnInfraredComponent(int compounds, int mixtures, int sets)
    {
        var fits = Enumerable.Range(7001, sets).Select(seed => Infrared(InfraredMixtures.MixWithGrowingNoise(InfraredMixtures.PureSpectra(compounds, seed), mixtures, seed)))
            .Select(series => FcaSeparation.Run(series, null, new FcaOptions { MaxIterations = 20 }));

        Assert.InRange(fits.Count(fit => fit.Components.Count == compounds), 0.8 * sets, sets);
    }

    [Fact]
    public void AKnownInfraredSpectrumIsKeptAndHelpsToSeparateTheOthers()
    {
        var pure = InfraredMixtures.PureSpectra(3, 1);
        var series = Infrared(InfraredMixtures.Mix(pure, [20, 45, 70]));

        FcaFit free = Fca.Fit(series, new FcaOptions { Components = 3 }), held = Fca.Fit(series, new FcaOptions { Components = 3, Known = [new("middle", [.. pure[1]])] });

        Assert.Equal(1, Correlation.Pearson(pure[1], held.Components.Single(component => component.KnownAs == "middle").Spectrum), 1e-12);
        Assert.All([pure[0], pure[2]], spectrum => Assert.True(Sketch.BestCorrelation(spectrum, held) > Sketch.BestCorrelation(spectrum, free)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFitIsBlindToItsFoldAndItsErrorsAreThoseOfThatFold(bool poisson)
    {
        const int Fold = 2;
        var x = Sketch.Uniform(24, 20, 1);
        var cells = new HeldOutCells(Sketch.Series(x).Entries, new SeededRandom(1));
        bool Held(int t, int m) => (cells.RowGroups[t] + cells.ColumnGroups[m]) % HeldOutCells.Folds == Fold;
        Term[] start = [.. Enumerable.Range(2, 3).Select(seed => new Term(Sketch.Uniform(1, 20, seed).Values, Sketch.Uniform(1, 24, -seed).Values))];
        IGrowingFit Fit(Matrix data)
        {
            var series = Sketch.Series(data);
            IGrowingFit fit = poisson ? new PoissonFit(series.Entries, [], cells, Fold).Start(start) : new NonNegativeFit(new GroupedRows(series, 1, cells), [], null, Fold).Start(start);
            fit.Settle(20, 0, default);
            return fit;
        }

        IGrowingFit plain = Fit(x), spoiled = Fit(Matrix.Of(24, 20, (t, m) => x[t, m] + (Held(t, m) ? 5 : 0)));

        var terms = plain.Terms();
        double Error(int t, int m)
        {
            double fitted = terms.Sum(term => term.Profile[t] * term.Spectrum[m]), hedged = fitted + 0.03 * x[t].ToArray().Sum() * x.Column(m).Sum() / x.Values.Sum();
            return poisson ? x[t, m] * Math.Log(x[t, m] / hedged) - x[t, m] + hedged : Math.Pow(x[t, m] - fitted, 2);
        }

        Sketch.AssertClose(terms.SelectMany(term => term.Spectrum), spoiled.Terms().SelectMany(term => term.Spectrum), 1e-9);
        Sketch.AssertClose(Enumerable.Range(0, 24).Select(t => Enumerable.Range(0, 20).Where(m => Held(t, m)).Sum(m => Error(t, m))), plain.Errors(heldOut: true), 1e-9);
    }

    [Fact]
    public void ABasePeakAndALoneBurstAreNeverHeldOut()
    {
        var cells = new HeldOutCells(Sketch.Series(Matrix.Of(40, 12, (t, m) => m == 3 ? 50 : t == 9 ? 60 : 1)).Entries, new SeededRandom(1));

        Assert.Equal([3], Enumerable.Range(0, 12).Where(m => cells.ColumnGroups[m] == HeldOutCells.Folds));
        Assert.Equal([9], Enumerable.Range(0, 40).Where(t => cells.RowGroups[t] == HeldOutCells.Folds));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ACompoundWhoseSpectrumJumpsALittleStaysOneComponent(bool countIsGiven)
    {
        double[] early = Sketch.Uniform(1, 30, 1).Values, change = Sketch.Uniform(1, 30, 2).Values, late = [.. early.Zip(change, (a, b) => a * (0.65 + 0.7 * b))];
        var series = Sketch.Series(Matrix.Of(40, 30, (t, m) => 1e5 * Math.Exp(-Math.Pow(t - 20, 2) / 30) * (t < 24 ? early : late)[m]));

        var fit = PlcaSeparation.Run(series, countIsGiven ? new CountRange(3, 3) : null, new PlcaOptions { Rule = ActivationRule.Plain });

        Assert.InRange(Likeness.Cosine(early, late), 0.975, 0.99);
        Assert.Equal(1, Assert.Single(fit.Filled).Share, 1e-9);
        Assert.True(countIsGiven ? fit.Merged > 0 : fit.Evidence!.Trials[1].Verdict == CountVerdict.Copies);
    }

    [Fact]
    public void AComponentOfNoiseIsLessStableThanACompound()
    {
        var fit = PlcaSeparation.Run(Runs(Chromatograms.Generate(2, 1, 60, 1))[0], new CountRange(4, 4), new PlcaOptions { Rule = ActivationRule.Plain, KeepSurplus = true });
        var right = PlcaSeparation.Run(Runs(Chromatograms.Generate(2, 1, 60, 1))[0], new CountRange(2, 2), new PlcaOptions { Rule = ActivationRule.Plain });

        Assert.InRange(right.Components.Min(component => component.Stability!.Value), 0.999, 1);
        Assert.InRange(fit.Components.Min(component => component.Stability!.Value), 0, 0.97);
    }

    [Fact]
    public void ThreadsChangeNothingAndProgressNeverFalls()
    {
        var run = Runs(Chromatograms.Generate(2, 1, 30, 1))[0];
        var fractions = new List<double>();

        PlcaFit serial = PlcaSeparation.Run(run, null, new PlcaOptions(), step => fractions.Add(step.Fraction)), parallel = PlcaSeparation.Run(run, null, new PlcaOptions { Threads = 3 });

        Assert.Equal(serial.Evidence!.Trials.Select(trial => trial.HeldOutError), parallel.Evidence!.Trials.Select(trial => trial.HeldOutError));
        Assert.Equal(serial.Components.Select(component => component.Stability), parallel.Components.Select(component => component.Stability));
        Assert.Equal([.. fractions.Order().SkipLast(1), 1], fractions);
    }

    internal static SpectrumSeries[] Runs(Chromatograms data) => [.. data.Samples.Select(run => SpectrumSeries.WithGaps(run, ChannelAxis.UnitMass(1, Chromatograms.Channels)))];

    private static SpectrumSeries Infrared(IEnumerable<IReadOnlyList<double>> rows) => SpectrumSeries.FromRows([.. rows.SelectMany(row => row)], ChannelAxis.Numbered(rows.First().Count));
}
