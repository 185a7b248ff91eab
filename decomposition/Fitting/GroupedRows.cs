using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>A dense matrix cut into the row groups of <see cref="HeldOutCells"/>, so that the fits of all folds can share it.</summary>
internal sealed class GroupedRows
{
    /// <param name="series">The rows.</param>
    /// <param name="unit">What they are divided by.</param>
    /// <param name="random">Deals the folds.</param>
    public GroupedRows(SpectrumSeries series, double unit, SeededRandom random)
        : this(series, unit, new HeldOutCells(series.Entries.Map((_, _, value) => Math.Pow(value / unit, 2)), random))
    {
    }

    public GroupedRows(SpectrumSeries series, double unit, HeldOutCells cells)
    {
        (Count, Width, Cells) = (series.Count, series.Axis.Count, cells);
        Members = [.. Enumerable.Range(0, HeldOutCells.Groups).Select(group => Enumerable.Range(0, Count).Where(row => Cells.RowGroups[row] == group).ToArray())];
        Parts = Array.ConvertAll(Members, members => new Matrix(members.Length, Width));
        int[] places = [.. Cells.RowGroups.Select((group, row) => Array.BinarySearch(Members[group], row))];
        foreach (var (row, column, value) in series.Entries.Cells())
        {
            Parts[Cells.RowGroups[row]][places[row], column] = value / unit;
        }

        Gaps = [.. series.Gaps.Select(gap => (Cells.RowGroups[gap.Row], places[gap.Row], gap.Column))];
    }

    public int Count { get; }

    public int Width { get; }

    public HeldOutCells Cells { get; }

    /// <summary>The rows of each group.</summary>
    public int[][] Members { get; }

    /// <summary>Their values.</summary>
    public Matrix[] Parts { get; }

    public (int Group, int Place, int Column)[] Gaps { get; }
}
