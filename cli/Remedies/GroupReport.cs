using Labeling.Common;
using Labeling.Engine;
using Labeling.Results;

namespace Labeling.Cli;

/// <summary>The shared labels of one polarity, as a table, CSV or JSON Lines.</summary>
/// <param name="polarity">Of the spectra.</param>
/// <param name="result">What was found.</param>
/// <param name="most">How many labels to list.</param>
internal sealed class GroupReport(Polarity polarity, GroupResult result, int most)
{
    public static (string Word, GroupAlgorithm Value)[] Methods =>
        [("auto", GroupAlgorithm.Auto), ("generate-and-test", GroupAlgorithm.GenerateAndTest), ("voting", GroupAlgorithm.Voting), ("label-each", GroupAlgorithm.LabelEach)];

    private string Side => ResultNames.Of(polarity);

    private string Method => Array.Find(Methods, method => method.Value == result.Algorithm).Word;

    private IEnumerable<GroupLabel> Listed => result.Labels.Take(most);

    public static Action<TextWriter, GroupReport[]> WriterFor(string? path, ResultFormat? asked) => LabelOutput.FormatOf(path, asked) switch
    {
        ResultFormat.Table => (text, reports) => Array.ForEach(reports, report => report.WriteTable(text)),
        ResultFormat.JsonLines => (text, reports) => Array.ForEach(reports, report => report.WriteJson(text)),
        ResultFormat.Csv => WriteCsv,
        _ => throw new UsageException($"the output is {path}; expected a .csv or .jsonl file"),
    };

    public void Summarise(Terminal terminal)
    {
        terminal.Note($"{Side}: {result.Labels.Count:N0} label(s) shared by at least {result.Needed:N0} of {result.Spectra:N0} spectra; {Method}, {result.Steps:N0} steps");
        if (!result.Complete)
        {
            terminal.Warn("a work limit was reached, so labels may be missing and counts too low; raise --group-work-limit and --work-limit, or choose --ions");
        }
        else if (result.Labels.Count == 0)
        {
            terminal.Note("a label gives every ion a range, so few are shared; try a lower --support, chosen --ions or coarser --thresholds");
        }
    }

    private static string TextOf(GroupLabel label) => string.Join(' ', label.Levels.Select(ion => $"{ion.Name}={ion.Level}"));

    private static void WriteCsv(TextWriter text, GroupReport[] reports)
    {
        var table = new CsvWriter(text);
        table.Header("polarity", "spectra", "complete", "count", "support", "levels");
        Array.ForEach(reports, report => report.WriteRows(table));
    }

    private double SupportOf(GroupLabel label) => (double)label.Count / result.Spectra;

    private void WriteRows(CsvWriter table)
    {
        foreach (var label in Listed)
        {
            table.Text(Side).Number(result.Spectra).Text(result.Complete ? "true" : "false").Number(label.Count).Number(SupportOf(label)).Text(TextOf(label)).EndRow();
        }
    }

    private void WriteTable(TextWriter text)
    {
        text.Write($"{result.Spectra:N0} {Side} spectra: {(result.Complete ? "" : "at least ")}{result.Labels.Count:N0} shared label(s)\n");
        text.Write(Listed.Any() ? "  spectra    share  ions above range 0\n" : "");
        foreach (var label in Listed)
        {
            text.Write($"  {label.Count,7:N0}  {SupportOf(label) * 100,5:F1} %  {(label.Levels.Count > 0 ? Terminal.Printable(TextOf(label)) : "none")}\n");
        }

        text.Write(result.Labels.Count > most ? $"  and {result.Labels.Count - most:N0} more; --max-labels all lists them\n" : "");
    }

    private void WriteJson(TextWriter text) => text.Write(JsonLine.Of(new
    {
        Polarity = Side,
        result.Spectra,
        result.Needed,
        Method,
        result.Steps,
        result.Complete,
        LabelCount = result.Labels.Count,
        Labels = Listed.Select(label => new { label.Count, Support = SupportOf(label), Levels = label.Levels.ToDictionary(ion => ion.Name, ion => ion.Level) }),
    }));
}
