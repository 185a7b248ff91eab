using Labeling.Common;
using Labeling.Generator;

namespace Labeling.Evaluation;

internal sealed class NoiseExperiment() : Experiment("noise", "Figures 5, 6 and 9: quality against noise, without and with ambiguity")
{
    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        var trials = new QualityTrials(settings);
        var plain = trials.Run(PaperDataSets.Noise, Method.Compared);
        var ambiguous = trials.Run(PaperDataSets.Ambiguity, Method.Compared);
        var hybrid = trials.Run(PaperDataSets.NoiseAndAmbiguity, Method.Compared);

        // The paper's levels step from 160 to 200 %, and its claim is about 180 %.
        var edge = trials.Run(
            from percent in (int[])[170, 180, 190, 210, 220] select new SpectrumRecipe { Name = $"noise-{percent}", Noise = percent / 10_000.0 }, [Method.FixedBound]);
        trials.WriteTable("noise.csv");

        var charts = RatioCharts.ByNoise;
        var fine = plain.Concat(edge).OrderBy(trial => trial.NoisePercent).ToList();
        RatioCharts.Save(settings, "noise-figure5", "Figure 5: noise without ambiguity", charts.Hit(fine), charts.False(fine));

        var byGroup = charts with { Line = trial => $"group {trial.Recipe.Group}" };
        var byMethod = hybrid.GroupBy(trial => trial.Method.Name).ToList();
        RatioCharts.Save(
            settings,
            "noise-figure6",
            "Figure 6: noise with ambiguity",
            byMethod.SelectMany(method => new[] { byGroup.Hit(method, method.Key), byGroup.False(method, method.Key) }));
        RatioCharts.Save(
            settings,
            "noise-figure9",
            "Figure 9: partial labeling against noise",
            charts.PartialHit(fine, "No ambiguity"),
            charts.PartialHit(hybrid.Where(trial => trial.Recipe.Group == 3), "Group 3"));
        return
        [
            .. QualityTrials.Summarize("noise up to 180 %", fine.Where(trial => trial.NoisePercent <= 180)),
            .. QualityTrials.Summarize("noise above 180 %", fine.Where(trial => trial.NoisePercent > 180)),
            .. QualityTrials.Summarize("ambiguity", ambiguous),
            .. QualityTrials.Summarize("ambiguity and noise", hybrid),
            .. OverSeeds(settings),
        ];
    }

    /// <summary>A set's interval covers the draw of its spectra alone. The seed also draws the library, which moves the false ratio more.</summary>
    internal static List<string> OverSeeds(ExperimentSettings settings)
    {
        SpectrumRecipe[] recipes = [.. from percent in (int[])[0, 180, 200] select new SpectrumRecipe { Name = $"noise-{percent:D3}", Noise = percent / 10_000.0 }];
        var rows = settings.Repeats.SelectMany(repeat => new QualityTrials(repeat).Run(recipes, [Method.FixedBound]), (repeat, trial) => (repeat.Seed, Trial: trial)).ToList();
        CsvWriter.WriteFile(settings.PathOf("noise-seeds.csv"), table =>
        {
            table.Header(["seed", "set", .. LabelScores.Columns]);
            rows.ForEach(row => row.Trial.Scores.FinishRow(table.Number(row.Seed).Text(row.Trial.Recipe.Name)));
        });
        return [.. rows.GroupBy(row => row.Trial.Recipe.Name, row => row.Trial).SelectMany(set => QualityTrials.Summarize($"{set.Key} over {set.Count()} seeds", set))];
    }
}
