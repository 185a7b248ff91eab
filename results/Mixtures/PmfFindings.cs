using System.Text.Json.Nodes;
using Labeling.Decomposition;

namespace Labeling.Results;

internal sealed class PmfFindings(PmfFit fit, PmfOptions options) : Findings("pmf", [fit.Steps.Steps], fit, options.Seed)
{
    private const string Fractions = "fractions.csv", Explained = "explained_variation.csv", DailyTable = "daily.csv", DailyPlot = "daily.png";

    private readonly TimeSteps steps = fit.Steps;

    public static string[] Files => [Fractions, Explained, DailyTable, DailyPlot];

    public override IEnumerable<string> Warnings => steps.Untimed > 0 ? [.. base.Warnings, $"{steps.Untimed} spectra have no time and were left out"] : base.Warnings;

    public override IEnumerable<string> Notes => [.. base.Notes, .. OwnNotes()];

    protected override JsonObject Settings => new()
    {
        ["particles"] = steps.Particles?.Sum(count => (long)count),
        ["step_s"] = steps.Length?.TotalSeconds,
        ["fitted_intervals"] = steps.Intervals.Count,
        ["q_over_expected"] = fit.Explained.Q,
        ["explained_variation"] = JsonWords.Array(fit.Explained.Overall.SkipLast(1)),
        ["unexplained_variation"] = fit.Explained.Overall[^1],
    };

    protected override void WriteOwnFiles(MixtureFolder output, ComponentPlots plots)
    {
        var factors = fit.Components;
        double[] totals = [.. steps.Steps.Stamps.Select((_, t) => Math.Max(factors.Sum(factor => factor.Profile[t]), double.Epsilon))];
        var fractions = factors.Select(factor => (factor.Id, (IReadOnlyList<double>)[.. factor.Profile.Zip(totals, (value, total) => value / total)]));
        output.WriteColumns(Fractions, RowKeys(), steps.Particles is null ? fractions : fractions.Prepend(("particles", [.. steps.Particles.Select(count => (double)count)])));
        output.WriteColumns(Explained, [ChannelKey], factors.Select(factor => factor.Id).Append("unexplained").Zip(fit.Explained.ByChannel.Cast<IReadOnlyList<double>>()));
        if (DailyCycle.Exists(steps))
        {
            var cycles = factors.Select(factor => DailyCycle.Of(steps, factor.Profile)).ToList();
            output.WriteRows(DailyTable, [.. factors.Zip(cycles).SelectMany(factor => factor.Second.Select(hour => Fields(factor.First, hour)))]);
            output.Draw(DailyPlot, () => plots.Days(cycles));
        }
    }

    private static (string, JsonNode?)[] Fields(Component factor, DailyCycle hour) =>
    [
        ("component", factor.Id),
        ("hour", (double)hour.Hour),
        ("steps", (double)hour.Steps),
        ("mean", hour.Mean),
        ("lower_quartile", hour.LowerQuartile),
        ("median", hour.Median),
        ("upper_quartile", hour.UpperQuartile),
    ];

    private IEnumerable<string> OwnNotes()
    {
        int count = steps.Steps.Series.Count;
        yield return steps.Particles is { } particles ? $"{particles.Sum(each => (long)each)} particles in {count} steps of {ComponentPlots.InWords(steps.Length!.Value)}."
            : steps.Steps.Stamps[0].Time is null ? $"There are no times, so each of the {count} rows was taken as a step, and there are no daily cycles."
            : $"The {count} rows keep a steady pace, so each was taken as a step; if they are single particles, give --step.";
        string q = fit.Explained.Q is { } ratio ? $"; Q is {ratio:F2} of what counting would give" : "";
        yield return $"The factors explain {100 * (1 - fit.Explained.Overall[^1]):F1} % of the variation{q}.";
    }
}
