using Labeling.Engine;
using Labeling.Evaluation;
using Labeling.Generator;
using Labeling.LibraryDb;

namespace Labeling.Benchmarks;

internal sealed class OptionsBenchmark() : Benchmark("options", "the time of priors, rules, drift, distance and discovery on realistic particles, against labeling with the defaults, on one thread")
{
    /// <summary>A slow option is timed on as many of the spectra as it labels in this time.</summary>
    private const double SecondsForEach = 3;

    public override void Run()
    {
        var library = BuiltInIons.Library;
        Spectrum[] spectra = [.. new RealisticCampaign(library, new CampaignRecipe { Count = 1000 }, 1).Spectra().Select(spectrum => spectrum.Measured)];
        using var usual = new Labeler(library);
        DomainKnowledge priors = DomainKnowledge.None;
        double labeling = Measure.Seconds(() => Array.ForEach(spectra, spectrum => usual.Label(spectrum)), runs: 2);
        Console.WriteLine(FormattableString.Invariant($"defaults: {labeling / spectra.Length * 1e6:F0} us a spectrum"));
        double learning = Measure.Seconds(runs: 1, action: () =>
        {
            var learner = new PriorLearner(library);
            foreach (var labeled in usual.LabelAll(spectra, 1))
            {
                learner.Add(labeled);
            }

            priors = new DomainKnowledge(learner.Priors(), []);
        });
        Report("the pass that learns priors", learning / labeling);

        (string Name, LabelOptions Options)[] settings =
        [
            ("ranking by parsimony", new() { Ranking = Ranking.Parsimony }),
            ("ranking by priors", new() { Ranking = Ranking.Priors, Knowledge = priors }),
            ("14 rules", new() { Knowledge = RulesExperiment.RulesOfThumb }),
            ("drift", new() { DriftCost = LabelOptions.UsualDriftCost }),
            ("Euclidean distance", new() { Distance = Distance.Euclidean }),
        ];
        foreach (var (name, options) in settings)
        {
            using var labeler = new Labeler(library, options);
            double spent = 0;
            Spectrum[] some = [.. spectra.TakeWhile(spectrum => (spent += Measure.Once(() => labeler.Label(spectrum))) < SecondsForEach).DefaultIfEmpty(spectra[0])];
            double Time(Labeler timed) => Measure.Once(() => Array.ForEach(some, spectrum => timed.Label(spectrum)));
            Report(name, Time(labeler) / Math.Min(Time(usual), Time(usual)));
        }

        var gaps = new RealisticCampaign(library, new CampaignRecipe { Withheld = ["Pb+", "Ba+", "Zn+", "Na2Cl+", "NaCl2-"] }, 1).Known;
        Report("discover, five ions withheld", Measure.Seconds(() => IonDiscovery.Find(gaps, spectra, new DiscoveryOptions { Threads = 1 }), runs: 1) / labeling);
    }

    private static void Report(string what, double ratio) => Console.WriteLine(FormattableString.Invariant($"{what}: {ratio:F1} times as long"));
}
