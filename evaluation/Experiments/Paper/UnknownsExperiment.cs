using Labeling.Generator;

namespace Labeling.Evaluation;

internal sealed class UnknownsExperiment() : Experiment("unknowns", "Figures 7, 8 and 10: quality against the share of a signature that the library lacks")
{
    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        var trials = new QualityTrials(settings);
        var apart = trials.Run(PaperDataSets.NonInterfering, Method.Compared);
        var interfering = trials.Run(PaperDataSets.Interfering, Method.Compared);

        // Figure 10 needs unknowns together with ambiguity, which none of the five data sets has.
        var ambiguous = trials.Run(PaperDataSets.NonInterfering.Select(recipe => recipe with { Name = recipe.Name + "-group-3", Group = 3 }), Method.Compared);

        // With fixed weights no quantity lies near a threshold, so the same is measured with the weights of the other data sets.
        var varied = trials.Run(
            PaperDataSets.NonInterfering.Concat(PaperDataSets.Interfering).Select(recipe => recipe with { Name = recipe.Name + "-varied", WeightDeviation = new SpectrumRecipe().WeightDeviation }),
            Method.Compared).ToLookup(trial => trial.Recipe.Unknown);
        trials.WriteTable("unknowns.csv");

        var charts = RatioCharts.ByUnknown;
        SaveBoth("unknowns-figure7", "Figure 7: a non-interfering unknown", apart, varied[UnknownKind.NonInterfering]);
        SaveBoth("unknowns-figure8", "Figure 8: an interfering unknown", interfering, varied[UnknownKind.Interfering]);
        RatioCharts.Save(
            settings,
            "unknowns-figure10",
            "Figure 10: partial labeling against a non-interfering unknown",
            charts.PartialHit(apart, "No ambiguity"),
            charts.PartialHit(ambiguous, "Group 3"));
        return
        [
            .. QualityTrials.Summarize("non-interfering up to the bound", apart.Where(trial => trial.UnknownPercent <= 100)),
            .. QualityTrials.Summarize("non-interfering above the bound", apart.Where(trial => trial.UnknownPercent > 100)),
            .. QualityTrials.Summarize("interfering", interfering),
            .. QualityTrials.Summarize("non-interfering with group 3", ambiguous),
            .. QualityTrials.Summarize("either kind with varied weights", varied.SelectMany(kind => kind)),
        ];

        void SaveBoth(string stem, string title, IEnumerable<Trial> fixedWeights, IEnumerable<Trial> variedWeights) => RatioCharts.Save(
            settings,
            stem,
            title,
            charts.Hit(fixedWeights, "Fixed weights"),
            charts.False(fixedWeights, "Fixed weights"),
            charts.Hit(variedWeights, "Varied weights"),
            charts.False(variedWeights, "Varied weights"));
    }
}
