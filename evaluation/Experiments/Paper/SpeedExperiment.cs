using Labeling.Engine;
using Labeling.Generator;

namespace Labeling.Evaluation;

internal sealed class SpeedExperiment() : Experiment("speed", "Figure 11: DFS, Crawling and the tree against ambiguity; partial labeling against full")
{
    private const string PlainPartial = "3 ions, plain", Partial = "3 ions";

    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        var library = QualityTrials.PaperLibrary(settings);
        var trials = new CostTrials(settings, "group");
        foreach (var recipe in PaperDataSets.Ambiguity.Prepend(PaperDataSets.Noise[0]).Take(settings.Quick ? 3 : int.MaxValue))
        {
            // The plain solver takes too long for a whole set.
            SyntheticSpectrum[] set = [.. new SyntheticSet(library, settings.Quick ? recipe with { Count = 20 } : recipe, settings.Seed)];
            Spectrum[] timed = [.. set.Take(settings.Quick ? 3 : 100).Select(spectrum => spectrum.Measured)];

            // One of the ions of interest is from the group, so that partial labeling meets the ambiguity too.
            string[] ions = [library.Groups[Math.Max(0, recipe.Group - 1)].Members[0].Name, library.Free[0].Name, library.Free[1].Name];
            LpMethod[] partial = [new(PlainPartial, CostTrials.PlainDfs.Options with { Ions = ions }), new(Partial, CostTrials.Dfs.Options with { Ions = ions })];
            foreach (var method in CostTrials.Searches.Concat(partial))
            {
                trials.Run(recipe.Group, method, library.Known, timed);
            }

            var examples = new Examples(library.Known, Array.ConvertAll(set, spectrum => (spectrum.Measured, spectrum.Known)), Thresholds.Default);
            var trees = examples.Train([.. Enumerable.Range(timed.Length, set.Length - timed.Length)], new BaselineOptions { Threads = settings.Threads, Cancellation = settings.Cancellation });
            trials.Run(recipe.Group, Method.Tree.Name, timed, spectrum => Classify(trees, examples.FeaturesOf(spectrum)), _ => (null, 1));
        }

        const string Axis = "Group (0: no ambiguity)";
        trials.WriteTable("speed.csv");
        trials.Plot("speed-figure11", "Figure 11: cost against ambiguity", Axis, [.. CostTrials.Searches.Select(method => method.Name), Method.Tree.Name]);
        trials.Plot("speed-partial", "DFS on all signatures and on three", Axis, CostTrials.PlainDfs.Name, PlainPartial, CostTrials.Dfs.Name, Partial);
        return
        [
            trials.Compare(CostTrials.PlainCrawling.Name, CostTrials.PlainDfs.Name),
            trials.Compare(CostTrials.Crawling.Name, CostTrials.Dfs.Name),
            trials.Compare(CostTrials.PlainDfs.Name, CostTrials.Dfs.Name),
            trials.Compare(CostTrials.PlainDfs.Name, PlainPartial),
            trials.Compare(CostTrials.Dfs.Name, Partial),
            trials.Compare(CostTrials.Dfs.Name, Method.Tree.Name),
        ];
    }

    private static int[] Classify(IClassifier[] trees, double[] features) => Array.ConvertAll(trees, tree => tree.Classify(features));
}
