namespace Labeling.Formats;

/// <summary>What the first cells of a column show of its nature.</summary>
internal static class CellSample
{
    /// <summary>Whether they count up in steps of 1 from 0 or 1, as row numbers do.</summary>
    public static bool IsCounter(IReadOnlyList<string> cells) =>
        cells is [("0" or "1") and var first, ..] && cells.Index().All(cell => Numbers.Parse(cell.Item) == cell.Index + first[0] - '0');

    /// <summary>Whether some value is that of the row above, as an id in a long table is.</summary>
    public static bool Repeats(IReadOnlyList<string> cells) => cells.Zip(cells.Skip(1)).Any(pair => pair.First == pair.Second && pair.First.Length > 0);

    /// <summary>Whether a value lasts for two rows or more on average. An empty cell continues the value above it.</summary>
    public static bool Lasts(IReadOnlyList<string> cells) =>
        cells.Where(cell => cell.Length > 0).ToArray() is [_, ..] filled && 2 * (1 + filled.Zip(filled.Skip(1)).Count(pair => pair.First != pair.Second)) <= cells.Count;

    /// <summary>Whether they are numbers that rise or fall throughout, and no row numbers.</summary>
    public static bool IsAxis(IReadOnlyList<string> cells, TableReader table) =>
        cells.Count > 1 && !IsCounter(cells) && cells.All(table.IsNumber)
        && cells.Zip(cells.Skip(1), (above, below) => Nullable.Compare(table.Number(above), table.Number(below))).Distinct().ToArray() is [not 0];
}
