using Labeling.Engine;

namespace Labeling.Formats;

internal enum TableShape
{
    /// <summary>A row for each peak.</summary>
    Long,

    /// <summary>A row for each spectrum, a column for each m/z.</summary>
    Wide,

    /// <summary>The axis in the first column, then a column for each spectrum.</summary>
    Columns,
}

/// <summary>Where a table of peaks keeps what. It is worked out from the first rows.</summary>
/// <param name="Shape">How peaks are arranged.</param>
/// <param name="FirstRow">The first row of data, as an index into the preview.</param>
/// <param name="Headings">One for each column of the data.</param>
internal sealed record TableLayout(TableShape Shape, int FirstRow, string[] Headings)
{
    private const int RowsCompared = 10;

    public string[] Keys { get; } = Array.ConvertAll(Headings, ColumnNames.KeyOf);

    public int AxisColumn => ColumnNames.Find(Keys, [.. ColumnNames.Mass, .. ColumnNames.Wavenumber]);

    public AxisUnit Unit => Shape == TableShape.Wide ? AxisUnit.MassToCharge : ColumnNames.UnitOf(Keys[AxisColumn])!.Value;

    public static TableLayout? FromHeader(TableReader table)
    {
        for (int i = 0; i < table.Preview.Count; i++)
        {
            string[] headings = Trimmed(table.Preview[i]);
            if (ShapeOf(headings, table, i) is { } shape)
            {
                int first = i + (i + 1 < table.Preview.Count && IsUnitsRow(table.Preview[i + 1]) ? 2 : 1);
                return new TableLayout(shape, first, HasRowNames(table, first, headings) ? ["", .. headings] : headings);
            }

            if (headings.Length > 1 && headings.All(table.IsNumber))
            {
                break;
            }
        }

        return null;
    }

    /// <summary>Two columns are m/z and intensity, below any title. Three are id, m/z and intensity if the first cannot be an m/z.</summary>
    public static TableLayout? WithoutHeader(TableReader table)
    {
        string[][] rows = [.. table.Preview.Select(Trimmed)];
        bool AreNumbers(IEnumerable<string> cells) => cells.All(table.IsNumber);
        bool Mostly(int first, Func<string[], bool> fits) => first >= 0 && 2 * rows.Skip(first).Count(fits) >= rows.Length - first;

        // A row with one bad cell is data too: taking it for a title would drop a peak in silence.
        int firstPair = Array.FindIndex(rows, row => row.Length == 2 && (AreNumbers(row[..1]) || (row[0] is [>= '0' and <= '9', ..] && AreNumbers(row[1..]))));
        if (Mostly(firstPair, row => row.Length == 2 && AreNumbers(row[..1])) && rows.Any(row => row.Length == 2 && AreNumbers(row)))
        {
            return new TableLayout(TableShape.Long, firstPair, ["m/z", "intensity"]);
        }

        int firstTriple = Array.FindIndex(rows, row => row.Length == 3 && AreNumbers(row[1..2]));
        bool idsRepeat = firstTriple >= 0 && rows.Skip(firstTriple).Zip(rows.Skip(firstTriple + 1)).Any(pair => pair.First[0] == pair.Second[0]);
        return firstTriple == 0 && Mostly(0, row => row.Length == 3 && AreNumbers(row[1..])) && (idsRepeat || !AreNumbers(rows[0][..1]))
            ? new TableLayout(TableShape.Long, 0, ["id", "m/z", "intensity"])
            : null;
    }

    /// <summary>Columns of numbers over any axis. The row above the first number is the header, if it is as long.</summary>
    public static TableLayout? OfNumbers(TableReader table)
    {
        string[][] rows = [.. table.Preview.Select(Trimmed)];
        int first = Array.FindIndex(rows, row => row.Length > 1 && table.Number(row[0]) is not null);
        int header = first - (first > 1 && IsUnitsRow(rows[first - 1]) ? 2 : 1);
        return first < 0 ? null : new TableLayout(
            TableShape.Columns, first, header >= 0 && rows[header].Length >= rows[first].Length ? rows[header] : [.. rows[first].Select(_ => "")]);
    }

    /// <summary>What is wrong with the length of the current row, if anything.</summary>
    public string? CheckLength(TableReader table, int needed) =>
        table.Count < needed ? $"the row is cut off after {table.Count} of {Headings.Length} cells"
        : table.Filled > Headings.Length ? $"the row has {table.Filled} cells; expected {Headings.Length}"
        : null;

    /// <summary>Whether a row that begins with this cell holds a spreadsheet's sums and no data.</summary>
    public static bool IsTotal(ReadOnlySpan<char> cell) => cell is ['t' or 'T' or 's' or 'S' or 'g' or 'G', ..] and { Length: < 13 } && Words.Key(cell) is "total" or "totals" or "sum" or "grandtotal";

    private static string[] Trimmed(string[] cells) => cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];

    private static TableShape? ShapeOf(string[] headings, TableReader table, int row)
    {
        var layout = new TableLayout(TableShape.Long, 0, headings);
        string[][] below = [.. table.Preview.Skip(row + 1).Where(cells => !IsUnitsRow(cells)).Take(RowsCompared)];
        if (layout.AxisColumn >= 0 && headings.Length > 1)
        {
            if (layout.HeadsLongTable(table, row, below))
            {
                return TableShape.Long;
            }

            if (layout.AxisColumn == 0 && below is [var first, ..] && table.Number(first[0]) is not null && Trimmed(first).Length <= headings.Length)
            {
                return TableShape.Columns;
            }
        }

        return HeadsWideTable(layout, table, row, below) ? TableShape.Wide : null;
    }

    /// <summary>Plain numbers could as well be a row of data, so they need more to show that they are m/z than mz23 does.</summary>
    private static bool HeadsWideTable(TableLayout layout, TableReader table, int row, string[][] below)
    {
        string[] headings = layout.Headings;
        double[] masses = [.. headings.Select(heading => ColumnNames.MassOf(heading, table)).OfType<double>()];
        if (masses.Length < 2 || 2 * below.Count(cells => 2 * cells.Count(cell => cell.Length == 0 || table.IsNumber(cell)) >= masses.Length) < below.Length)
        {
            return false;
        }

        bool spelledOut = masses.Length - headings.Count(table.IsNumber) >= 2;
        bool named = ColumnNames.Find(layout.Keys, [.. ColumnNames.Id, .. ColumnNames.Time, .. ColumnNames.Retention]) >= 0 && masses.Distinct().Count() == masses.Length;
        bool rising = masses.Zip(masses.Skip(1)).All(pair => pair.First < pair.Second);
        bool firstFullRow = table.Preview.Take(row).All(cells => Trimmed(cells).Length < headings.Length - 1 || Trimmed(cells).Length == 1);
        bool aligned = below.Length == 0 || below.Any(cells => cells.Length >= headings.Length && Trimmed(cells).Length <= headings.Length + 1);
        return spelledOut || (named && (aligned || row == 0)) || (aligned && firstFullRow && (headings[0].Length == 0 || (rising && masses.Length >= 4)));
    }

    private static bool IsUnitsRow(string[] cells) =>
        cells.All(cell => cell.Length == 0 || cell is ['(', .., ')'] or ['[', .., ']'] || Words.Key(cell) is
            "" or "unit" or "units" or "da" or "th" or "u" or "amu" or "mz" or "au" or "counts" or "cps" or "s" or "min" or "mv" or "um" or "µm" or "nm" or "cm1" or "1cm");

    /// <summary>R writes row names without a heading. With commas, a cell too many is more likely a decimal comma.</summary>
    private static bool HasRowNames(TableReader table, int first, string[] headings) =>
        table.Separator is not (',' or '\0')
        && 2 * table.Preview.Skip(first).Count(cells => Trimmed(cells).Length == headings.Length + 1) > table.Preview.Count - first
        && table.Preview.Skip(first).DistinctBy(cells => cells[0]).Count() == table.Preview.Count - first;

    /// <summary>A title or a sentence may mention mass and intensity too, so the rows below have to bear the header out.</summary>
    private bool HeadsLongTable(TableReader table, int row, string[][] below)
    {
        int axis = AxisColumn, intensity = ColumnNames.Find(Keys, ColumnNames.Intensity);
        bool aboveHeader = below is [var next, ..] && !next.Any(table.IsNumber) && next.Any(cell => ColumnNames.UnitOf(ColumnNames.KeyOf(cell)) is not null);
        bool aboveData = 2 * below.Count(cells => cells.Length > intensity && cells.Skip(axis).Take(2).Any(table.IsNumber)) >= below.Length;
        bool isNoSentence = Headings.Length <= 3 || (row == 0 && table.Separator != CellSplitter.WhiteSpace);
        return HasIntensityColumn() && !aboveHeader && (aboveData || isNoSentence);
    }

    /// <summary>Beside a lone axis, "Intensity (A)" and "Intensity (B)" are two spectra, and I or Y further right is an element.</summary>
    private bool HasIntensityColumn() => ColumnNames.Find(Keys, ColumnNames.Intensity) is >= 0 and var column
        && (AxisColumn != 0 || ColumnNames.Find(Keys, ColumnNames.Id) >= 0 || (Keys.Count(key => key == Keys[column]) == 1 && (column == 1 || Keys[column].Length > 1)));
}
