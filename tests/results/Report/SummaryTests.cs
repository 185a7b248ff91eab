using Labeling.Engine;

namespace Labeling.Results.Tests;

public sealed class SummaryTests : IDisposable
{
    private readonly Campaign campaign = new();

    public void Dispose() => campaign.Dispose();

    private static CampaignSummary Summarise(StoredRun run, int sample = 10) => new(run, new ReportOptions { SampleSize = sample }, CancellationToken.None);

    [Fact]
    public void CoOccurrenceCountsOnlyParticlesMeasuredInBothPolarities()
    {
        using var run = campaign.OpenKnown();
        var tracks = IonTrack.Of(run).ToDictionary(track => track.Name);
        var together = Summarise(run).Together;

        // Of three dual particles, two have Pb+, two have Cl-, and one has both: phi = (1*3 - 2*2) / sqrt(2*1*2*1).
        Assert.Equal((1, 4 / 3.0, -0.5), together.Of(tracks["Pb+"], tracks["Cl-"]));

        // Of five positive spectra, three have Pb+, two have Na+, and one has both.
        Assert.Equal((1, 1.2, -1 / 6.0), together.Of(tracks["Na+"], tracks["Pb+"]));
    }

    [Fact]
    public void AnIonThatOnlyStraddlesAThresholdIsNoAmbiguity()
    {
        using var run = StoredRun.Open(campaign.Store("run.db", [Campaign.Make("edge", Polarity.Positive, 0, 1, (23, 18), (40, 82)), Campaign.Known[6], Campaign.Known[6]], options: new LabelOptions { Names = false }));

        var rivalry = Assert.Single(Summarise(run).Ambiguities.Commonest(9));
        Assert.Equal(["K+", "C3H3+"], rivalry.Ions);
        Assert.Equal((39, 2, 1), (rivalry.Channel, rivalry.Example.Count, rivalry.Example.Spectrum));
    }

    [Fact]
    public void ParticlesFallIntoTheBinsOfTheirTimeAndSize()
    {
        using var run = campaign.OpenKnown();
        var summary = Summarise(run);

        Assert.Equal((Campaign.Noon, 3600), (DateTime.UnixEpoch.AddSeconds(summary.ByTime!.Start), summary.ByTime.Step));
        Assert.Equal([2, 1, 0, 1], summary.ByTime.Bins.Select(bin => bin.Particles));
        Assert.Equal((-0.4, 0.2), (summary.BySize!.Start, summary.BySize.Step));
        Assert.Equal([1, 0, 1, 1, 1], summary.BySize.Bins.Select(bin => bin.Particles));
    }

    [Fact]
    public void TheSampleIsDrawnFromTheWholeRunAndTheSameEveryTime()
    {
        using var run = StoredRun.Open(campaign.Store("run.db", Enumerable.Range(0, 1000).Select(number => Campaign.Make($"{number}", Polarity.Positive, null, null))));

        var sample = Summarise(run, 200).Sampled;

        Assert.Equal(200, sample.Distinct().Count());
        Assert.All(sample.CountBy(number => number / 250), quarter => Assert.InRange(quarter.Value, 32, 68));
        Assert.Equal(sample, Summarise(run, 200).Sampled);
    }

    [Fact]
    public void PeaksAreNamedWithDoubtWhereTheIonCanBeDoneWithout()
    {
        using var labeler = new Labeler(Campaign.Library, new LabelOptions { Names = false });
        var spectrum = Campaign.Make("a", Polarity.Positive, 0, 1, (23, 50), (39, 20), (40, 5), (41, 5), (100, 20));

        var view = new AnnotatedSpectrum(new LabeledSpectrum(0, spectrum, labeler.Label(spectrum)), Campaign.Library);

        var names = view.Names.ToDictionary(name => name.Peak.Position, name => string.Join(' ', name.Lines.Order()));
        Assert.Equal(("Na+", "C3H3+? K+?", "100"), (names[23], names[39], names[100]));
        Assert.Equal(0.2, view.Peaks.Sum(peak => Math.Abs(peak.Measured - peak.Fitted)), 7);
    }

    [Fact]
    public void ADriftedPeakIsNamedAndFittedWhereItWasMeasured()
    {
        using var labeler = new Labeler(Campaign.Library, new LabelOptions { DriftCost = 0.1, Names = false });
        var spectrum = Campaign.Make("a", Polarity.Positive, 0, 1, (24, 50));

        var view = new AnnotatedSpectrum(new LabeledSpectrum(0, spectrum, labeler.Label(spectrum)), Campaign.Library);

        Assert.Equal((24, "Na+"), (Assert.Single(view.Names).Peak.Position, view.Names[0].Lines[0]));
        Assert.All(view.Peaks, peak => Assert.Equal(peak.Measured, peak.Fitted, 7));
    }
}
