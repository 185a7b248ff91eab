namespace Labeling.Engine;

/// <summary>
/// Enforces a block's rules: those that offer a choice, "needs" and "excludes", by branch and bound over a convex solver. Each is a
/// bound on one column, so no big-M constant and no integrality tolerance blurs the answer.
/// </summary>
internal sealed class RuleSolver(Block block, WorkMeter work, Distance distance) : BoxSolver(block, work)
{
    /// <summary>A quantity this small is 0 as far as a rule is concerned.</summary>
    private const double Trace = 1e-10;

    private double[] residual = [];
    private BoxSolver relaxation = null!;
    private bool isConvex;

    public override bool IsConvex => isConvex;

    /// <summary>Sets the solver for the block as it now stands, with its ratios but without the rules that offer a choice.</summary>
    public RuleSolver Over(BoxSolver convex)
    {
        relaxation = convex;
        return this;
    }

    public override bool Solve(int from, int to, double limit) =>
        Minimise(FitAt(to), best => relaxation.Solve(0, 1, Math.Min(limit, best)) ? relaxation.FitAt(1).Cost : double.NaN) < double.PositiveInfinity;

    public override double Extreme(int column, int direction, double limit)
    {
        double least = Minimise(FitAt(1), _ => -direction * relaxation.Extreme(column, direction, limit));
        return least < double.PositiveInfinity ? -direction * least : double.NaN;
    }

    protected override void Prepare(bool sameMatrix)
    {
        Buffers.Reserve(ref residual, Block.RowCount);
        isConvex = Block.Rules.TrueForAll(rule => rule.Rule.Kind == RuleKind.Ratio);
        relaxation.Begin(sameMatrix);
    }

    private void Take(double[] point, Fit result)
    {
        point.AsSpan(0, Block.ColumnCount).CopyTo(result.Point);
        result.Slopes.AsSpan().Clear();
        result.Cost = Block.CostAt(point, residual, distance);
    }

    /// <summary>The least value of an objective among the points that obey the rules, or infinity if there is none.</summary>
    /// <param name="result">Takes the best point.</param>
    /// <param name="relaxed">Given the best value so far, minimises over the relaxation's box into its slot 1; NaN if nothing fits.</param>
    private double Minimise(Fit result, Func<double, double> relaxed)
    {
        double best = double.PositiveInfinity;
        relaxation.CopyBox(this);
        Visit();
        return best;

        void Visit()
        {
            double value = relaxed(best);
            if (!(value < best))
            {
                return;
            }

            double[] point = relaxation.FitAt(1).Point;
            int broken = Block.Rules.FindIndex(rule => IsBroken(rule, point));
            if (broken < 0)
            {
                best = value;
                Take(point, result);
                return;
            }

            var (rule, first, second) = Block.Rules[broken];
            Within(second, rule.Kind == RuleKind.Needs ? rule.Least : 0, rule.Kind == RuleKind.Needs ? double.PositiveInfinity : 0);
            Within(first, 0, 0);
        }

        void Within(int column, double least, double most)
        {
            double low = relaxation.Lower[column], high = relaxation.Upper[column];
            if (least <= high && most >= low)
            {
                (relaxation.Lower[column], relaxation.Upper[column]) = (Math.Max(low, least), Math.Min(high, most));
                Visit();
                (relaxation.Lower[column], relaxation.Upper[column]) = (low, high);
            }
        }
    }

    private static bool IsBroken(IndexedRule rule, double[] point) => point[rule.First] > Trace && rule.Rule.Kind switch
    {
        RuleKind.Needs => point[rule.Second] < rule.Rule.Least - Trace,
        RuleKind.Excludes => point[rule.Second] > Trace,
        _ => false,
    };
}
