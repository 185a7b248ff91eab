namespace Labeling.Engine;

/// <summary>
/// Enforces a block's rules: those that offer a choice, "needs" and "excludes", by branch and bound over a convex solver. Each is a
/// bound on one column, so no big-M constant and no integrality tolerance blurs the answer.
/// </summary>
internal sealed class RuleSolver(Block block, WorkMeter work) : BoxSolver(block, work)
{
    /// <summary>A quantity this small is 0 as far as a rule is concerned.</summary>
    private const double Trace = 1e-10;

    private BoxSolver relaxation = null!;
    private bool isConvex;

    // The present branch and bound: where its best point goes, the least value of its objective so far, and the cost of interest.
    private Fit result = null!;
    private double best, costLimit;

    public override bool IsConvex => isConvex;

    /// <summary>Sets the solver for the block as it now stands, with its ratios but without the rules that offer a choice.</summary>
    public RuleSolver Over(BoxSolver convex)
    {
        relaxation = convex;
        return this;
    }

    /// <remarks>The relaxation's slots follow ours, so that each box starts from the basis of its parent.</remarks>
    public override bool Solve(int from, int to, double limit)
    {
        Start(to, limit);
        Minimise(from, to, isWholeBox: true);
        return best < double.PositiveInfinity;
    }

    public override double Extreme(int column, int direction, double limit)
    {
        Start(1, limit);
        Push(column, direction);
        return best < double.PositiveInfinity ? -direction * best : double.NaN;
    }

    protected override void Prepare(bool sameMatrix)
    {
        isConvex = Block.Rules.TrueForAll(rule => rule.Rule.Kind == RuleKind.Ratio);
        relaxation.Open(sameMatrix);
    }

    private void Start(int slot, double limit)
    {
        (result, best, costLimit) = (FitAt(slot), double.PositiveInfinity, limit);
        relaxation.CopyBox(this);
    }

    private void Minimise(int from, int to, bool isWholeBox)
    {
        if (relaxation.Solve(from, to, Math.Min(costLimit, best)) && relaxation.FitAt(to) is var fit && Visit(fit, fit.Cost, isWholeBox) is { } broken)
        {
            foreach (var _ in new Branches(relaxation, broken))
            {
                Minimise(to, to + 1, isWholeBox: false);
            }
        }
    }

    private void Push(int column, int direction)
    {
        double end = relaxation.Extreme(column, direction, costLimit);
        if (Visit(relaxation.FitAt(1), -direction * end, isWholeBox: false) is { } broken)
        {
            foreach (var _ in new Branches(relaxation, broken))
            {
                Push(column, direction);
            }
        }
    }

    /// <summary>Keeps a relaxed point if it is the best so far and obeys the rules. Returns the rule to branch on, if that may help.</summary>
    private IndexedRule? Visit(Fit fit, double objective, bool isWholeBox)
    {
        if (!(objective < best))
        {
            return null;
        }

        var point = fit.Point;
        foreach (var rule in Block.Rules)
        {
            if (point[rule.First] > Trace && rule.Rule.Kind != RuleKind.Ratio
                && (rule.Rule.Kind == RuleKind.Needs ? point[rule.Second] < rule.Rule.Least - Trace : point[rule.Second] > Trace))
            {
                return rule;
            }
        }

        // A branch's dual bound says nothing of the other branches.
        best = objective;
        result.Take(fit, withSlopes: isWholeBox);
        return null;
    }

    /// <summary>Narrows the solver's box in turn to each way of obeying a rule, and then restores it.</summary>
    private struct Branches(BoxSolver solver, IndexedRule rule)
    {
        private int tried, column = -1;
        private double low, high;

        public readonly int Current => column;

        public readonly Branches GetEnumerator() => this;

        public bool MoveNext()
        {
            if (column >= 0)
            {
                (solver.Lower[column], solver.Upper[column]) = (low, high);
            }

            while (tried < 2)
            {
                column = tried++ == 0 ? rule.Second : rule.First;
                var (least, most) = tried == 1 && rule.Rule.Kind == RuleKind.Needs ? (rule.Rule.Least, double.PositiveInfinity) : (0, 0);
                (low, high) = (solver.Lower[column], solver.Upper[column]);
                if (least <= high && most >= low)
                {
                    (solver.Lower[column], solver.Upper[column]) = (Math.Max(low, least), Math.Min(high, most));
                    return true;
                }
            }

            return false;
        }
    }
}
