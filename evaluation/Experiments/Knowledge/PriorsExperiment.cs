using Labeling.Engine;
using Labeling.Generator;
using Labeling.LibraryDb;

namespace Labeling.Evaluation;

internal sealed class PriorsExperiment() : Experiment("priors", "Wrong ions in the first label of realistic particles, ranked by error, parsimony and priors.")
{
    private static readonly double[] Noises = [0.02, 0.05, 0.15];

    /// <summary>By error, by parsimony, by learnt priors, and by the true frequencies, which show what better learning could gain.</summary>
    internal static TopLabelScore[] Compare(ExperimentSettings settings, int particles, double noise)
    {
        var library = BuiltInIons.Library;
        var campaign = TopLabelScore.Campaign(settings, library, particles, noise);
        settings.Step($"learning priors");
        var learner = new PriorLearner(library);
        foreach (var labeled in TopLabelScore.Label(settings, library, new LabelOptions { Names = false }, campaign.Select(spectrum => spectrum.Measured)))
        {
            learner.Add(labeled);
        }

        return
        [
            Ranked("error", Ranking.Error, []),
            Ranked("parsimony", Ranking.Parsimony, []),
            Ranked("learnt priors", Ranking.Priors, learner.Priors()),
            Ranked("true frequencies", Ranking.Priors, TrueFrequencies(library, campaign, particles)),
        ];

        TopLabelScore Ranked(string name, Ranking ranking, IEnumerable<KeyValuePair<string, double>> priors) => TopLabelScore.Of(
            settings,
            FormattableString.Invariant($"noise {noise}, by {name}"),
            library,
            TopLabelScore.Lean with { Ranking = ranking, Knowledge = new DomainKnowledge(priors, []) },
            campaign);
    }

    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings) => TopLabelScore.Report(
        settings, Name, settings.Quick ? Compare(settings, 150, 0.05) : [.. Noises.SelectMany(noise => Compare(settings, 1000, noise))]);

    private static Dictionary<string, double> TrueFrequencies(SignatureLibrary library, RealisticSpectrum[] campaign, int particles)
    {
        var counts = campaign.SelectMany(spectrum => spectrum.Ions).CountBy(ion => ion.Name).ToDictionary();
        return library.Signatures.ToDictionary(ion => ion.Name, ion => (counts.GetValueOrDefault(ion.Name) + 0.5) / (particles + 1));
    }
}
