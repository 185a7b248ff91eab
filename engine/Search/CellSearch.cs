namespace Labeling.Engine;

/// <summary>Finds all cells of a block whose least cost is within a limit.</summary>
internal abstract class CellSearch(Thresholds thresholds, WorkMeter work)
{
    private byte[] cell = [];

    protected Thresholds Thresholds => thresholds;

    protected Part Part { get; private set; } = null!;

    protected BoxSolver Solver { get; private set; } = null!;

    protected double Limit { get; private set; }

    /// <summary>Whether known points, dual bounds and convexity may stand in for solves.</summary>
    protected bool Shortcuts { get; private set; }

    /// <summary>The range of each open column in the cell being built.</summary>
    protected byte[] Cell => cell;

    /// <summary>Whether the work limit cut the search short.</summary>
    protected bool Stopped { get; set; }

    /// <summary>
    /// Fills the part's cells, and returns whether they are all there. At least the best fit's cell is. Either way the part's
    /// lowest and highest ranges are then those of the whole label set.
    /// </summary>
    public bool Run(Part part, double limit, bool shortcuts)
    {
        (Part, Solver, Limit, Shortcuts, Stopped) = (part, part.Solver, limit, shortcuts, false);
        if (shortcuts)
        {
            RangeProbe.Narrow(part, thresholds, limit);
        }

        var cells = part.Cells;
        cells.Reset(part.Lowest, part.Highest);
        Buffers.Reserve(ref cell, cells.Width);
        if (cells.Width > 0)
        {
            Search();
        }

        if (cells.Count == 0)
        {
            SetCellTo(part.Root);
            cells.Add(cell, part.Root.Cost);
        }

        if (!shortcuts && Stopped)
        {
            RangeProbe.Narrow(part, thresholds, limit);
        }
        else if (!shortcuts)
        {
            cells.Summarise(part.Lowest, part.Highest);
        }

        return !Stopped;
    }

    /// <summary>Adds the cells, leaving the solver's box open again.</summary>
    protected abstract void Search();

    /// <summary>The feasibility test, within the work limit.</summary>
    protected bool Fits(int from, int to)
    {
        Stopped |= work.IsExhausted;
        return !Stopped && Solver.Solve(from, to, Limit);
    }

    protected void SetCellTo(Fit fit)
    {
        var columns = Part.Cells.Columns;
        for (int position = 0; position < columns.Length; position++)
        {
            cell[position] = (byte)thresholds.RangeOf(fit.Point[columns[position]]);
        }
    }

    /// <summary>Whether a fit's dual bound rules out the range one step up (1) or down (-1) from where it has the column.</summary>
    protected bool IsRefuted(Fit fit, int column, int range, int direction) =>
        fit.Refutes(column, direction > 0 ? thresholds.Lower(range) : thresholds.Upper(range), Limit);
}
