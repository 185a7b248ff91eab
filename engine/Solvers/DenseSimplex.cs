namespace Labeling.Engine;

/// <summary>
/// A warm-started dual simplex for small blocks. Nothing it says rests on the tableau: a point's cost and a dual bound are
/// both worked out from the block's own data, and an answer counts only if they meet, or if the bound alone passes the limit.
/// Any other box goes to GLOP.
/// </summary>
internal sealed class DenseSimplex(Block block, WorkMeter work, Thresholds thresholds) : BoxSolver(block, work), IDisposable
{
    /// <summary>Past this many entries, a tableau for each level of the search would take too much memory.</summary>
    private const int MostEntries = 250_000;

    private double[] prices = [], residual = [], ceiling = [];
    private GlopSolver? glop;
    private bool glopIsOpen;

    private enum Verdict
    {
        Optimal,
        Refuted,
        Doubtful,
    }

    public static bool Suits(Block block) => (long)block.RowCount * block.ColumnCount <= MostEntries;

    public override bool Solve(int from, int to, double limit)
    {
        var tableau = (Tableau)FitAt(to);
        var verdict = Verdict.Doubtful;
        if (from >= 0 && FitAt(from) is Tableau { HasBasis: true } parent)
        {
            if (from != to)
            {
                tableau.CopyFrom(parent);
            }

            verdict = Iterate(tableau, limit);
        }

        if (verdict == Verdict.Doubtful)
        {
            tableau.Start(Block);
            verdict = Iterate(tableau, limit);
        }

        if (verdict != Verdict.Doubtful)
        {
            Work.Solves++;
            return verdict == Verdict.Optimal && tableau.Cost <= limit;
        }

        bool fits = Glop().Solve(-1, 1, limit);
        Adopt(tableau);
        return fits;
    }

    public override double Extreme(int column, int direction, double limit)
    {
        long fallbacks = Work.Fallbacks;
        double extreme = base.Extreme(column, direction, limit);
        if (Work.Fallbacks != fallbacks)
        {
            // A fit from GLOP has no slopes for Newton's method to follow.
            extreme = Glop().Extreme(column, direction, limit);
            Adopt((Tableau)FitAt(1));
        }

        return extreme;
    }

    public void Dispose() => glop?.Dispose();

    protected override Fit NewFit() => new Tableau();

    protected override void Prepare(bool sameMatrix)
    {
        glopIsOpen = false;
        Buffers.Reserve(ref prices, Block.RowCount);
        Buffers.Reserve(ref residual, Block.RowCount);
        Buffers.Reserve(ref ceiling, Block.ColumnCount);
    }

    private Verdict Iterate(Tableau tableau, double limit)
    {
        // Signatures and spectrum each sum to at most 1, so a box's best point is within 2 of its lower corner.
        int columns = Block.ColumnCount;
        double top = thresholds.Lower(thresholds.RangeCount - 1);
        for (int j = 0; j < columns; j++)
        {
            ceiling[j] = double.MaxNative(Lower[j], top) + 2.5;
        }

        tableau.SetBox(Lower, Upper, ceiling);
        for (int steps = 20 * (Block.RowCount + columns) + 50; steps > 0; steps--)
        {
            if (tableau.Estimate > limit + Tolerance.Gap)
            {
                return DualBound(tableau) > limit ? Verdict.Refuted : Verdict.Doubtful;
            }

            int row = tableau.WorstRow();
            if (row < 0)
            {
                tableau.ReadPoint();
                tableau.Cost = Block.CostAt(tableau.Point, residual, Distance.Manhattan);
                return tableau.Cost - DualBound(tableau) <= Tolerance.Gap ? Verdict.Optimal : Verdict.Doubtful;
            }

            if (!tableau.Step(row, Lower, Upper, ceiling))
            {
                break;
            }
        }

        return Verdict.Doubtful;
    }

    /// <summary>For any prices y between -1 and 1, |Ax - b| is at least y (Ax - b), whose least value over the box is read off its corners.</summary>
    private double DualBound(Tableau tableau)
    {
        tableau.ReadPrices(prices);
        Block.SlopesAt(prices, tableau.Slopes);
        double bound = 0;
        var observed = Block.Observed;
        for (int i = 0; i < observed.Length; i++)
        {
            bound -= prices[i] * observed[i];
        }

        var slopes = tableau.Slopes.AsSpan(0, Block.ColumnCount);
        for (int j = 0; j < slopes.Length; j++)
        {
            bound += double.MinNative(slopes[j] * Lower[j], slopes[j] * double.MinNative(Upper[j], ceiling[j]));
        }

        return bound;
    }

    private GlopSolver Glop()
    {
        Work.Fallbacks++;
        glop ??= new GlopSolver(Block, Work);
        if (!glopIsOpen)
        {
            glop.Open(sameMatrix: false);
            glopIsOpen = true;
        }

        glop.CopyBox(this);
        return glop;
    }

    private void Adopt(Tableau tableau)
    {
        var fit = glop!.FitAt(1);
        tableau.HasBasis = false;
        tableau.Cost = fit.Cost;
        fit.Point.AsSpan(0, Block.ColumnCount).CopyTo(tableau.Point);
        tableau.Slopes.AsSpan().Clear();
    }
}
