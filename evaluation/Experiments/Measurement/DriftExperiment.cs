using Labeling.Engine;
using Labeling.Generator;
using Labeling.LibraryDb;

namespace Labeling.Evaluation;

internal sealed class DriftExperiment() : Experiment("drift", "The partial hit ratio when peaks leak to their neighbours, with and without --drift.")
{
    private static readonly (string Name, PeakDrift Drift)[] Leaks =
        [("none", new()), ("20 % evenly", new() { Share = 0.2 }), ("20 % split at random", new() { Share = 0.2, RandomSplit = true })];

    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        var paper = SyntheticLibrary.Generate(ElementSeeds.Library, new LibraryRecipe(), settings.Seed);
        var set = new SyntheticSet(paper, new SpectrumRecipe { Name = "drift", Count = settings.Quick ? 20 : 500, Noise = 0.004 }, settings.Seed);
        RealisticSpectrum[] Particles(PeakDrift drift) =>
            [.. new RealisticCampaign(BuiltInIons.Library, new CampaignRecipe { Count = settings.Quick ? 3 : 100, Drift = drift }, settings.Seed).Spectra()];

        List<Row> rows =
        [
            .. Compare(settings, "the paper's spectra", paper.Known, set.Select(spectrum => new TrueSpectrum(spectrum.Ideal, spectrum.Known)),
                drift => set.Select((spectrum, index) => drift.Apply(spectrum.Measured, settings.Seed, index))),
            .. Compare(settings, "realistic particles", BuiltInIons.Library, Particles(new()).Select(spectrum => new TrueSpectrum(spectrum.Ideal, spectrum.Ions)),
                drift => Particles(drift).Select(spectrum => spectrum.Measured)),
        ];
        StudyTable.Write(settings.PathOf("drift.csv"), "data,leak,partial_hit_off,partial_hit_on,incomplete_off,incomplete_on", rows.Select(row =>
            (object?[])[row.Data, row.Leak, row.Off.PartialHit?.Value, row.On.PartialHit?.Value, row.Off.Incomplete, row.On.Incomplete]));
        return rows.ConvertAll(row => FormattableString.Invariant(
            $"{row.Data}, leak {row.Leak}: partial hit ratio {row.Off.PartialHit?.Value:F3} without --drift and {row.On.PartialHit?.Value:F3} with it"));
    }

    private static List<Row> Compare(
        ExperimentSettings settings, string data, SignatureLibrary library, IEnumerable<TrueSpectrum> truth, Func<PeakDrift, IEnumerable<Spectrum>> measured)
    {
        using var judge = new Judge(library);
        CorrectLabels[] correct = [.. truth.Select(judge.Find)];
        return [.. Leaks.Select(leak => new Row(data, leak.Name, Score(leak, null), Score(leak, LabelOptions.UsualDriftCost)))];

        LabelScores Score((string Name, PeakDrift Drift) leak, double? cost)
        {
            settings.Step($"{data}, leak {leak.Name}, drift {(cost is null ? "off" : "on")}");
            var results = TopLabelScore.Label(settings, library, TopLabelScore.Lean with { DriftCost = cost }, measured(leak.Drift));
            return LabelScores.Of(data, [.. results.Select(labeled => correct[labeled.Index].Score(labeled.Result))]);
        }
    }

    private sealed record Row(string Data, string Leak, LabelScores Off, LabelScores On);
}
