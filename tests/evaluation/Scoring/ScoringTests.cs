using Labeling.Engine;

namespace Labeling.Evaluation.Tests;

public class ScoringTests
{
    /// <summary>Figure 4 of the paper: A + B is the same spectrum as C + D.</summary>
    private static readonly SignatureLibrary Figure4 = new(
        [new("A", null, [1, 2], [1, 1]), new("B", null, [3, 4], [1, 1]), new("C", null, [1, 3], [1, 1]), new("D", null, [2, 4], [1, 1])]);

    private static readonly Thresholds TwoRanges = new(0, 0.3, 1);

    [Fact]
    public void EveryIndistinguishableLabelIsCorrect()
    {
        // A = B = t and C = D = 1/2 - t. The correct labels are AB and CD; none, for t from 0.2 to 0.3; and, since ranges are
        // closed, A or B alone at t = 0.3 and C or D alone at t = 0.2.
        using var judge = new Judge(Figure4, TwoRanges);
        var correct = judge.Find(new TrueSpectrum(new Spectrum("x", Polarity.Positive, [1, 2, 3, 4], [1, 1, 1, 1]), [new("A", 0.5), new("B", 0.5)]));

        Assert.Equal(new SpectrumScore(true, true, 7, 1, 1, 2, 0), correct.Score(ResultOf("BA")));
        Assert.Equal(new SpectrumScore(true, true, 7, 3, 2, 2, 2), correct.Score(ResultOf("AB", "CD", "AC")));
        Assert.Equal(new SpectrumScore(false, true, 7, 0, 0, 2, 0), correct.Score(ResultOf()));
    }

    [Fact]
    public void ChosenIonsCutBothSidesDown()
    {
        using var judge = new Judge(Figure4, TwoRanges, ["A"]);
        var correct = judge.Find(new TrueSpectrum(new Spectrum("x", Polarity.Positive, [1, 2], [1, 1]), null));
        Assert.Equal(new SpectrumScore(true, true, 1, 1, 1, 1, 1), correct.Score(ResultOf("AB", "AC")));
    }

    [Fact]
    public void AnIdealSpectrumMustBeAnExactMixture()
    {
        using var judge = new Judge(Figure4);
        Assert.Throws<InvalidDataException>(() => judge.Find(new TrueSpectrum(new Spectrum("x", Polarity.Positive, [1], [1]), null)));
    }

    [Fact]
    public void HitsAreAveragedAndFalseLabelsPooled()
    {
        var scores = LabelScores.Of("set", [new(true, true, 4, 10, 1, 10, 6), new(true, false, 1, 2, 1, 10, 10), new(false, true, 2, 0, 0, 10, 0)]);
        Assert.Equal((3, 1, 1), (scores.Spectra, scores.NoLabel, scores.Incomplete));
        Assert.Equal((0.25 + 1 + 0) / 3, scores.Hit!.Value.Value, 12);
        Assert.Equal(10.0 / 12, scores.False!.Value.Value, 12);
        Assert.Equal(16.0 / 30, scores.PartialHit!.Value.Value, 12);
        Assert.Equal(4.0 / 20, scores.PartialFalse!.Value.Value, 12);
        Assert.Null(LabelScores.Of("set", [new(false, true, 2, 0, 0, 10, 0)]).False);
    }

    /// <summary>The limits are the roots of (p - x/n)^2 = 1.96^2 p (1 - p) / n.</summary>
    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(15, 148, 0.0624, 0.1605)]
    [InlineData(0, 20, 0, 0.1611)]
    [InlineData(1, 29, 0.0061, 0.1718)]
    public void SingleTrialsGetWilsonsInterval(int successes, int trials, double low, double high)
    {
        var ratio = Ratio.Pooled(Enumerable.Range(0, trials).Select(trial => (trial < successes ? 1.0 : 0, 1.0)))!.Value;
        Assert.Equal(low, ratio.Low, 4);
        Assert.Equal(high, ratio.High, 4);
    }

    [Fact]
    public void TheIntervalCoversTheTruthWhenTheLabelsOfASpectrumFailTogether()
    {
        var random = new Random(1);
        int covered = Enumerable.Range(0, 2000).Count(_ =>
            Ratio.Pooled(Enumerable.Range(0, 200).Select(_ => (double)random.Next(1, 30)).Select(labels => (random.NextDouble() < 0.3 ? labels : 0, labels)))
                is { Low: <= 0.3, High: >= 0.3 });
        Assert.InRange(covered / 2000.0, 0.93, 0.97);
    }

    private static LabelResult ResultOf(params string[] labels) =>
        LabelSets.ResultOf([.. labels.Select(ions => ions.Select(ion => new IonLevel(ion.ToString(), 1)).ToArray())], TwoRanges);
}
