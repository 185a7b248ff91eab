namespace Labeling.Formats;

/// <summary>Says which column a table of numbers lacks to be a peak table.</summary>
internal static class TableRefusal
{
    /// <summary>Null if the text is no table of numbers at all.</summary>
    public static string? Explain(TableReader table)
    {
        string[][] rows = [.. table.Preview.Select(TableLayout.Trimmed)];
        bool IsData(string[] row) => row.Length > 1 && row.Count(table.IsNumber) is > 0 and var numbers && (table.Separator != CellSplitter.WhiteSpace || 2 * numbers >= row.Length);
        if (rows.Length == 0 || 2 * rows.Count(IsData) < rows.Length)
        {
            return null;
        }

        int width = rows.Where(IsData).CountBy(row => row.Length).MaxBy(count => count.Value).Key;
        int first = Array.FindIndex(rows, row => row.Length == width && IsData(row));
        int top = first > 0 && rows[first - 1].Length >= Math.Max(2, width - 1) ? first - 1 : first;
        top = rows.Index().Where(row => row.Item.Any(cell => ColumnNames.Axis.Contains(ColumnNames.KeyWithoutPolarity(cell)))).Select(row => row.Index).FirstOrDefault(top);
        string[] keys = Array.ConvertAll(rows[top], ColumnNames.KeyWithoutPolarity);
        bool hasAxis = ColumnNames.Find(keys, ColumnNames.Axis) >= 0, hasIntensity = ColumnNames.Find(keys, ColumnNames.Intensity) >= 0;
        string where = $"the table at line {table.LineOf(top)}", among = $"among {ColumnNames.Listed(rows[top])}";
        return (hasAxis, hasIntensity) switch
        {
            _ when rows[top].All(table.IsNumber) => $"{where} has no header to say which of its {width} columns is m/z; expected headings such as mz and intensity",
            (true, true) when keys.Count(ColumnNames.Axis.Contains) > 1 => $"{where} has several m/z columns {among}; expected one, or nothing but pairs of m/z and intensity",
            (true, true) => $"{where} has no numbers below its headings for m/z and intensity",
            (true, false) => $"{where} has no intensity column {among}; expected a heading such as intensity or area, or m/z first and then a column for each spectrum",
            (false, true) => $"{where} has no m/z column {among}; expected a heading such as mz or mass",
            _ => $"{where} has no m/z column and no intensity column {among}; expected headings such as mz and intensity, or mz23, mz39 and so on",
        };
    }
}
