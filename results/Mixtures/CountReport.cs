using System.Text.Json.Nodes;
using Labeling.Decomposition;
using Labeling.Plots;

namespace Labeling.Results;

/// <summary>The evidence for the number of components, as text, a table and a plot.</summary>
internal sealed class CountReport(CountEvidence evidence)
{
    public const string TableFile = "counts.csv", PlotFile = "counts.png";

    /// <summary>Above this the held-out error of a surplus component would flatten the rest of the plot.</summary>
    private const double HighestShown = 1.5;

    public IReadOnlyList<string> Table() =>
    [
        "count  held-out error  fit error  agreement  closest pair",
        .. evidence.Trials.Select(trial =>
            $"{trial.Count,5} {trial.HeldOutError,15:F3} {trial.FitError,10:F3} {trial.Agreement,10:F2} {(trial.Count > 1 ? $"{trial.ClosestPair:F2}" : "-"),13}  {Remark(trial)}".TrimEnd()),
        "",
    ];

    public JsonArray ToJson() => JsonWords.Objects(evidence.Trials.Select(Fields));

    public void Write(MixtureFolder output)
    {
        output.WriteRows(TableFile, [.. evidence.Trials.Select(Fields)]);
        output.Draw(PlotFile, () => new Figure(
            Panel(new ChartAxis("Error / that of one component") { Min = 0 }, ("Held-out cells", trial => Math.Min(trial.HeldOutError, HighestShown)), ("Fitted cells", trial => trial.FitError)),
            Panel(new ChartAxis("Cosine") { Min = 0, Max = 1.05 }, ("Agreement between starts", trial => trial.Agreement), ("Closest pair of spectra", trial => trial.ClosestPair)))
        { Columns = 2, Title = $"Chosen number of components: {evidence.Chosen.Count}" });
    }

    private string Remark(CountTrial trial) => trial.Verdict switch
    {
        CountVerdict.Supported => trial == evidence.Chosen ? "<- chosen" : "",
        CountVerdict.NoGain => "predicts no better",
        CountVerdict.Slight => "adds next to nothing",
        CountVerdict.Copies => "splits a spectrum",
        _ => "the starts disagree",
    };

    private (string Name, JsonNode? Value)[] Fields(CountTrial trial) =>
    [
        ("components", (double)trial.Count),
        ("held_out_error", trial.HeldOutError),
        ("fit_error", trial.FitError),
        ("agreement", trial.Agreement),
        ("closest_pair", trial.ClosestPair),
        ("verdict", trial == evidence.Chosen ? "chosen" : JsonWords.Of(trial.Verdict)),
    ];

    private Chart Panel(ChartAxis measure, params (string Name, Func<CountTrial, double> Value)[] lines)
    {
        double[] counts = [.. evidence.Trials.Select(trial => (double)trial.Count)];
        return new Chart(new ChartAxis("Components") { Ticks = counts }, measure, lines.Select(line => new LineSeries(line.Name, counts, evidence.Trials.Select(line.Value)) { Markers = true }));
    }
}
