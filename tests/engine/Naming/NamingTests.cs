using System.Runtime.Intrinsics;
using Labeling.Common;

namespace Labeling.Engine.Tests;

/// <summary>How evidence moves names, on a made-up library in which A and B are twins on channel 10.</summary>
public class NamingTests
{
    private static readonly SignatureLibrary Twins = With(
        Of("alpha", 0.1, ("A", 1), ("A2", 0.5)), Of("beta", 0.1, ("B", 1), ("B2", 0.5)), Of("gamma", 0.1, ("C", 1)), Of("rare", 0.00001, ("X", 1)));

    [Theory]
    [InlineData("10 60 20 30 90 0.3", "A", "alpha, with A2 at 20; no B2 for B")]
    [InlineData("10 60 30 30 90 0.3", "B", "beta, with B2 at 30; no A2 for A")]
    public void CompanyDecidesBetweenTwins(string peaks, string name, string reason)
    {
        var peak = Build.Label(Twins, peaks).Peaks![0];

        Assert.Equal((10, name, reason), (peak.Position, peak.Ions[0].Name, peak.Reason));
        Assert.InRange(peak.Ions[0].Probability, 0.9, 1);
    }

    [Fact]
    public void WithBothCompanionsTheTwinsShareThePeak()
    {
        var ions = Build.Label(Twins, "10 50 20 12.5 30 12.5 90 0.3").Peaks![0].Ions;

        Assert.Equal(2, ions.Count);
        Assert.All(ions, ion => Assert.InRange(ion.Probability, 0.4, 0.6));
        Assert.Equal(50 / 75.3, ions.Sum(ion => ion.Fraction), 0.01);
    }

    [Fact]
    public void AnIsotopePeakHasItsParentsName()
    {
        var result = Build.Label(Twins, "40 75 42 25");

        Assert.Equal(["C", "C"], result.Peaks!.Select(peak => peak.Ions[0].Name));
        Assert.Equal("isotope of C at 40", result.Peaks![1].Reason);
        Assert.Equal(1, result.LikelyShare("C"), 0.01);
        Assert.Equal("gamma", Assert.Single(result.Substances).Name);
    }

    [Fact]
    public void AStrayPeakGetsNoExoticIon() =>
        Assert.Equal([0, 0], Build.Label(Twins, "40 75 42 25 50 3 77 3").Peaks!.Skip(2).Select(peak => peak.Ions.Count));

    [Fact]
    public void EveryPeakOfHalfAPercentIsListedAndNoOther() =>
        Assert.Equal([40, 42, 77], Build.Label(Twins, "40 74.01 42 25 77 0.5 78 0.49").Peaks!.Select(peak => peak.Position));

    [Theory]
    [InlineData("39 93 41 7", null, "K")]
    [InlineData("39 96.7 40 3.3", null, "C3H3")]
    [InlineData("39 100", "K", "K")]
    [InlineData("39 100", "C3H3", "C3H3")]
    public void WithNoSubstancesIsotopesAndPriorsDecide(string peaks, string? common, string name)
    {
        var options = new LabelOptions { Knowledge = new DomainKnowledge(common is null ? [] : [new(common, 0.5)], []) };

        Assert.Equal(name, Build.Label(Build.Library("K 39 0.933 41 0.067", "C3H3 39 0.967 40 0.033"), peaks, options).Peaks![0].Ions[0].Name);
    }

    [Fact]
    public void ASignatureThatIsAWholeSpectrumNamesAllItsPeaks()
    {
        var library = Build.Library("P 1 1 2 1 3 1 4 1 5 1 6 1 7 1", "Q 5 1 6 1 7 1 8 1 9 1 10 1 11 1");

        Assert.All(Build.Label(library, "5 1 6 1.2 7 0.9 8 1 9 1 10 1.1 11 1 90 0.02").Peaks!, peak => Assert.Equal("Q", peak.Ions[0].Name));
    }

    [Fact]
    public void TheSourceChoosesTheSubstances()
    {
        var library = With(Of("alpha", 0.1, ("A", 1)), new Substance("beta", [new("B", 1)], 0, 0.1));
        string[] Names(IonSource? option, IonSource? stated)
        {
            using var labeler = new Labeler(library, new LabelOptions { Source = option });
            return [.. labeler.Label(new Spectrum("s", Polarity.Positive, [10], [1]) { Source = stated }).Peaks![0].Ions.Select(ion => ion.Name)];
        }

        Assert.Equal(["A"], Names(null, null));
        Assert.Equal(["B"], Names(null, IonSource.Electron));
        Assert.Equal(["A"], Names(IonSource.Laser, IonSource.Electron));
    }

    [Fact]
    public void TheOtherPolarityHelpsInEitherOrder()
    {
        Signature Ion(string name, Polarity polarity, int channel) => new(name, polarity, [channel], [1]);
        var library = new SignatureLibrary([Ion("A+", Polarity.Positive, 10), Ion("B+", Polarity.Positive, 10), Ion("B-", Polarity.Negative, 20)])
        {
            Substances = new([Of("alpha", 0.03, ("A+", 1)), Of("beta", 0.01, ("B+", 1), ("B-", 1))]),
        };
        Spectrum positive = Build.Spectrum("10 1"), negative = Build.Spectrum("20 1", Polarity.Negative);
        using var labeler = new Labeler(library);
        PeakIon First(params Spectrum[] spectra) => labeler.LabelAll(spectra).Single(item => item.Spectrum == positive).Result.Peaks![0].Ions[0];

        Assert.Equal("A+", First(positive).Name);
        Assert.Equal("B+", First(positive, negative).Name);
        Assert.Equal(First(positive, negative), First(negative, positive));
    }

    [Fact]
    public void SeededResultsAreSoundAndDependOnNothingButTheParticle()
    {
        var random = new SeededRandom(5);
        int[] channels = [10, 11, 20, 30, 40, 41, 42, 50, 77];
        Spectrum[] spectra = [.. Enumerable.Range(0, 400).Select(number => new Spectrum(
            $"s{number}", Polarity.Positive, channels, [.. channels.Select(_ => random.Next(3) == 0 ? 0 : Math.Exp(random.NextDouble(-9, 0)) * Math.Pow(10, number % 50 - 25))]))];
        using var labeler = new Labeler(Twins);
        static string Text(LabeledSpectrum item) => string.Join(';', item.Result.Peaks!.Select(peak => $"{peak.Position} {peak.Reason} {string.Join(',', peak.Ions)}"));
        var results = labeler.LabelAll(spectra, 3).ToList();

        Assert.Equal(labeler.LabelAll(Enumerable.Reverse(spectra), 1).Reverse().Select(Text), results.Select(Text));
        Assert.All(results.SelectMany(item => item.Result.Peaks!), peak =>
        {
            Assert.InRange(peak.Ions.Sum(ion => ion.Probability), 0, 1 + 1e-12);
            Assert.InRange(peak.Ions.Sum(ion => ion.Fraction), 0, peak.Fraction + 1e-12);
            Assert.Equal(peak.Ions.Select(ion => ion.Probability).OrderDescending(), peak.Ions.Select(ion => ion.Probability));
        });
    }

    [Fact]
    public void QuickLogarithmsFollowTheExactOnes() => Assert.All(Enumerable.Range(-5000, 10000).Select(step => step / 100f), power =>
    {
        Assert.Equal(power, Lanes.Log(MathF.Pow(2, power)), 0.01);
        Assert.Equal(1, Lanes.Exp(Vector256.Create(power))[7] / Math.Pow(2, power), 0.008);
    });

    [Fact]
    public void LearningMovesPriorsAndYieldsTowardsTheCampaign()
    {
        using var labeler = new Labeler(Twins);
        var learner = new SubstanceLearner(Twins, null);
        foreach (var labeled in labeler.LabelAll(Enumerable.Repeat(Build.Spectrum("10 80 20 20 90 0.3"), 380)))
        {
            learner.Add(labeled);
        }

        var learnt = learner.Substances();

        // The library's values count as 20 particles beside these 380.
        Assert.Equal((380 + 20 * 0.1) / 400, learnt.Get("alpha").LaserPrior, 0.001);
        Assert.Equal(20 * 0.1 / 400, learnt.Get("beta").LaserPrior, 1e-6);
        Assert.Equal(0.5 * Math.Pow(0.5, 0.95), learnt.Get("alpha").Yields["A2"], 0.01);
    }

    [Theory]
    [InlineData(0, 0.1, "substance 'salt' gives 'A' the yield 0")]
    [InlineData(double.NaN, 0.1, "substance 'salt' gives 'A' the yield NaN")]
    [InlineData(1, 1.5, "substance 'salt' has the laser prior 1.5")]
    public void ABadSubstanceIsRefusedByName(double yield, double prior, string message) =>
        Assert.StartsWith(message, Assert.Throws<ArgumentException>(() => Of("salt", prior, ("A", yield))).Message, StringComparison.Ordinal);

    private static Substance Of(string name, double prior, params (string Ion, double Yield)[] yields) =>
        new(name, yields.Select(ion => KeyValuePair.Create(ion.Ion, ion.Yield)), prior);

    private static SignatureLibrary With(params Substance[] substances) =>
        new(Build.Library("A 10 1", "B 10 1", "A2 20 1", "B2 30 1", "C 40 3 42 1", "X 50 1").Signatures) { Substances = new(substances) };
}
