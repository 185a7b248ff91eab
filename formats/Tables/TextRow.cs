namespace Labeling.Formats;

/// <summary>A row of a <see cref="TextTable"/>.</summary>
internal sealed class TextRow
{
    private readonly TableReader table;

    internal TextRow(TableReader table)
    {
        this.table = table;
        Line = table.Line;
        Cells = [.. Enumerable.Range(0, table.Count).Select(table.Text)];
    }

    /// <summary>The line on which it begins, from 1.</summary>
    public long Line { get; }

    /// <summary>The cells, trimmed and unquoted.</summary>
    public IReadOnlyList<string> Cells { get; }

    /// <summary>A cell as a finite number, read with the table's decimal mark; null if it is none or does not exist.</summary>
    public double? Number(int column) => table.Number(Cells.ElementAtOrDefault(column));
}
