namespace Labeling.Engine;

/// <summary>
/// The feasibility test: the least cost of a block with each column between <see cref="Lower"/> and <see cref="Upper"/>.
/// Fits are kept in numbered slots, so that a search can start a box from its parent. Slot 0 holds the fit of the whole space.
/// </summary>
internal abstract unsafe class BoxSolver(Block block, WorkMeter work)
{
    private Fit[] fits = [];
    private int reservedSlots, columns;

    public Span<double> Lower => new(LowerEnds, columns);

    public Span<double> Upper => new(UpperEnds, columns);

    /// <summary>Whether the points within a cost limit form a convex set.</summary>
    public virtual bool IsConvex => true;

    protected Block Block => block;

    protected WorkMeter Work => work;

    /// <summary>Where <see cref="Lower"/> lies, padded with 0.</summary>
    protected double* LowerEnds { get; private set; }

    /// <summary>Where <see cref="Upper"/> lies, padded with 0.</summary>
    protected double* UpperEnds { get; private set; }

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
        (reservedSlots, columns) = (0, block.ColumnCount);
        LowerEnds = block.Arena.Take<double>(columns);
        UpperEnds = block.Arena.Take<double>(columns);
        Quads.Fill(LowerEnds, columns, 0);
        Quads.Pad(block.Cap, UpperEnds);
        Prepare(sameMatrix);
    }

    /// <summary>Takes over another solver's box.</summary>
    public void CopyBox(BoxSolver other)
    {
        Quads.Copy(other.LowerEnds, LowerEnds, columns);
        Quads.Copy(other.UpperEnds, UpperEnds, columns);
    }

    /// <summary>Holds a signature column to the ranges from one to another.</summary>
    public void Confine(int column, Thresholds thresholds, int lowestRange, int highestRange)
    {
        Lower[column] = thresholds.Lower(lowestRange);
        Upper[column] = thresholds.Upper(highestRange);
    }

    /// <summary>Lets a signature column take any quantity again.</summary>
    public void Release(int column)
    {
        Lower[column] = 0;
        Upper[column] = double.PositiveInfinity;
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
            (fits[reservedSlots] ??= NewFit()).Reserve(block);
        }

        return fits[slot];
    }
}
