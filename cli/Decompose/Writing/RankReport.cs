using System.Text.Json.Nodes;
using Labeling.Decomposition;
using Labeling.Plots;

namespace Labeling.Cli.Decompose;

/// <summary>R2, core consistency and ELBO of a range of ranks, side by side.</summary>
internal sealed class RankReport(IReadOnlyList<RankTrial> trials)
{
    private const string TableFile = "ranks.csv", PlotFile = "ranks.png";

    public static IEnumerable<string> Files => [TableFile, PlotFile];

    public Parafac2Fit Suggested { get; } = Parafac2.Suggest(trials).Fit;

    /// <summary>How far below 0 a core consistency is means nothing.</summary>
    public static string Show(double? core) => core is null ? "-" : core < 0 ? "< 0" : $"{core:F0}";

    public IReadOnlyList<string> Table() =>
    [
        "rank   R2 (%)  core consistency          ELBO  active",
        .. trials.Select(trial => $"{trial.Fit.Components.Count,4} {trial.Fit.R2,8:F4} {Show(trial.Fit.CoreConsistency),17} {trial.Elbo,13:F1} {trial.ActiveComponents,7}"),
        "",
    ];

    public JsonArray ToJson() => new([.. trials.Select(trial => new JsonObject(Fields(trial).Select(field => KeyValuePair.Create(field.Name, (JsonNode?)field.Value))))]);

    public void Write(OutputFolder output)
    {
        output.WriteTable(TableFile, csv =>
        {
            csv.Header(Fields(trials[0]).Select(field => field.Name));
            foreach (var trial in trials)
            {
                Fields(trial).Aggregate(csv, (row, field) => row.Number(field.Value)).EndRow();
            }
        });
        output.Draw(PlotFile, () => new Figure(
            Panel(new ChartAxis("R2 (%)"), trial => trial.Fit.R2),
            Panel(new ChartAxis("Core consistency (%), cut at 0") { Min = -5, Max = 105 }, trial => Math.Max(trial.Fit.CoreConsistency ?? double.NaN, 0)),
            Panel(new ChartAxis("ELBO"), trial => trial.Elbo))
        { Columns = 3 });
    }

    private static (string Name, double? Value)[] Fields(RankTrial trial) =>
        [("components", trial.Fit.Components.Count), ("r2", trial.Fit.R2), ("core_consistency", trial.Fit.CoreConsistency), ("elbo", trial.Elbo), ("active_components", trial.ActiveComponents)];

    private Chart Panel(ChartAxis measure, Func<RankTrial, double> value)
    {
        double[] ranks = [.. trials.Select(trial => (double)trial.Fit.Components.Count)];
        return new Chart(new ChartAxis("Components") { Ticks = ranks }, measure, new LineSeries(null, ranks, trials.Select(value)) { Markers = true });
    }
}
