namespace Labeling.Engine;

/// <summary>The best point of a box.</summary>
internal class Fit
{
    private double[] point = [], slopes = [];

    public double Cost { get; set; }

    /// <summary>The quantity of each column.</summary>
    public double[] Point => point;

    /// <summary>
    /// A dual bound: within the box, moving column j to v costs at least Slopes[j] * (v - Point[j]) more. All 0 is always valid.
    /// </summary>
    public double[] Slopes => slopes;

    public void Reserve(int columns)
    {
        Buffers.Reserve(ref point, columns);
        Buffers.Reserve(ref slopes, columns);
    }

    /// <summary>Whether the dual bound shows that no point with the column at or beyond <paramref name="edge"/> meets the limit.</summary>
    public bool Refutes(int column, double edge, double limit) => Cost + slopes[column] * (edge - point[column]) > limit + 2 * Tolerance.Gap;
}

/// <summary>
/// The feasibility test: the least cost of a block with each column between <see cref="Lower"/> and <see cref="Upper"/>.
/// Fits are kept in numbered slots, so that a search can start a box from its parent. Slot 0 holds the fit of the whole space.
/// </summary>
internal abstract class BoxSolver(Block block, WorkMeter work)
{
    private Fit[] fits = [];
    private int reservedSlots;
    private double[] lower = [], upper = [];

    public double[] Lower => lower;

    public double[] Upper => upper;

    /// <summary>Whether the points within a cost limit form a convex set.</summary>
    public virtual bool IsConvex => true;

    protected Block Block => block;

    protected WorkMeter Work => work;

    public Fit FitAt(int slot) => slot < reservedSlots ? fits[slot] : ReserveSlots(slot);

    /// <summary>Takes up the block as it now stands, opens the box, and fills slot 0.</summary>
    /// <param name="sameMatrix">Whether only the observed rows have changed since the last call.</param>
    public void Begin(bool sameMatrix)
    {
        Open(sameMatrix);
        Solve(-1, 0, double.PositiveInfinity);
    }

    /// <summary>Like <see cref="Begin"/>, without the solve.</summary>
    public void Open(bool sameMatrix)
    {
        reservedSlots = 0;
        Buffers.Reserve(ref lower, block.ColumnCount);
        Buffers.Reserve(ref upper, block.ColumnCount);
        lower.AsSpan(0, block.ColumnCount).Clear();
        block.Cap.CopyTo(upper);
        Prepare(sameMatrix);
    }

    /// <summary>Takes over another solver's box.</summary>
    public void CopyBox(BoxSolver other)
    {
        other.lower.AsSpan(0, block.ColumnCount).CopyTo(lower);
        other.upper.AsSpan(0, block.ColumnCount).CopyTo(upper);
    }

    /// <summary>Holds a signature column to the ranges from one to another.</summary>
    public void Confine(int column, Thresholds thresholds, int lowestRange, int highestRange)
    {
        lower[column] = thresholds.Lower(lowestRange);
        upper[column] = thresholds.Upper(highestRange);
    }

    /// <summary>Lets a signature column take any quantity again.</summary>
    public void Release(int column)
    {
        lower[column] = 0;
        upper[column] = double.PositiveInfinity;
    }

    /// <summary>Whether the box holds a point that costs at most <paramref name="limit"/>. If so, slot <paramref name="to"/> has its best.</summary>
    /// <param name="from">The slot to start from, or -1.</param>
    /// <param name="to">The slot to fill; it may be <paramref name="from"/>.</param>
    /// <param name="limit">The greatest cost of interest.</param>
    public abstract bool Solve(int from, int to, double limit);

    /// <summary>
    /// The greatest (direction 1) or least (-1) quantity of a column among the box's points that cost at most
    /// <paramref name="limit"/>, or NaN if there is none. Slot 1 is left with such a point.
    /// </summary>
    public abstract double Extreme(int column, int direction, double limit);

    /// <summary>Readies whatever depends on the block's data.</summary>
    protected abstract void Prepare(bool sameMatrix);

    protected virtual Fit NewFit() => new();

    private Fit ReserveSlots(int slot)
    {
        Buffers.Reserve(ref fits, slot + 1);
        for (; reservedSlots <= slot; reservedSlots++)
        {
            (fits[reservedSlots] ??= NewFit()).Reserve(block.ColumnCount);
        }

        return fits[slot];
    }
}
