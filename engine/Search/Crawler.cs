namespace Labeling.Engine;

/// <summary>
/// The paper's Crawling (its section 5.3): start from the best fit's cell and test, breadth first, each cell that differs from a
/// label by one range in one column. The points that fit form a convex set and ranges are closed, so this reaches every label.
/// </summary>
internal sealed class Crawler(Thresholds thresholds, WorkMeter work) : CellSearch(thresholds, work)
{
    /// <summary>Cells waiting or tested, in bytes. A wide block meets this before the work limit, and then stops as at that limit.</summary>
    private const long MostBytes = 32 << 20;

    private readonly HashSet<byte[]> seen = new(new SameBytes());
    private readonly Queue<byte[]> waiting = new();

    protected override void Search()
    {
        var cells = Part.Cells;
        SetCellTo(Part.Root);
        byte[] start = Cell[..cells.Width];
        seen.Add(start);
        Accept(start, Part.Root);
        while (!Stopped && waiting.TryDequeue(out byte[]? cell))
        {
            for (int position = 0; position < cell.Length; position++)
            {
                Solver.Confine(cells.Columns[position], Thresholds, cell[position], cell[position]);
            }

            if (Fits(0, 1))
            {
                Accept(cell, Solver.FitAt(1));
            }
        }

        foreach (int column in cells.Columns)
        {
            Solver.Release(column);
        }

        seen.Clear();
        waiting.Clear();
    }

    private void Accept(byte[] cell, Fit fit)
    {
        Part.Cells.Add(cell, fit.Cost);
        for (int position = 0; position < cell.Length; position++)
        {
            int column = Part.Cells.Columns[position];
            for (int direction = -1; direction <= 1; direction += 2)
            {
                int range = cell[position] + direction;
                if (range < Part.Lowest[column] || range > Part.Highest[column] || (Shortcuts && IsRefuted(fit, column, range, direction)))
                {
                    continue;
                }

                byte[] neighbour = [.. cell];
                neighbour[position] = (byte)range;
                if (seen.Add(neighbour))
                {
                    waiting.Enqueue(neighbour);
                }
            }
        }

        Stopped |= (long)seen.Count * cell.Length > MostBytes;
    }

    private sealed class SameBytes : IEqualityComparer<byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(byte[] obj)
        {
            var hash = default(HashCode);
            hash.AddBytes(obj);
            return hash.ToHashCode();
        }
    }
}
