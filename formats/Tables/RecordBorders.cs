using Labeling.Common;

namespace Labeling.Formats;

/// <summary>
/// Follows the rows of a long table and tells where a record begins: where its id, a further id, its time or its size changes.
/// A value that is written only on its first row, as merged cells leave it, holds for the rows below.
/// </summary>
internal sealed class RecordBorders
{
    private readonly TableReader table;
    private readonly int width;

    /// <summary>The id, which may be -1; then further ids; then times and sizes.</summary>
    private readonly int[] columns;
    private readonly string[] values;
    private readonly int idCount, sampleAt;
    private bool begun;

    /// <param name="table">The table.</param>
    /// <param name="layout">Its layout.</param>
    /// <param name="id">The column of ids, or -1.</param>
    /// <param name="description">The columns of polarity, time and size.</param>
    public RecordBorders(TableReader table, TableLayout layout, int id, RecordColumns description)
    {
        (this.table, width) = (table, layout.Headings.Length);
        string[] keys = layout.Keys;
        id = id >= 0 ? id : description.TimeIndex;

        // A name, or a column of unknown meaning, may describe single peaks.
        bool IsFurtherId(int column) => ColumnNames.IsSureId(keys[column])
            || (column < layout.AxisColumn && (column < id || ColumnNames.Id.Contains(keys[column])) && MayBeId(layout, column) && CellSample.Lasts(layout.Sample(table, column)));
        int[] further = [.. Enumerable.Range(0, width).Except([id, description.Polarity.Index, .. description.Measured, PeakNumberColumn(table, layout)]).Where(IsFurtherId)];
        columns = [id, .. further, .. description.Measured.Except([id])];
        values = [.. columns.Select(_ => "")];
        idCount = 1 + further.Length;
        int outer = ColumnNames.Find(keys, ColumnNames.Sample) is >= 0 and var named ? named : further.FirstOrDefault(column => column < id, further.Length > 0 ? id : -1);
        sampleAt = outer >= 0 && columns.Length > 1 ? Array.IndexOf(columns, outer) : -1;
    }

    /// <summary>The columns that are followed, among which -1 may be.</summary>
    public IReadOnlyList<int> Columns => columns;

    /// <summary>The current record's id; null if it has none.</summary>
    public string? Id => Text(0);

    /// <summary>The outer of several ids.</summary>
    public string? Sample => sampleAt < 0 ? null : Text(sampleAt);

    /// <summary>Equal for rows that belong together.</summary>
    public string Key => values.Length == 1 ? values[0] : string.Join('\0', values);

    /// <summary>A column with a known heading, or else one before the m/z whose values repeat from row to row as ids do; or -1.</summary>
    public static int FindId(TableReader table, TableLayout layout)
    {
        int peakNumber = PeakNumberColumn(table, layout);
        int named = ColumnNames.Find([.. layout.Keys.Select((key, column) => column == peakNumber ? "" : key)], ColumnNames.Id);
        bool IsMeasured(int column) => ColumnNames.Find([layout.Keys[column]], [.. ColumnNames.Time, .. ColumnNames.Retention, .. ColumnNames.Diameter]) >= 0;
        return named >= 0 ? named : Enumerable.Range(0, layout.AxisColumn)
            .Where(column => MayBeId(layout, column) && !IsMeasured(column) && CellSample.Repeats(layout.Sample(table, column)))
            .OrderBy(column => ColumnNames.Sample.Contains(layout.Keys[column]))
            .FirstOrDefault(ColumnNames.Find(layout.Keys, [.. ColumnNames.Melted, .. ColumnNames.Sample]));
    }

    /// <summary>Takes the current row, and says whether it begins a record.</summary>
    public bool Advance()
    {
        bool begins = !begun;
        for (int i = 0; i < columns.Length; i++)
        {
            var cell = table[columns[i]];
            if (!cell.IsEmpty && !cell.SequenceEqual(values[i]) && !IsDamaged(i))
            {
                begins |= i < idCount || values[i].Length > 0;
                values[i] = cell.ToString();
            }
            else if (begins && i >= idCount && cell.IsEmpty)
            {
                values[i] = "";
            }
        }

        begun = true;
        return begins;
    }

    private static bool MayBeId(TableLayout layout, int column) => layout.Keys[column] is var key
        && !ColumnNames.Intensity.Contains(key) && !ColumnNames.Axis.Contains(key) && !ColumnNames.MayHoldPolarity(key) && !ColumnNames.PeakDetail.Contains(key);

    /// <summary>A database's "id" that counts the rows while the particle beside it stays the same; or -1.</summary>
    private static int PeakNumberColumn(TableReader table, TableLayout layout) =>
        Array.IndexOf(layout.Keys, "id") is >= 0 and var id && CellSample.IsCounter(layout.Sample(table, id))
        && layout.Keys.Index().Any(key => ColumnNames.IsSureId(key.Item) && !ColumnNames.Sample.Contains(key.Item) && CellSample.Repeats(layout.Sample(table, key.Index))) ? id : -1;

    /// <summary>A row that breaks off inside a value, or whose cells have slipped, still spoils the record it belongs to.</summary>
    private bool IsDamaged(int i) =>
        begun && ((table.Count == columns[i] + 1 && table.Count < width && values[i].AsSpan().StartsWith(table[columns[i]])) || (i > 0 && table.Filled > width));

    private string? Text(int i) => values[i].Length > 0 ? SpreadsheetText.Restore(values[i]) : null;
}
