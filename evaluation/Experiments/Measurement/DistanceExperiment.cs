using Labeling.Engine;
using Labeling.LibraryDb;

namespace Labeling.Evaluation;

internal sealed class DistanceExperiment() : Experiment("distance", "Wrong and uncertain ions of realistic particles, under the Manhattan and the Euclidean distance.")
{
    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        var library = BuiltInIons.Library;
        var campaign = TopLabelScore.Campaign(settings, library, settings.Quick ? 10 : 500);

        // A Euclidean error is the smaller number for the same misfit, so the same slack admits more.
        (Distance Distance, double Slack)[] cases = [(Distance.Manhattan, 0.01), (Distance.Euclidean, 0.01), (Distance.Euclidean, 0.003)];
        return TopLabelScore.Report(settings, Name, Array.ConvertAll(cases, item => TopLabelScore.Of(
            settings,
            FormattableString.Invariant($"{item.Distance}, slack {item.Slack}"),
            library,
            TopLabelScore.Lean with { Distance = item.Distance, Slack = item.Slack },
            campaign)));
    }
}
