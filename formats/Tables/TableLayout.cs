using Labeling.Engine;

namespace Labeling.Formats;

internal enum TableShape
{
    /// <summary>A row for each peak.</summary>
    Long,

    /// <summary>A row for each spectrum, a column for each m/z.</summary>
    Wide,

    /// <summary>A column for each spectrum, to the right of its axis.</summary>
    Columns,
}

/// <summary>Where a table of peaks keeps what. It is worked out from the first rows.</summary>
/// <param name="Shape">How peaks are arranged.</param>
/// <param name="FirstRow">The first row of data, as an index into the preview.</param>
/// <param name="Headings">One for each column of the data.</param>
internal sealed record TableLayout(TableShape Shape, int FirstRow, string[] Headings)
{
    public string[] Keys { get; } = Array.ConvertAll(Headings, ColumnNames.KeyWithoutPolarity);

    /// <summary>The columns that hold peaks; none in the wide shape.</summary>
    public IReadOnlyList<PeakColumns> Peaks { get; init; } = [];

    /// <summary>The row of units below the header, if there is one.</summary>
    public string[] Units { get; init; } = [];

    /// <summary>What a title or the sheet's name states for the whole table.</summary>
    public Polarity? Polarity { get; init; }

    /// <summary>What had to be assumed, for warnings.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    public int AxisColumn => Peaks is [var first, ..] ? first.Position : ColumnNames.Find(Keys, ColumnNames.Axis);

    public AxisUnit Unit => Peaks is [var first, ..] ? first.Unit : AxisUnit.MassToCharge;

    public static TableLayout? FromHeader(TableReader table) => WithTitlePolarity(HeaderSearch.Find(table), table);

    public static TableLayout? WithoutHeader(TableReader table) => WithTitlePolarity(BareTable.Find(table), table);

    /// <summary>Columns of numbers over any axis. The row above the first number is the header, if it is as long.</summary>
    public static TableLayout? OfNumbers(TableReader table)
    {
        string[][] rows = [.. table.Preview.Select(Trimmed)];
        int first = Array.FindIndex(rows, row => row.Length > 1 && table.Number(row[0]) is not null);
        int header = first - (first > 1 && IsUnitsRow(rows[first - 1]) ? 2 : 1);
        return first < 0 ? null : new TableLayout(
            TableShape.Columns, first, header >= 0 && rows[header].Length >= rows[first].Length ? rows[header] : [.. rows[first].Select(_ => "")]);
    }

    /// <summary>Whether a row that begins with this cell holds a spreadsheet's sums and no data.</summary>
    public static bool IsTotal(ReadOnlySpan<char> cell) => cell is ['t' or 'T' or 's' or 'S' or 'g' or 'G', ..] and { Length: < 13 } && Words.Key(cell) is "total" or "totals" or "sum" or "grandtotal";

    public static string[] Trimmed(string[] cells) => cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];

    public static bool IsUnitsRow(string[] cells) =>
        cells.All(cell => cell.Length == 0 || cell is ['(', .., ')'] or ['[', .., ']'] || Words.Key(cell) is
            "" or "unit" or "units" or "da" or "th" or "u" or "amu" or "mz" or "au" or "counts" or "cps" or "s" or "min" or "mv" or "um" or "µm" or "nm" or "cm1" or "1cm");

    /// <summary>A line such as "Polarity: negative" or "Negative ions", or Xcalibur's scan filter "FTMS - p ESI".</summary>
    public static Polarity? PolarityOfTitle(string[] cells)
    {
        string title = string.Join(' ', cells).Trim();
        if (title.Split(' ', 4) is [[.., 'M', 'S'], ("+" or "-") and var sign, "p" or "c", _])
        {
            return PolarityWords.Parse(sign);
        }

        return PolarityName.Of(title) is { } name && Words.Key(name.Rest) is var key
            && ((key.Length == 0 && !name.IsSign) || ColumnNames.Polarity.Contains(key) || key is "ionizationmode" or "ionisationmode") ? name.Polarity : null;
    }

    /// <summary>A column's cells in the first rows of data.</summary>
    public string[] Sample(TableReader table, int column) => [.. table.Preview.Skip(FirstRow).Select(row => row.ElementAtOrDefault(column) ?? "")];

    public TableLayout WithDoubt(string? doubt) => doubt is null ? this : this with { Doubts = [.. Doubts, doubt] };

    /// <summary>What is wrong with the length of the current row, if anything.</summary>
    public string? CheckLength(TableReader table, int needed) =>
        table.Count < needed ? $"the row is cut off after {table.Count} of {Headings.Length} cells"
        : table.Filled > Headings.Length ? $"the row has {table.Filled} cells; expected {Headings.Length}"
        : null;

    private static TableLayout? WithTitlePolarity(TableLayout? layout, TableReader table) => layout is null ? null : layout with
    {
        Polarity = table.Preview.Take(layout.FirstRow).Concat(table.Comments.Select(comment => new[] { comment }))
            .Select(PolarityOfTitle).Distinct().OfType<Polarity>().ToArray() is [var only] ? only : null,
    };
}
