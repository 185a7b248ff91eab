namespace Labeling.Engine;

/// <summary>
/// A block with its limits on ratios, on the dense kernel. Each limit becomes a row whose breach is dear, which relaxes the problem:
/// so a box that this refutes is refuted, and a best point that breaks no limit is the best point. Anything else goes to GLOP.
/// </summary>
internal sealed class RatioSolver(Block block, WorkMeter work) : BoxSolver(block, work), IDisposable
{
    /// <summary>A unit of either ion changes the error by at most 1, so a breach that costs this much for each is never worth it, unless the box forces it.</summary>
    private const double Dear = 4;

    /// <summary>A limit that is met to within this is met.</summary>
    private const double Trace = 1e-12;

    private readonly Block widened = new(block.Arena);
    private readonly GlopFallback glop = new(block, work);
    private readonly List<(int First, double FirstWeight, int Second, double SecondWeight)> limits = [];
    private DenseSimplex? dense;

    public override bool Solve(int from, int to, double limit)
    {
        ShareBox();
        return dense!.Solve(from, to, limit) && (Take(dense.FitAt(to), to) || (glop.In(this).Solve(-1, 1, limit) && Take(glop.Fit, to, check: false)));
    }

    public override double Extreme(int column, int direction, double limit)
    {
        ShareBox();
        double end = dense!.Extreme(column, direction, limit);
        if (double.IsNaN(end) || Take(dense.FitAt(1), 1))
        {
            return end;
        }

        end = glop.In(this).Extreme(column, direction, limit);
        Take(glop.Fit, 1, check: false);
        return end;
    }

    public void Dispose()
    {
        dense?.Dispose();
        glop.Dispose();
    }

    protected override void Prepare(bool sameMatrix)
    {
        glop.Forget();
        limits.Clear();
        foreach (var (rule, first, second) in Block.Rules)
        {
            if (rule.Kind == RuleKind.Ratio && rule.Least > 0 && Dear / Math.Clamp(rule.Least, 1e-3, 1) is var lower)
            {
                limits.Add((first, lower, second, -lower * rule.Least));
            }

            if (rule.Kind == RuleKind.Ratio && double.IsFinite(rule.Most) && Dear / Math.Clamp(rule.Most, 1e-3, 1) is var upper)
            {
                limits.Add((first, -upper, second, upper * rule.Most));
            }
        }

        widened.CopyWith(Block, limits);
        (dense ??= new DenseSimplex(widened, Work)).Open(sameMatrix: false);
    }

    private void ShareBox()
    {
        Lower.CopyTo(dense!.Lower);
        Upper.CopyTo(dense.Upper);
    }

    private bool Take(Fit fit, int to, bool check = true)
    {
        foreach (var (rule, first, second) in Block.Rules)
        {
            if (check && rule.Kind == RuleKind.Ratio
                && (fit.Point[first] < rule.Least * fit.Point[second] - Trace || (double.IsFinite(rule.Most) && fit.Point[first] > rule.Most * fit.Point[second] + Trace)))
            {
                return false;
            }
        }

        // The relaxation's dual bound holds for fewer points too.
        FitAt(to).Take(fit, withSlopes: true);
        return true;
    }
}
