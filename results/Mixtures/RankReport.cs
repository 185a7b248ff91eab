using System.Text.Json.Nodes;
using Labeling.Decomposition;
using Labeling.Plots;

namespace Labeling.Results;

/// <summary>R2, core consistency and ELBO of a range of ranks, side by side.</summary>
internal sealed class RankReport(IReadOnlyList<RankTrial> trials)
{
    private const string TableFile = "ranks.csv", PlotFile = "ranks.png";

    public static IEnumerable<string> Files => [TableFile, PlotFile];

    /// <summary>How far below 0 a core consistency is means nothing.</summary>
    public static string Show(double? core) => core is null ? "-" : core < 0 ? "< 0" : $"{core:F0}";

    public IReadOnlyList<string> Table() =>
    [
        "rank   R2 (%)  core consistency          ELBO  active",
        .. trials.Select(trial => $"{trial.Fit.Components.Count,4} {trial.Fit.R2,8:F4} {Show(trial.Fit.CoreConsistency),17} {trial.Elbo,13:F1} {trial.ActiveComponents,7}"),
        "",
    ];

    public JsonArray ToJson() => JsonWords.Objects(trials.Select(Fields));

    public void Write(MixtureFolder output)
    {
        output.WriteRows(TableFile, [.. trials.Select(Fields)]);
        output.Draw(PlotFile, () => new Figure(
            Panel(new ChartAxis("R2 (%)"), trial => trial.Fit.R2),
            Panel(new ChartAxis("Core consistency (%), cut at 0") { Min = -5, Max = 105 }, trial => Math.Max(trial.Fit.CoreConsistency ?? double.NaN, 0)),
            Panel(new ChartAxis("ELBO"), trial => trial.Elbo))
        { Columns = 3 });
    }

    private static (string Name, JsonNode? Value)[] Fields(RankTrial trial) =>
    [
        ("components", (double)trial.Fit.Components.Count),
        ("r2", trial.Fit.R2),
        ("core_consistency", trial.Fit.CoreConsistency),
        ("elbo", trial.Elbo),
        ("active_components", (double)trial.ActiveComponents),
    ];

    private Chart Panel(ChartAxis measure, Func<RankTrial, double> value)
    {
        double[] ranks = [.. trials.Select(trial => (double)trial.Fit.Components.Count)];
        return new Chart(new ChartAxis("Components") { Ticks = ranks }, measure, new LineSeries(null, ranks, trials.Select(value)) { Markers = true });
    }
}
