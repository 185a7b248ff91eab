namespace Labeling.Engine;

/// <summary>The best point of a box. It lives in the block's arena.</summary>
internal unsafe class Fit
{
    private int columns;

    public double Cost { get; set; }

    /// <summary>The quantity of each column.</summary>
    public Span<double> Point => new(Solution, columns);

    /// <summary>
    /// A dual bound: within the box, moving column j to v costs at least Slopes[j] * (v - Point[j]) more. All 0 is always valid.
    /// </summary>
    public Span<double> Slopes => new(SlopeValues, columns);

    /// <summary>Where <see cref="Point"/> lies.</summary>
    public double* Solution { get; private set; }

    /// <summary>Where <see cref="Slopes"/> lie.</summary>
    public double* SlopeValues { get; private set; }

    /// <summary>Makes room for a block's columns.</summary>
    public virtual void Reserve(Block shape) => Place(shape.Arena.Take<double>(shape.ColumnCount), shape.Arena.Take<double>(shape.ColumnCount), shape.ColumnCount);

    /// <summary>Takes the first columns of another fit, and its cost.</summary>
    /// <param name="other">A fit of the same block, or of one with further columns.</param>
    /// <param name="withSlopes">Whether its dual bound holds here too.</param>
    public void Take(Fit other, bool withSlopes)
    {
        Cost = other.Cost;
        for (int j = 0; j < columns; j++)
        {
            (Solution[j], SlopeValues[j]) = (other.Solution[j], withSlopes ? other.SlopeValues[j] : 0);
        }
    }

    /// <summary>Whether the dual bound shows that no point with the column at or beyond <paramref name="edge"/> meets the limit.</summary>
    public bool Refutes(int column, double edge, double limit) => Cost + Slopes[column] * (edge - Point[column]) > limit + 2 * Tolerance.Gap;

    protected void Place(double* point, double* slopes, int columnCount)
    {
        Solution = point;
        SlopeValues = slopes;
        columns = columnCount;
    }
}
