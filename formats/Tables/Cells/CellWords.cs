using System.Buffers;

namespace Labeling.Formats;

/// <summary>Cells that stand for something else than a measurement.</summary>
internal static class CellWords
{
    private const int LongestSummary = 20;

    private static readonly SearchValues<char> Ornaments = SearchValues.Create(" .:_-()");

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Summaries = new HashSet<string>(StringComparer.OrdinalIgnoreCase)
    {
        "total", "totals", "grandtotal", "subtotal", "sum", "sums", "all", "overall", "mean", "means", "average", "avg", "median", "min", "max", "minimum", "maximum", "count",
        "sd", "std", "stdev", "stddev", "stderr", "sem", "rsd", "variance", "standarddeviation", "standarderror", "colsums", "colmeans", "rowsums", "rowmeans",
        "lod", "mdl", "detectionlimit", "error", "errors", "err", "uncertainty", "exactmass", "summe", "gesamt", "gesamtergebnis", "mittelwert", "moyenne", "somme", "25%", "50%", "75%",
    }.GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Missing = new HashSet<string>(StringComparer.OrdinalIgnoreCase)
    {
        "na", "nan", "-nan", "n/a", "#n/a", "#na", "#nv", "<na>", "n.a.", "nat", "null", "none", "missing", "<missing>", "--", "---", "-", "\u2013", "\u2014", ".", "nd", "n.d.", "bdl", "<lod", "<dl",
    }.GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether it stands in place of a number that was not measured.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) => Missing.Contains(cell);

    /// <summary>Whether it stands in place of a text. Na is sodium, and "none" may be a class.</summary>
    public static bool IsMissingText(ReadOnlySpan<char> cell) => cell is "" or "NA" or "NaN" or "nan" or "<NA>" or "NaT" or "#N/A" or "#NA" or "--" or "<missing>";

    /// <summary>Whether a row or column of this name sums up the others, as Total, Std. dev. and a pivot table's "roof Total" do.</summary>
    public static bool IsSummary(ReadOnlySpan<char> cell)
    {
        if (cell.Length < 2 || char.IsAsciiDigit(cell[^1]))
        {
            return false;
        }

        if (cell.Length > LongestSummary || cell.EndsWith(" Total"))
        {
            return cell.EndsWith(" Total");
        }

        Span<char> key = stackalloc char[LongestSummary];
        int length = 0;
        foreach (char c in cell)
        {
            key[length] = c;
            length += Ornaments.Contains(c) ? 0 : 1;
        }

        return Summaries.Contains(key[..length]);
    }

    /// <summary>Whether a name such as "Mean spectrum" hints at a summary. Its values have to confirm it.</summary>
    public static bool MentionsSummary(string name) => Heading.WordsOf(name).Exists(word => word is "total" or "subtotal" or "sum" or "mean" or "average" or "avg" or "median" or "max" or "sd" or "stdev" or "summe" or "mittelwert");

    /// <summary>Whether a name is that of another row's errors, as a_err is.</summary>
    public static bool NamesErrors(ReadOnlySpan<char> name, string? other) => name.LastIndexOfAny("_ .") is > 0 and var cut
        && (name[(cut + 1)..] is "err" or "error" or "Err" or "Error" or "unc" || (name[(cut + 1)..] is "sd" or "std" or "SD" or "stdev" && name[..cut].SequenceEqual(other)));

    public static bool IsUnitsRow(IEnumerable<string> cells) =>
        cells.All(cell => cell.Length == 0 || (cell is ['(', .., ')'] or ['[', .., ']'] && PolarityName.Of(cell) is null)
            || (cell is not ("+" or "-") && Words.Key(cell) is var key && (key is "" or "mz" || ColumnNames.Units.Contains(key))));

    /// <summary>The cells up to the last that is not empty.</summary>
    public static string[] Trimmed(string[] cells) => cells is [.., ""] ? cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)] : cells;

    /// <summary>A cell; empty if the row has no such column.</summary>
    public static string At(this string[] cells, int column) => (uint)column < (uint)cells.Length ? cells[column] : "";
}
