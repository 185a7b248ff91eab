using Labeling.Engine;
using Labeling.Generator;
using Labeling.LibraryDb;

namespace Labeling.Evaluation.Tests;

public sealed class RealisticCampaignTests
{
    private static readonly ExperimentSettings Settings = new() { OutputFolder = "unused" };

    [Fact]
    public void APerfectInstrumentRecordsTheTrueMixture()
    {
        var recipe = new CampaignRecipe { Count = 30, Noise = 0, StrayPeaks = 0, DetectionLimit = 0 };
        using var labeler = new Labeler(BuiltInIons.Library);

        Assert.All(new RealisticCampaign(BuiltInIons.Library, recipe, 4).Spectra(), spectrum =>
        {
            Assert.Equal(1, spectrum.Ions.Sum(ion => ion.Quantity), 9);
            Assert.All(spectrum.Ions, ion => Assert.Equal(spectrum.Measured.Polarity, BuiltInIons.Catalog.Get(ion.Name).Signature.Polarity));
            Assert.InRange(labeler.Label(spectrum.Measured).BestError!.Value, 0, 1e-3);
        });
    }

    [Fact]
    public void ParticlesKeepTheirIonsWhateverTheFaultsAndTheCount()
    {
        static IEnumerable<IonQuantity> Ions(CampaignRecipe recipe) => new RealisticCampaign(BuiltInIons.Library, recipe, 2).Spectra().Take(20).SelectMany(spectrum => spectrum.Ions);

        Assert.Equal(Ions(new() { Count = 10 }), Ions(new() { Count = 99, Noise = 0.3, Drift = new() { Share = 0.2, RandomSplit = true }, Withheld = ["K+"] }));
    }

    [Fact]
    public void DiscoverFindsAtLeastEightOfTenWithheldIonsAndAtMostTwoFalseOnes()
    {
        var campaign = TopLabelScore.Campaign(Settings, BuiltInIons.Library, 5000);

        var trial = DiscoveryExperiment.Try(Settings, campaign, ["Fe+", "Ba+", "Pb+", "Zn+", "Cu+", "Na2Cl+", "K2Cl+", "NaCl2-", "MgCl3-", "Br-"]);

        Assert.InRange(trial.Found, 8, 10);
        Assert.InRange(trial.False, 0, 2);
        Assert.True(trial.ErrorAfter < trial.ErrorBefore);
    }

    [Fact]
    public void LearntPriorsHalveTheWrongIonsWithoutMissingMore()
    {
        var scores = PriorsExperiment.Compare(Settings, 500, 0.05);
        var (byError, byPriors) = (scores[0], scores[2]);

        Assert.InRange(byPriors.Wrong, 0, byError.Wrong / 2);
        Assert.InRange(byPriors.Missed, 0, byError.Missed);
    }
}
