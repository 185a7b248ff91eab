namespace Labeling.Engine;

/// <summary>Finds the lowest and highest range that each column takes in any label, with a few solves and no enumeration.</summary>
internal static class RangeProbe
{
    /// <summary>Narrows the part's lowest and highest ranges. Columns whose highest range is 0 stay as they are.</summary>
    public static void Narrow(Part part, Thresholds thresholds, double limit)
    {
        Span<int> lowest = part.Lowest, highest = part.Highest;
        int openCount = highest.Length - highest.Count(0);
        if (openCount == 0)
        {
            return;
        }

        Span<int> open = openCount <= 256 ? stackalloc int[openCount] : new int[openCount];
        var root = part.Root;
        for (int column = 0, position = 0; column < highest.Length; column++)
        {
            if (highest[column] > 0)
            {
                open[position++] = column;
                lowest[column] = highest[column] = thresholds.RangeOf(root.Point[column]);
            }
        }

        var solver = part.Solver;
        int top = thresholds.RangeCount - 1;
        foreach (int column in open)
        {
            while (highest[column] < top && !root.Refutes(column, thresholds.Lower(highest[column] + 1), limit))
            {
                solver.Confine(column, thresholds, highest[column] + 1, top);
                if (!solver.Solve(0, 1, limit))
                {
                    break;
                }

                highest[column]++;
                Note(solver.FitAt(1), open, lowest, highest, thresholds);
            }

            while (lowest[column] > 0)
            {
                solver.Confine(column, thresholds, 0, lowest[column] - 1);
                if (!solver.Solve(0, 1, limit))
                {
                    break;
                }

                Note(solver.FitAt(1), open, lowest, highest, thresholds);
            }

            solver.Release(column);
        }
    }

    /// <summary>A point that fits answers the question for every column at once.</summary>
    private static void Note(Fit fit, ReadOnlySpan<int> open, Span<int> lowest, Span<int> highest, Thresholds thresholds)
    {
        foreach (int column in open)
        {
            int range = thresholds.RangeOf(fit.Point[column]);
            lowest[column] = Math.Min(lowest[column], range);
            highest[column] = Math.Max(highest[column], range);
        }
    }
}
