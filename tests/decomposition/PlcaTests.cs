using Labeling.Generator;

namespace Labeling.Decomposition.Tests;

public sealed class PlcaTests
{
    [Theory]
    [InlineData(ActivationRule.Background, 3)]
    [InlineData(ActivationRule.Plain, 5)]
    [InlineData(ActivationRule.Background, 9)]
    public void AnIterationEqualsThePapersEquationsWrittenOut(ActivationRule rule, int count)
    {
        var x = Sketch.Uniform(13, 11, 1, zeros: 0.4);
        x.Scale(100);
        var state = Started(x, count, new PlcaOptions { Rule = rule, OverlapPenalty = 0.4, ScanSparsity = 1.1, PeakSparsity = 1.05 });
        Matrix a = state.Shares.Clone(), b = state.Spectra.Clone();
        int[] scans = [.. Enumerable.Range(0, x.Rows)], channels = [.. Enumerable.Range(0, x.Columns)], components = [.. Enumerable.Range(0, count)];
        double Part(int t, int k, int m) => x[t, m] * a[t, k] * b[m, k] / components.Sum(j => a[t, j] * b[m, j]);

        state.Step();

        foreach (int t in scans)
        {
            double[] c = [.. components.Select(k => channels.Sum(m => Part(t, k, m)))];
            double[] g = [.. c.Select(value => Math.Pow(value, 1.1) / c.Sum(other => Math.Pow(other, 1.1)))];
            Sketch.AssertClose(c, state.Intensities[t][..count].ToArray(), 1e-10);
            Sketch.AssertClose(rule == ActivationRule.Plain ? g : g.Select((value, k) => (k == 0 ? 1 : value) / (2 - g[0])), state.Shares[t][..count].ToArray(), 1e-12);
        }

        foreach (int k in components)
        {
            double[] s = [.. channels.Select(m => Math.Pow(Math.Max(scans.Sum(t => Part(t, k, m)) - 0.4 * components.Where(j => j != k).Sum(j => b[m, j]), 0), 1.05))];
            Sketch.AssertClose(s.Select(value => value / s.Sum()), state.Spectra.Column(k), 1e-12);
        }
    }

    [Fact]
    public void WithoutPriorsTheLikelihoodNeverFalls()
    {
        var x = Sketch.Uniform(20, 15, 2, zeros: 0.5);
        var state = Started(x, 4, new PlcaOptions { Rule = ActivationRule.Plain, OverlapPenalty = 0, ScanSparsity = 1, PeakSparsity = 1 });
        var fitted = new Matrix(x.Rows, x.Columns);
        double before = double.NegativeInfinity;
        for (int i = 0; i < 100; i++)
        {
            state.Step();
            fitted.SetRowDots(state.Shares, state.Spectra);
            double likelihood = x.Values.Zip(fitted.Values, (value, fit) => value * Math.Log(fit)).Sum();
            Assert.True(likelihood >= before - 1e-10, $"iteration {i}");
            before = likelihood;
        }
    }

    [Fact]
    public void AnIterationAllocatesNothing() => Assert.Equal(0, Sketch.Allocated(Started(Sketch.Uniform(50, 40, 3), 8, new PlcaOptions()).Step));

    [Theory]
    [InlineData(ActivationRule.Background, 0.8)]
    [InlineData(ActivationRule.Plain, 0.98)]
    public void OfEightComponentsThePortalNeedsThree(ActivationRule rule, double recovery)
    {
        var recording = PortalRecording.Generate(5);
        var series = SpectrumSeries.FromRows(recording.Counts.Span, ChannelAxis.UnitMass(0, PortalRecording.Channels));

        var fit = Plca.Fit(series, new PlcaOptions { Rule = rule, MaxIterations = 150 });

        Assert.All(fit.Components.Take(3), component => Assert.NotEqual(ComponentKind.Empty, component.Kind));
        Assert.Equal(Enumerable.Repeat((ComponentKind.Empty, 0.0), 5), fit.Components.Skip(3).Select(component => (component.Kind, component.Profile.Sum())));
        Assert.All(recording.Compounds, compound => Assert.InRange(Sketch.BestCorrelation(compound.Spectrum, fit), recovery, 1));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void AFaintCompoundSurvivesWhileMostOfTheSurplusGoes(int seed)
    {
        var recording = PortalRecording.Generate(seed, strength: 0.15);

        var fit = Plca.Fit(SpectrumSeries.FromRows(recording.Counts.Span, ChannelAxis.UnitMass(0, PortalRecording.Channels)));

        Assert.All(recording.Compounds, compound => Assert.InRange(Sketch.BestCorrelation(compound.Spectrum, fit), 0.8, 1));
        Assert.InRange(fit.Components.Count(component => component.Kind == ComponentKind.Empty), 3, 5);
    }

    [Fact]
    public void ABriefCompoundInALongRunIsNotTakenForSurplus()
    {
        var noise = Sketch.Uniform(2000, 10, 4);
        var x = Matrix.Of(2000, 10, (t, m) => 100 + 10 * m + 10 * noise[t, m] + (t == 700 && m is 2 or 5 ? 400 : 0));

        var fit = Plca.Fit(Sketch.Series(x), new PlcaOptions { Components = 4 });

        var compound = Assert.Single(fit.Components, component => component.Kind == ComponentKind.Active);
        Assert.Equal(700, compound.Profile.Index().MaxBy(entry => entry.Item).Index);
    }

    [Fact]
    public void ProfilesAddUpToEachScanAndGiveTheReportedR2()
    {
        var series = Sketch.Series(Sketch.Uniform(30, 20, 5, zeros: 0.6));

        var fit = Plca.Fit(series, new PlcaOptions { Components = 4, KeepSurplus = true });

        Assert.All(Enumerable.Range(0, series.Count), t => Assert.Equal(series.Row(t).Sum(), fit.Components.Sum(component => component.Profile[t]), 1e-10));
        Assert.Equal(Sketch.R2(fit, series), fit.R2, 1e-8);
    }

    [Fact]
    public void DataScaledToASmallSumSeparateLikeCounts()
    {
        double[][] spectra = [[5, 1, 0, 0, 2], [0, 1, 6, 1, 0]];
        var x = Matrix.Of(40, 5, (t, m) => 1e-9 * (spectra[0][m] * Math.Exp(-Math.Pow(t - 12, 2) / 30) + spectra[1][m] * Math.Exp(-Math.Pow(t - 27, 2) / 30)));

        var fit = Plca.Fit(Sketch.Series(x), new PlcaOptions { Components = 2, Rule = ActivationRule.Plain });

        Assert.All(spectra, spectrum => Assert.InRange(Sketch.BestCorrelation(spectrum, fit), 0.999, 1));
    }

    [Fact]
    public void NegativeIntensitiesAreClippedAndCounted() => Assert.Equal(0.1, Plca.Fit(Sketch.Series([4.0, -1], [2.0, 3])).ClippedShare, 1e-12);

    [Fact]
    public void MoreStartsNeverFitWorseAndThreadsChangeNothing()
    {
        var series = Sketch.Series(Sketch.Uniform(30, 20, 6, zeros: 0.5));
        var options = new PlcaOptions { Start = PlcaStart.Random, Components = 4, Starts = 6, MaxIterations = 40 };

        PlcaFit one = Plca.Fit(series, options with { Starts = 1 }), serial = Plca.Fit(series, options), parallel = Plca.Fit(series, options with { Threads = 3 });

        Assert.True(serial.Divergence < one.Divergence);
        Assert.Equal(serial.Convergence, parallel.Convergence);
        Assert.Equal(serial.Components[1].Spectrum, parallel.Components[1].Spectrum);
        Assert.NotEqual(serial.Divergence, Plca.Fit(series, options with { Seed = 2 }).Divergence);
    }

    [Fact]
    public void TheFitSaysWhyItStoppedAndCanBeCancelled()
    {
        var series = Sketch.Series(Sketch.Uniform(30, 20, 7));
        using var stop = new CancellationTokenSource();
        var reports = new List<FitProgress>();

        Assert.Equal(new Convergence(StopReason.IterationLimit, 4, 1, 1), Plca.Fit(series, new PlcaOptions { Rule = ActivationRule.Background, MaxIterations = 4 }, reports.Add).Convergence);
        Assert.Equal([0.25, 0.5, 0.75, 1], reports.Select(report => report.Fraction));
        Assert.Equal(StopReason.Converged, Plca.Fit(series, new PlcaOptions { Tolerance = 0.01 }).Convergence.Reason);
        Assert.Throws<OperationCanceledException>(() => Plca.Fit(series, null, _ => stop.Cancel(), stop.Token));
    }

    private static PlcaIteration Started(Matrix data, int count, PlcaOptions options)
    {
        Matrix shares = Sketch.Uniform(data.Rows, count, 8), spectra = Sketch.Uniform(data.Columns, count, 9);
        var state = new PlcaIteration(Sketch.Series(data).Entries, count, options);
        state.Start((t, k) => shares[t, k], (m, k) => spectra[m, k]);
        return state;
    }
}
