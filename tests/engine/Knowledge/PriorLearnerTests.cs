namespace Labeling.Engine.Tests;

public sealed class PriorLearnerTests
{
    private static readonly SignatureLibrary Rivals = Build.Library("C3H3 39 1", "K 39 93 41 7", "Na 23 1");

    [Fact]
    public void TheSpectraThatProveAnIonShareOutThePeakAmongItsRivals()
    {
        // In the last, too little lies on m/z 39 to tell the two apart. The three peaks there are shared 2.5 to 0.5.
        var priors = Learn(Rivals, "39 93 41 7", "39 93 41 7 23 100", "", "39 5 23 95");

        Assert.Equal(3.0 / 4, priors["K"], 9);
        Assert.Equal(1.0 / 4, priors["C3H3"], 9);
        Assert.Equal(2.5 / 4, priors["Na"], 9);
    }

    [Fact]
    public void IsotopeRatiosTeachPriorsThatSettleASpectrumWhichTheErrorGetsWrong()
    {
        // Al with a little Si fits the clear spectra as well as C2H3 does, so nothing is proven in them.
        var library = Build.Library("Al 27 1", "Si 28 1", "C2H3 27 97.8 28 2.2", "Na 23 1");
        const string Clear = "27 293.4 28 6.6 23 700", Faint = "27 20 23 80";
        var priors = Learn(library, [.. Enumerable.Repeat(Clear, 50), Faint]);

        Assert.Equal("Al=2 Na=2", Build.Label(library, Faint).Labels[0].Key());
        Assert.Matches("^C2H3=. Na=2$", Build.Label(library, Faint, new LabelOptions { Ranking = Ranking.Priors, Knowledge = new(priors, []) }).Labels[0].Key());
    }

    [Fact]
    public void IonsOfAPolarityThatWasNotSeenGetNoPrior()
    {
        var library = new SignatureLibrary([new("Na+", Polarity.Positive, [23], [1]), new("Cl-", Polarity.Negative, [35], [1])]);

        Assert.Equal(["Na+"], Learn(library, "23 1").Keys);
    }

    private static IReadOnlyDictionary<string, double> Learn(SignatureLibrary library, params string[] spectra)
    {
        using var labeler = new Labeler(library);
        var learner = new PriorLearner(library);
        labeler.LabelAll(spectra.Select(peaks => Build.Spectrum(peaks)), 1).ToList().ForEach(learner.Add);
        return learner.Priors();
    }
}
