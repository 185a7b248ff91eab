using Labeling.Formats;

namespace Labeling.Cli.Decompose;

/// <summary>A text table with a row for each spectrum whose columns are not m/z by their headings, so that only a decomposition can use it.</summary>
/// <param name="Wavenumbers">The header's numbers; null if there is no header.</param>
/// <param name="Ids">A name for each row.</param>
/// <param name="Rows">The values, which may be negative.</param>
internal sealed record RowTable(double[]? Wavenumbers, List<string> Ids, List<double[]> Rows)
{
    /// <summary>Narrower tables are lists of peaks.</summary>
    private const int FewestChannels = 8;

    /// <summary>The table, or null if the file is laid out in another way.</summary>
    /// <param name="path">The file.</param>
    /// <param name="infrared">Whether plain numbers in a header may be wavenumbers.</param>
    /// <param name="cancellation">Stops reading.</param>
    public static RowTable? TryRead(string path, bool infrared, CancellationToken cancellation)
    {
        using var file = InputFile.Open(path, cancellation);
        var table = file.IsText ? file.OpenTable() : null;
        if (table?.Preview is not [{ Length: >= FewestChannels } header, ..])
        {
            return null;
        }

        header = TableLayout.Trimmed(header);
        int first = Array.FindLastIndex(header, cell => !table.IsNumber(cell)) + 1;
        double[] numbers = [.. header[first..].Select(cell => table.Number(cell)!.Value)];
        if (numbers.Length < FewestChannels)
        {
            return null;
        }

        if (infrared && AreWavenumbers(numbers) && !HeadsAxis(table))
        {
            table.StartAt(1);
            return ReadRows(table, numbers, first, header.Length);
        }

        return first == 0 && !IsAxis(numbers) && ReadRows(table, null, 0, header.Length) is var bare && !IsAxis([.. bare.Rows.Select(row => row[0])]) ? bare : null;
    }

    /// <summary>Whether values rise or fall nearly throughout. An axis with a few faults is still one, and is refused as such later.</summary>
    public static bool IsAxis(IReadOnlyList<double> values) =>
        values.Count >= 4 && Math.Abs(values.Zip(values.Skip(1), (before, after) => after.CompareTo(before)).Sum()) > 0.8 * (values.Count - 1);

    /// <summary>An even grid that reaches the infrared. Steps of 1 from a low start are unit masses.</summary>
    private static bool AreWavenumbers(double[] numbers)
    {
        double step = (numbers[^1] - numbers[0]) / (numbers.Length - 1);
        int even = numbers.Zip(numbers.Skip(1)).Count(pair => Math.Abs(pair.Second - pair.First - step) < Math.Abs(step) / 2);
        return even > 0.8 * numbers.Length && numbers.Max() >= 400 && numbers.Min() >= (step == 1 ? 200 : 0);
    }

    /// <summary>Whether the corner says that the header holds m/z, or that the axis runs down the first column.</summary>
    private static bool HeadsAxis(TableReader table) => ColumnNames.UnitOf(ColumnNames.KeyOf(table.Preview[0][0])) is { } unit
        && (unit == Engine.AxisUnit.MassToCharge || CellSample.IsAxis([.. table.Preview.Skip(1).Select(row => row[0])], table));

    private static RowTable ReadRows(TableReader table, double[]? wavenumbers, int first, int width)
    {
        var result = new RowTable(wavenumbers, [], []);
        while (table.Next())
        {
            if (table.Filled != width)
            {
                throw table.Error($"the row has {table.Filled} cells; expected {width}");
            }

            result.Ids.Add(first > 0 && !table[0].IsEmpty ? table.Text(0) : $"{result.Rows.Count + 1}");
            result.Rows.Add([.. Enumerable.Range(first, width - first).Select(column => table.TryNumber(column, out double value)
                ? value
                : throw table.Error($"column {column + 1} has {Excerpt.Of(table[column])}; expected a number"))]);
        }

        return result;
    }
}
