using Labeling.Generator;
using Labeling.Plots;

namespace Labeling.Evaluation;

internal sealed class SlackExperiment() : Experiment("slack", "How the slack of the automatic bound trades hits for false labels")
{
    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        double[] slacks = [0, 0.001, 0.0025, 0.005, 0.0075, 0.01, 0.015, 0.02, 0.03];
        Method[] methods = [.. slacks.Select(slack => new LpMethod(FormattableString.Invariant($"slack {slack}"), Method.AutomaticBound.Options with { Slack = slack }))];
        var trials = new QualityTrials(settings);
        var results = trials.Run(PaperDataSets.All.Where(recipe => recipe.Name is "noise-000" or "noise-160" or "noise-360" or "hybrid-3-320"), methods);
        trials.WriteTable("slack.csv");

        var charts = new RatioCharts(new ChartAxis("Slack"), trial => ((LpMethod)trial.Method).Options.Slack) { Line = trial => trial.Recipe.Name };
        RatioCharts.Save(settings, "slack", "The slack of the automatic bound", charts.Hit(results), charts.False(results));
        return [.. QualityTrials.Summarize("four sets", results)];
    }
}
