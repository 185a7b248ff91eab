using Labeling.Engine;
using Labeling.LibraryDb;

namespace Labeling.Evaluation;

internal sealed class RulesExperiment() : Experiment("rules", "Wrong and uncertain ions of realistic particles, with and without rules of thumb.")
{
    /// <summary>What a chemist might write down. The generator does not know these, and like real particles its own break them at times.</summary>
    internal static DomainKnowledge RulesOfThumb { get; } = new([], Array.ConvertAll(
        [
            "K2Cl+ needs K+", "Na2Cl+ needs Na+", "CaO+ needs Ca+", "CaOH+ needs Ca+", "V+ needs VO+", "VO+ needs V+", "TiO+ needs Ti+",
            "C3H3+ needs C2H3+", "C4H3+ needs C2H3+", "C3H4+ needs C3H3+", "C4H8+ needs C4H7+", "C2+ needs C3+", "NaCl2- needs Cl-", "SiO2- needs SiO3-",
        ],
        IonRule.Parse));

    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        var library = BuiltInIons.Library;
        var campaign = TopLabelScore.Campaign(settings, library, settings.Quick ? 15 : 500);
        return TopLabelScore.Report(settings, Name,
        [
            TopLabelScore.Of(settings, "no rules", library, TopLabelScore.Lean, campaign),
            TopLabelScore.Of(settings, $"{RulesOfThumb.Rules.Count} rules", library, TopLabelScore.Lean with { Knowledge = RulesOfThumb }, campaign),
        ]);
    }
}
