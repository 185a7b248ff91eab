using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>A table of numbers whose first column is an axis and whose other columns are spectra or profiles over it.</summary>
public sealed class ColumnTable
{
    private ColumnTable(string[] headings, List<double>[] columns)
    {
        AxisName = headings[0];
        Positions = columns[0].AsReadOnly();
        Names = [.. headings.Index().Skip(1).Select(heading => heading.Item.Length > 0 ? SpreadsheetText.Restore(heading.Item) : Numbers.Format(heading.Index))];
        Columns = [.. columns.Skip(1).Select(column => column.AsReadOnly())];
    }

    /// <summary>The heading of the first column; empty if the table has no header.</summary>
    public string AxisName { get; }

    /// <summary>What the axis measures, if its heading says so.</summary>
    public AxisUnit? Unit => ColumnNames.UnitOf(ColumnNames.KeyOf(AxisName));

    /// <summary>The first column, in the file's order.</summary>
    public IReadOnlyList<double> Positions { get; }

    /// <summary>The headings of the other columns; their numbers from 1 where there are none.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The other columns, each as long as <see cref="Positions"/>. Values may be negative.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Columns { get; }

    /// <summary>Reads a delimited text, whatever its separator, decimal mark and encoding. Titles above the header are passed over.</summary>
    /// <exception cref="InputException">There is no such table, or a cell is not a number.</exception>
    public static ColumnTable Read(string path, ReadOptions? options = null)
    {
        const string Expected = "expected a table of numbers with the axis in its first column";
        using var file = InputFile.Open(path, options?.Cancellation ?? default);
        var table = file.IsText ? file.OpenTable(options?.OnWarning) : throw file.Error(null, $"there is no text; {Expected}");
        string[][] rows = [.. table.Preview.Select(CellWords.Trimmed)];
        int named = Array.FindIndex(rows, row => row.Length > 1 && ColumnNames.UnitOf(ColumnNames.KeyOf(row[0])) is not null);
        int first = named >= 0 ? named + (named + 1 < rows.Length && CellWords.IsUnitsRow(rows[named + 1]) ? 2 : 1) : Array.FindIndex(rows, row => row.Length > 1 && table.IsNumber(row[0]));
        if (first < 0)
        {
            throw file.Error(null, $"no row begins with a number; {Expected}");
        }

        int header = named >= 0 ? named : first - (first > 1 && CellWords.IsUnitsRow(rows[first - 1]) ? 2 : 1);
        string[] headings = named >= 0 || (header >= 0 && rows[header].Length >= rows[first].Length) ? rows[header] : [.. rows[first].Select(_ => "")];
        int[] used = [.. Enumerable.Range(0, headings.Length).Where(column => column == 0 || headings[column].Length > 0 || rows.Skip(first).Any(row => row.At(column).Length > 0))];
        var columns = Array.ConvertAll(used, _ => new List<double>());
        for (table.StartAt(first); table.Next();)
        {
            if (table.Filled > headings.Length || (long)columns[0].Count * headings.Length > Limits.ArrayValues)
            {
                throw table.Error(table.Filled > headings.Length ? $"the row has {table.Filled} cells; expected {headings.Length}" : $"the table has more than {Limits.ArrayValues} values, which is the limit");
            }

            for (int i = 0; i < used.Length && !CellWords.IsSummary(table[0]); i++)
            {
                columns[i].Add(table.Number(table[used[i]]) ?? throw table.Error($"column {Excerpt.Of(headings[used[i]])} has {Excerpt.Of(table[used[i]])}; expected a number"));
            }
        }

        return new ColumnTable([.. used.Select(column => headings[column])], columns);
    }
}
