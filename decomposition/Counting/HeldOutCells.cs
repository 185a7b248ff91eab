using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>
/// Deals the cells of a matrix into folds. Rows and columns fall into groups, and a fold holds one group of columns in each group of
/// rows. A fit can then leave its fold out exactly, at the cost of a few sums for each group.
/// </summary>
internal sealed class HeldOutCells
{
    public const int Folds = 4;

    /// <summary>One group more than there are folds: the last has the rows or columns that no fold holds.</summary>
    public const int Groups = Folds + 1;

    /// <summary>
    /// A column that makes up this share of its rows is never held out, nor is such a row. A compound cannot be measured without its
    /// base peak, or a burst without its only scan, and the error there would drown all other evidence.
    /// </summary>
    private const double Dominant = 0.25;

    /// <param name="sizes">What each cell weighs in the fit, 0 or more: its count, or its square for least squares.</param>
    /// <param name="random">Deals. Neighbouring rows go to different groups, and so do the strongest columns.</param>
    public HeldOutCells(SparseRows sizes, SeededRandom random)
    {
        double[] columnSums = sizes.ColumnSums(), rowSums = sizes.RowSums(), ofRows = new double[sizes.Width], ofColumns = new double[sizes.Count];
        foreach (var (row, column, size) in sizes.Cells())
        {
            double product = size / columnSums[column] * (size / rowSums[row]);
            ofRows[column] += product;
            ofColumns[row] += product;
        }

        // Among few rows each makes up much of its columns, so it must also stand out from the others.
        double dominantRow = Math.Max(Dominant, 3.0 / sizes.Count);
        RowGroups = Deal(sizes.Count, Enumerable.Range(0, sizes.Count).Where(row => ofColumns[row] <= dominantRow), random);
        ColumnGroups = Deal(sizes.Width, Enumerable.Range(0, sizes.Width).Where(column => ofRows[column] <= Dominant).OrderByDescending(column => columnSums[column]), random);
        CanJudge = RowGroups.Where((group, row) => group < Folds && rowSums[row] > 0).Count() >= 3
            && ColumnGroups.Where((group, column) => group < Folds && columnSums[column] > 0).Count() >= Folds;
    }

    /// <summary>Whether enough is held out to tell one count from another.</summary>
    public bool CanJudge { get; }

    public int[] RowGroups { get; }

    public int[] ColumnGroups { get; }

    /// <summary>The group on the other side that a fold holds out for a group of rows or columns; -1 for none.</summary>
    public static int Hidden(int? fold, int group) => fold is { } held && group < Folds ? (held + Folds - group) % Folds : -1;

    /// <summary>A group for each of so many items. Every run of <see cref="Folds"/> items in <paramref name="order"/> has each fold once; the others are kept.</summary>
    public static int[] Deal(int count, IEnumerable<int> order, SeededRandom random)
    {
        int[] groups = [.. Enumerable.Repeat(Folds, count)], hand = [.. Enumerable.Range(0, Folds)];
        foreach (var (place, item) in order.Index())
        {
            if (place % Folds == 0)
            {
                random.Shuffle<int>(hand);
            }

            groups[item] = hand[place % Folds];
        }

        return groups;
    }
}
