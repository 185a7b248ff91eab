using Labeling.Engine;
using static Labeling.Formats.TableLayout;

namespace Labeling.Formats;

/// <summary>The layout of a table whose columns have no known headings, and so are known by their number.</summary>
internal static class BareTable
{
    /// <summary>How far a relative intensity may be off through rounding, as a share of the largest.</summary>
    private const double Rounding = 0.01;

    public static TableLayout? Find(TableReader table)
    {
        string[][] rows = [.. table.Preview.Select(Trimmed)];
        return OfPairs(table, rows) ?? OfTriples(table, rows);
    }

    private static bool Mostly(string[][] rows, int first, Func<string[], bool> fits) => first >= 0 && 2 * rows.Skip(first).Count(fits) >= rows.Length - first;

    private static TableLayout Layout(int firstRow, params string[] headings)
    {
        int axis = Array.IndexOf(headings, "m/z");
        return new TableLayout(TableShape.Long, firstRow, headings) { Peaks = [new PeakColumns(axis, axis + 1, AxisUnit.MassToCharge)] };
    }

    /// <summary>Two columns are m/z and intensity, unless they are headed as something else.</summary>
    private static TableLayout? OfPairs(TableReader table, string[][] rows)
    {
        // A row with one bad cell is data too: taking it for a title would drop a peak in silence.
        int first = Array.FindIndex(rows, row => row.Length == 2 && (table.IsNumber(row[0]) || (row[0] is [>= '0' and <= '9', ..] && table.IsNumber(row[1]))));
        if (!Mostly(rows, first, row => row.Length == 2 && table.IsNumber(row[0])) || !rows.Any(row => row.Length == 2 && row.All(table.IsNumber)))
        {
            return null;
        }

        if (rows is [["0", "1"], [var mass, _], ..] && table.Number(mass) > 1)
        {
            return Layout(1, "m/z", "intensity").WithDoubt("0 and 1 are taken for the numbers that pandas gives to columns, and these as m/z and intensity");
        }

        var layout = Layout(first, "m/z", "intensity");
        int header = first - (first > 1 && rows[first - 2].Length == 2 && IsUnitsRow(rows[first - 1]) ? 2 : 1);
        if (header < 0 || rows[header] is not [var left and not [.., ':' or '='], var right] || table.IsNumber(right) || PolarityOfTitle(rows[header]) is not null)
        {
            return layout;
        }

        string x = ColumnNames.KeyOf(left), y = ColumnNames.KeyOf(right);
        if (WideHeader.SaysMz(left) || x is "x" or "x1" or "v1" or "var1" or "a" or "column1" or "m" or "me" or "da" or "th" or "u")
        {
            return layout;
        }

        // Two words between blanks may as well be a title.
        bool isOther = ColumnNames.IsNoAxis(x) || ColumnNames.Axis.Contains(y) || (ColumnNames.IsNoAxis(y) && !ColumnNames.Id.Contains(y));
        return isOther || (table.Separator != CellSplitter.WhiteSpace && x.Length > 0) ? null
            : layout.WithDoubt($"the columns below {Excerpt.Of($"{left} {right}".Trim())} are taken as m/z and intensity; to confirm it, head them mz and intensity");
    }

    /// <summary>Three are id, m/z and intensity if the first cannot be an m/z; or else m/z, intensity and the same on another scale.</summary>
    private static TableLayout? OfTriples(TableReader table, string[][] rows)
    {
        if (rows is not [[{ Length: > 0 } first, var second, _], ..] || !table.IsNumber(second) || !Mostly(rows, 0, row => row.Length == 3 && row.Skip(1).All(table.IsNumber)))
        {
            return null;
        }

        bool idsRepeat = CellSample.Repeats([.. rows.Select(row => row[0])]);
        return idsRepeat || rows is [_] && !table.IsNumber(first) ? Layout(0, "id", "m/z", "intensity")
            : !table.IsNumber(first) ? Layout(0, "id", "m/z", "intensity").WithDoubt("the first column is taken as ids of spectra; if it names peaks, head the columns ion, mz and intensity")
            : AreProportional(table, rows) ? Layout(0, "m/z", "intensity", "relative intensity")
            : null;
    }

    private static bool AreProportional(TableReader table, string[][] rows)
    {
        (double? Absolute, double? Relative)[] values = [.. rows.Where(row => row.Length == 3).Select(row => (table.Number(row[1]), table.Number(row[2])))];
        var (absolute, relative) = values.MaxBy(value => value.Absolute);
        return values.Length > 1 && absolute > 0 && relative > 0
            && !values.Any(value => Math.Abs((value.Absolute / absolute - value.Relative / relative) ?? 0) > Rounding);
    }
}
