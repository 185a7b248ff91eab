namespace Labeling.Engine;

/// <summary>The paper's DFS (its Table 3): split a box that fits on the next open column, and go on in each part that fits.</summary>
internal sealed class DepthFirstSearch(Thresholds thresholds, WorkMeter work) : CellSearch(thresholds, work)
{
    protected override void Search() => Split(0, 0);

    /// <param name="position">The first open column that still spans several ranges.</param>
    /// <param name="slot">Holds the best fit of the box.</param>
    private void Split(int position, int slot)
    {
        var cells = Part.Cells;
        var fit = Solver.FitAt(slot);
        if (position == cells.Width)
        {
            cells.Add(Cell, fit.Cost);
            return;
        }

        int column = cells.Columns[position], lowest = Part.Lowest[column], highest = Part.Highest[column];
        if (Shortcuts)
        {
            // The part that holds the box's best fit needs no solve. In a convex problem the cost only rises away from it.
            int home = Thresholds.RangeOf(fit.Point[column]);
            Enter(position, column, home);
            Split(position + 1, slot);
            for (int direction = -1; direction <= 1; direction += 2)
            {
                for (int range = home + direction; range >= lowest && range <= highest && !IsRefuted(fit, column, range, direction); range += direction)
                {
                    if (!Try(position, column, range, slot) && Solver.IsConvex)
                    {
                        break;
                    }
                }
            }
        }
        else
        {
            for (int range = lowest; range <= highest; range++)
            {
                Try(position, column, range, slot);
            }
        }

        Solver.Release(column);
    }

    private bool Try(int position, int column, int range, int slot)
    {
        Enter(position, column, range);
        if (!Fits(slot, slot + 1))
        {
            return false;
        }

        Split(position + 1, slot + 1);
        return true;
    }

    private void Enter(int position, int column, int range)
    {
        Cell[position] = (byte)range;
        Solver.Confine(column, Thresholds, range, range);
    }
}
