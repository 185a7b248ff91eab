using Labeling.Generator;
using Labeling.Plots;

namespace Labeling.Evaluation;

internal sealed class BaselinesExperiment() : Experiment("baselines", "The four classifiers against the number of spectra that they learn from")
{
    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        Method[] methods =
        [
            Method.Tree,
            new ClassifierMethod("Naive Bayes", ClassifierKind.NaiveBayes),
            new ClassifierMethod("Decision stump", ClassifierKind.DecisionStump),
            new ClassifierMethod("Neural network", ClassifierKind.NeuralNetwork),
        ];
        int[] sizes = settings.Quick ? [500, 1000] : [100, 200, 500, 1000, 2000];
        var recipe = PaperDataSets.Noise.Single(noisy => noisy.Name == "noise-080");
        var trials = new QualityTrials(settings);
        var results = trials.Run(sizes.Select(size => recipe with { Count = size }), methods);
        trials.WriteTable("baselines.csv");

        var axis = new ChartAxis("Spectra in the set", AxisScale.Logarithmic) { Ticks = [.. results.Select(trial => (double)trial.Recipe.Count).Distinct()] };
        var charts = new RatioCharts(axis, trial => trial.Recipe.Count);
        RatioCharts.Save(settings, "baselines", "Classifiers at 80 % noise, by 5-fold cross-validation", charts.Hit(results), charts.PartialHit(results));
        return [.. results.GroupBy(trial => trial.Recipe.Count).SelectMany(size => QualityTrials.Summarize($"{size.Key} spectra", size))];
    }
}
