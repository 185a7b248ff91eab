namespace Labeling.Engine;

/// <summary>
/// The feasibility test in closed form, for signatures that share one peak and nothing else, as in a third to a half of all blocks. Each has
/// the rest of its mass as its linear cost, so the one with most on the peak fills it best; of equals, the earliest does.
/// </summary>
internal sealed class SingleRowSolver(Block block, WorkMeter work) : BoxSolver(block, work)
{
    public static bool Suits(Block block) => block.RowCount == 1 && block.Entries.Length == block.SignatureCount && block.ColumnCount == block.SignatureCount && block.Rules.Count == 0;

    public override bool Solve(int from, int to, double limit)
    {
        Work.Solves++;
        var fit = FitAt(to);
        Span<double> x = fit.Point, lower = Lower, upper = Upper, slopes = fit.Slopes;
        var entries = Block.Entries;
        var costs = Block.LinearCost;
        double lacking = Block.Observed[0];
        for (int j = 0; j < x.Length; j++)
        {
            lacking -= entries[j].Value * (x[j] = lower[j]);
        }

        // The peak's dual price: 1 if it is overshot, -1 if it stays short, and else what the last to fill it costs.
        double price = 1;
        while (lacking > 0)
        {
            int best = Best(x, upper, except: -1);
            if (best < 0)
            {
                price = -1;
                break;
            }

            double share = entries[best].Value, wanted = x[best] + lacking / share;
            (lacking, x[best]) = wanted <= upper[best] ? (0, wanted) : (lacking - share * (upper[best] - x[best]), upper[best]);
            price = -costs[best] / share;
        }

        double cost = Math.Abs(lacking);
        for (int j = 0; j < x.Length; j++)
        {
            cost += costs[j] * x[j];
            slopes[j] = costs[j] + entries[j].Value * price;
        }

        return (fit.Cost = cost) <= limit;
    }

    /// <remarks>Without rules, the box is always open. The cost is linear in the column up to where it fills the peak alone, and again beyond.</remarks>
    public override double Extreme(int column, int direction, double limit)
    {
        Work.Solves++;
        var fit = FitAt(1);
        var x = fit.Point;
        for (int j = 0; j < x.Length; j++)
        {
            x[j] = fit.Slopes[j] = 0;
        }

        int rival = Best(x, Upper, except: column);
        double peak = Block.Observed[0], share = Block.Entries[column].Value, cost = Block.LinearCost[column], full = peak / share;
        double unfilled = rival < 0 ? 1 : Block.LinearCost[rival] / Block.Entries[rival].Value;
        double without = unfilled * peak, alone = cost * full;
        x[column] = direction > 0 && alone <= limit ? (limit + peak) / (cost + share)
            : direction < 0 && without <= limit ? 0
            : alone == without ? (direction > 0 ? full : 0)
            : Math.Clamp((limit - without) / (alone - without), 0, 1) * full;
        double lacking = peak - share * x[column];
        if (rival >= 0 && x[column] < full)
        {
            x[rival] = Math.Max(lacking, 0) / Block.Entries[rival].Value;
        }

        fit.Cost = cost * x[column] + (lacking > 0 ? unfilled * lacking : -lacking);
        return x[column];
    }

    protected override void Prepare(bool sameMatrix)
    {
    }

    /// <summary>The column with room that lowers the cost most, or -1 if none lowers it.</summary>
    private int Best(Span<double> x, Span<double> upper, int except)
    {
        var entries = Block.Entries;
        var costs = Block.LinearCost;
        int best = -1;
        double most = 0;
        for (int j = 0; j < x.Length; j++)
        {
            if (entries[j].Value > double.MaxNative(most, costs[j]) && x[j] < upper[j] && j != except)
            {
                (best, most) = (j, entries[j].Value);
            }
        }

        return best;
    }
}
