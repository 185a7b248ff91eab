using Labeling.Common;
using Labeling.Generator;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Labeling.Decomposition.Tests;

/// <summary>What PLCA finds when the user says nothing about the rule.</summary>
public sealed class RuleChoiceTests
{
    private const int Scans = 120, Channels = 100, Compounds = 4;

    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void WithoutABackgroundEveryCompoundIsFoundInItsAmount(int seed)
    {
        var mixture = new Mixture(seed, Peak, background: 0);

        foreach (int? components in new int?[] { Compounds, null })
        {
            var fit = Plca.Fit(mixture.Series, new PlcaOptions { Components = components });

            mixture.AssertFound(fit);
            Assert.Equal((ActivationRule.Plain, ComponentKind.Active, null), (fit.Rule, fit.Components[0].Kind, fit.ExtraBackground));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ASourceThatIsAlwaysThereIsNoBackground(int seed)
    {
        var mixture = new Mixture(seed, (k, t) => 5e3 * Math.Exp(1.5 * Math.Sin(t / (3.0 + 2 * k) + seed * k)), background: 0);

        var fit = Plca.Fit(mixture.Series, new PlcaOptions { Components = Compounds });

        Assert.Null(fit.ExtraBackground);
        Assert.DoesNotContain(fit.Components, component => component.Kind == ComponentKind.Background);

        // No scan is pure, so the data leave the spectra a little open.
        Assert.All(mixture.Spectra, spectrum => Assert.InRange(Sketch.BestCorrelation(spectrum, fit), 0.93, 1));
    }

    [Theory]
    [InlineData(1, 3e3)]
    [InlineData(2, 3e3)]
    [InlineData(3, 2e4)]
    [InlineData(4, 2e4)]
    public void ABackgroundDisplacesNoCompound(int seed, double background)
    {
        var mixture = new Mixture(seed, Peak, background);

        var fit = Plca.Fit(mixture.Series, new PlcaOptions { Components = Compounds });

        Assert.Equal(Compounds, fit.Components.Count);
        Assert.All(mixture.Spectra, spectrum => Assert.InRange(Sketch.BestCorrelation(spectrum, fit), 0.98, 1));
        Assert.Equal(1, fit.ExtraBackground!.Profile.Median() / background, 0.1);
        Assert.Equal(Sketch.R2(fit with { Components = [fit.ExtraBackground, .. fit.Components] }, mixture.Series), fit.R2, 1e-8);
        Assert.Equal("background", fit.Model.ComponentIds[0]);
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(3, false)]
    public void TheBackgroundCountsAsAComponentWhereThereIsRoom(int components, bool extra)
    {
        var series = SpectrumSeries.FromRows(PortalRecording.Generate(1).Counts.Span, ChannelAxis.UnitMass(0, PortalRecording.Channels));

        var fit = Plca.Fit(series, new PlcaOptions { Components = components, MaxIterations = 100 });

        Assert.Equal((extra, 2), (fit.ExtraBackground is not null, fit.Components.Count(component => component.Kind == ComponentKind.Active)));
        Assert.Equal(extra ? ActivationRule.Plain : ActivationRule.Background, fit.Rule);
    }

    [Fact]
    public void ARuleThatIsAskedForIsKeptAndProgressNeverFalls()
    {
        var series = new Mixture(1, Peak, background: 3e3).Series;
        var fractions = new List<double>();

        var fit = Plca.Fit(series, new PlcaOptions { Components = Compounds, Rule = ActivationRule.Background });
        Plca.Fit(series, new PlcaOptions { Components = Compounds }, step => fractions.Add(step.Fraction));

        Assert.Equal((ActivationRule.Background, ComponentKind.Background, null), (fit.Rule, fit.Components[0].Kind, fit.ExtraBackground));
        Assert.Equal(fractions.Order(), fractions);
        Assert.InRange(fractions[^1], 0, 1);
    }

    private static double Peak(int compound, int scan) => 2e4 / (1 + 0.3 * compound) * Math.Exp(-Math.Pow((scan - 35 - 16 * compound) / 8.0, 2) / 2);

    /// <summary>Ion counts of compounds with about 15 peaks each, over a steady background with many.</summary>
    private sealed class Mixture
    {
        private readonly Func<int, int, double> profile;

        public Mixture(int seed, Func<int, int, double> profile, double background)
        {
            var (random, noise) = (new SeededRandom(seed), new Random(seed));
            double[] Spectrum(double filled)
            {
                double[] peaks = [.. Enumerable.Range(0, Channels).Select(_ => random.NextDouble() < filled ? Math.Pow(random.NextDouble(), 2) : 0)];
                return [.. peaks.Select(peak => peak / peaks.Sum())];
            }

            this.profile = profile;
            Spectra = [.. Enumerable.Range(0, Compounds).Select(_ => Spectrum(0.15))];
            double[] steady = Spectrum(0.5);
            Series = Sketch.Series(Matrix.Of(Scans, Channels, (t, m) =>
                Poisson.Sample(noise, 1e-9 + background * steady[m] + Spectra.Select((spectrum, k) => profile(k, t) * spectrum[m]).Sum())));
        }

        public double[][] Spectra { get; }

        public SpectrumSeries Series { get; }

        public void AssertFound(PlcaFit fit) => Assert.All(Spectra, (spectrum, k) =>
        {
            var copies = fit.Components.Where(component => Correlation.Pearson(spectrum, component.Spectrum) > 0.9);
            Assert.InRange(Sketch.BestCorrelation(spectrum, fit), 0.99, 1);
            Assert.Equal(1, copies.Sum(component => component.Profile.Sum()) / Enumerable.Range(0, Scans).Sum(t => profile(k, t)), 0.05);
        });
    }
}
