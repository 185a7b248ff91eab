using System.Text.Encodings.Web;
using System.Text.Json;
using Labeling.Engine;
using Spectre.Console;

namespace Labeling.Cli.Library;

/// <summary>Writes what library commands show. All text is made safe for a terminal.</summary>
internal static class Printer
{
    private static readonly JsonSerializerOptions JsonStyle = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void Line(this Terminal terminal, string text = "") => terminal.Out.WriteLine(Terminal.Printable(text).TrimEnd());

    public static void Json(this Terminal terminal, object value) => terminal.Out.WriteLine(JsonSerializer.Serialize(value, JsonStyle));

    /// <summary>Aligns rows of one length in columns. A cell too long for a tidy column pushes only its own row.</summary>
    public static void Columns(this Terminal terminal, IEnumerable<string?[]> rows, string indent = "")
    {
        const int WidestColumn = 40;
        var cells = rows.Select(row => Array.ConvertAll(row, cell => Terminal.Printable(cell ?? ""))).ToList();
        int[] widths = [.. (cells.FirstOrDefault() ?? []).Select((_, column) => Math.Min(WidestColumn, cells.Max(row => row[column].GetCellWidth())))];
        foreach (string[] row in cells)
        {
            terminal.Line(indent + string.Join("  ", row.Select((cell, column) => cell + new string(' ', Math.Max(0, widths[column] - cell.GetCellWidth())))));
        }
    }

    public static string Word(Polarity? polarity) => polarity is null ? "any" : polarity == Polarity.Positive ? "positive" : "negative";

    public static string Unit(Axis axis) => axis.Unit == AxisUnit.MassToCharge ? "m/z" : "wavenumber";

    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static object AxisJson(Axis axis) => new { Unit = PositionKey(axis), axis.BinWidth };

    public static IEnumerable<object> PeaksJson(Signature signature, Axis axis) => PatternPlot.Peaks(signature, axis)
        .Select(peak => new Dictionary<string, double> { [PositionKey(axis)] = peak.Position, ["abundance"] = peak.Abundance });

    public static object EntryJson(LibraryEntry entry, Axis axis) => new
    {
        entry.Name,
        Peaks = PeaksJson(entry.Signature, axis),
        Polarity = entry.Signature.Polarity is null ? null : Word(entry.Signature.Polarity),
        entry.Formula,
        entry.Charge,
        entry.Class,
        entry.Tags,
        entry.Source,
        entry.Notes,
        entry.Enabled,
    };

    private static string PositionKey(Axis axis) => axis.Unit == AxisUnit.MassToCharge ? "mz" : "wavenumber";
}
