namespace Labeling.Engine;

/// <summary>
/// Counts the ways to take one cell from each block within the error budget, without listing them: the blocks are gathered into
/// two sorted lists of distinct excess costs, which then meet in the middle.
/// </summary>
internal sealed class LabelCounter(int workLimit)
{
    /// <summary>Counts stay exact in a double, and so in any JSON reader, up to here.</summary>
    private const double MostCounted = 1L << 53;

    /// <summary>A sum costs about this much less than a solve.</summary>
    private const int SumsPerSolve = 8;

    private Sums left = new(), right = new(), spare = new();
    private readonly Sums cells = new();

    /// <summary>Returns the count, and whether it is the whole count and not just a part that is proven.</summary>
    /// <param name="parts">The searched blocks.</param>
    /// <param name="room">How much a label may cost above the best fit.</param>
    public (long Count, bool Complete) Count(ReadOnlySpan<Part> parts, double room)
    {
        int choices = 0, largest = 1;
        foreach (var part in parts)
        {
            choices += part.Cells.Count > 1 ? 1 : 0;
            largest = Math.Max(largest, part.Cells.Count);
        }

        if (choices <= 1)
        {
            return (largest, true);
        }

        left.ResetToNothing();
        right.ResetToNothing();
        long allowance = (long)workLimit * SumsPerSolve;
        for (int p = 0; p < parts.Length && allowance > 0; p++)
        {
            if (parts[p].Cells.Count > 1)
            {
                cells.Length = 0;
                foreach (double cost in parts[p].Cells.Costs)
                {
                    cells.Add(Math.Clamp(cost - parts[p].Root.Cost, 0, room), 1);
                }

                cells.SortAndMerge(room);
                if (left.Length > right.Length)
                {
                    (left, right) = (right, left);
                }

                allowance -= Combine(room, allowance);
            }
        }

        double count = 0, within = 0;
        for (int l = left.Length - 1, r = 0; l >= 0; l--)
        {
            for (; r < right.Length && left.Excess[l] + right.Excess[r] <= room; r++)
            {
                within += right.Ways[r];
            }

            count += left.Ways[l] * within;
        }

        return ((long)Math.Min(count, MostCounted), allowance > 0 && count <= MostCounted);
    }

    /// <summary>Adds the block in <see cref="cells"/> to the left list, and returns the work that took.</summary>
    private long Combine(double room, long allowance)
    {
        spare.Length = 0;
        for (int c = 0; c < cells.Length; c++)
        {
            for (int l = 0; l < left.Length && left.Excess[l] + cells.Excess[c] <= room && (spare.Length < allowance || c == 0); l++)
            {
                spare.Add(left.Excess[l] + cells.Excess[c], Math.Min(left.Ways[l] * cells.Ways[c], 2 * MostCounted));
            }
        }

        int made = spare.Length;
        spare.SortAndMerge(room);
        (left, spare) = (spare, left);
        return made;
    }

    /// <summary>Excess costs, each with the number of ways to reach it.</summary>
    private sealed class Sums
    {
        private double[] excess = [], ways = [];

        public int Length { get; set; }

        public double[] Excess => excess;

        public double[] Ways => ways;

        public void ResetToNothing()
        {
            Length = 0;
            Add(0, 1);
        }

        public void Add(double sum, double count)
        {
            Buffers.Reserve(ref excess, Length + 1);
            Buffers.Reserve(ref ways, Length + 1);
            (excess[Length], ways[Length]) = (sum, count);
            Length++;
        }

        /// <summary>Sums that differ only by rounding become one, which keeps a list of many like blocks short.</summary>
        public void SortAndMerge(double room)
        {
            excess.AsSpan(0, Length).Sort(ways.AsSpan(0, Length));
            int last = 0;
            for (int i = 1; i < Length; i++)
            {
                if (excess[i] - excess[last] <= room * 1e-13)
                {
                    ways[last] += ways[i];
                }
                else
                {
                    last++;
                    (excess[last], ways[last]) = (excess[i], ways[i]);
                }
            }

            Length = last + 1;
        }
    }
}
