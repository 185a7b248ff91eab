namespace Labeling.Engine;

/// <summary>
/// Lists the best labels in order without forming the product of the blocks. Each block's cells are sorted, and a heap walks
/// from the combination of all first cells by changes that can only raise the key, reaching each combination once.
/// </summary>
internal sealed class LabelRanker(LabelSetup setup)
{
    private const int None = -1;
    private readonly RankScale scale = new(setup);
    private readonly PriorityQueue<int, RankKey> heap = new();
    private readonly List<Label> labels = [];
    private Choices[] blocks = [];
    private int blockCount;
    private Change[] changes = [];
    private int changeCount;

    // The ions that every label has at one level, and scratch for a label's ions. Each is library index * 256 + level.
    private long[] settled = [], ions = [];
    private int settledCount;

    /// <summary>Returns the labels, and whether the work limit let it list as many as were asked for.</summary>
    /// <param name="parts">The searched blocks.</param>
    /// <param name="bestCost">The cost of the best fit.</param>
    /// <param name="room">How much a label may cost above it.</param>
    /// <param name="wanted">How many labels to list at most.</param>
    public (Label[] Labels, bool Complete) Rank(ReadOnlySpan<Part> parts, double bestCost, double room, long wanted)
    {
        if (wanted == 0)
        {
            return ([], true);
        }

        double excess = Prepare(parts, bestCost, room, wanted);
        labels.Clear();
        heap.Clear();
        changeCount = 0;
        Push(new Change(None, None, 0, excess), default);
        for (int work = 0; labels.Count < wanted && heap.TryDequeue(out int at, out var key); work++)
        {
            if (work == setup.Options.WorkLimit)
            {
                return ([.. labels], false);
            }

            var change = changes[at];
            if (change.Excess <= room)
            {
                labels.Add(Build(at, bestCost + change.Excess));
            }

            if (change.Block != None && change.Choice + 1 < blocks[change.Block].Count)
            {
                Push(change with { Choice = change.Choice + 1 }, key, change.Block, change.Choice, change.Choice + 1);
            }

            int next = change.Block + 1;
            if (next < blockCount)
            {
                Push(new Change(at, next, 1, change.Excess), key, next, 0, 1);
                if (change.Choice == 1)
                {
                    var undone = blocks[change.Block];
                    Push(new Change(change.Previous, next, 1, changes[change.Previous].Excess), key - undone.Step, next, 0, 1);
                }
            }
        }

        return ([.. labels], true);
    }

    /// <summary>Sorts each block's cells, and the blocks by the step to their second cell. Returns the excess of all first cells.</summary>
    private double Prepare(ReadOnlySpan<Part> parts, double bestCost, double room, long wanted)
    {
        // One step of the score is the label tolerance in terms of error. Squares near 0 need the finest steps that a score can hold.
        var distance = setup.Options.Distance;
        double step = distance == Distance.Manhattan ? Tolerance.Label
            : setup.Options.Ranking == Ranking.Priors ? Tolerance.Label * (distance.Error(bestCost) + distance.Error(bestCost + room))
            : Math.Max(2 * Tolerance.Label * distance.Error(bestCost), Math.Max(room / RankScale.MostErrorSteps, double.Epsilon));
        int needed = setup.Options.Ranking == Ranking.Error ? (int)Math.Min(wanted + 1, int.MaxValue) : int.MaxValue;
        Buffers.Reserve(ref blocks, parts.Length);
        blockCount = settledCount = 0;
        double excess = 0;
        int openCount = 0;
        foreach (var part in parts)
        {
            bool varies = part.Cells.Count > 1;
            Settle(part, varies);
            if (varies)
            {
                var choices = blocks[blockCount++] ??= new Choices();
                choices.Sort(part, scale, step, room, needed);
                excess += choices.ExcessOf(0);
                openCount += part.Cells.Width;
            }
        }

        Buffers.Reserve(ref ions, settledCount + openCount);
        blocks.AsSpan(0, blockCount).Sort(static (a, b) => a.Step.CompareTo(b.Step));
        return excess;
    }

    private void Settle(Part part, bool varies)
    {
        var signatures = part.Block.Signature;
        var open = part.Cells.Columns;
        Span<int> lowest = part.Lowest;
        Buffers.Reserve(ref settled, settledCount + signatures.Length);
        for (int column = 0, position = 0; column < signatures.Length; column++)
        {
            bool isOpen = position < open.Length && open[position] == column;
            int level = !isOpen ? lowest[column] : varies ? 0 : part.Cells[0][position];
            position += isOpen ? 1 : 0;
            if (level > 0)
            {
                settled[settledCount++] = signatures[column] * 256L + level;
            }
        }
    }

    private void Push(Change change, RankKey key, int block, int fromChoice, int toChoice)
    {
        var choices = blocks[block];
        Push(
            change with { Excess = change.Excess - choices.ExcessOf(fromChoice) + choices.ExcessOf(toChoice) },
            key - choices.KeyOf(fromChoice) + choices.KeyOf(toChoice));
    }

    private void Push(Change change, RankKey key)
    {
        Buffers.Reserve(ref changes, changeCount + 1);
        changes[changeCount] = change;
        heap.Enqueue(changeCount++, key);
    }

    private Label Build(int at, double cost)
    {
        settled.AsSpan(0, settledCount).CopyTo(ions);
        int count = settledCount;
        for (int block = blockCount - 1; block >= 0; block--)
        {
            int choice = 0;
            if (changes[at].Block == block)
            {
                (choice, at) = (changes[at].Choice, changes[at].Previous);
            }

            var part = blocks[block].Part;
            var cell = part.Cells[blocks[block].CellOf(choice)];
            for (int position = 0; position < cell.Length; position++)
            {
                if (cell[position] > 0)
                {
                    ions[count++] = part.Block.Signature[part.Cells.Columns[position]] * 256L + cell[position];
                }
            }
        }

        ions.AsSpan(0, count).Sort();
        var levels = new IonLevel[count];
        for (int i = 0; i < count; i++)
        {
            levels[i] = new IonLevel(setup.Names[ions[i] >> 8], (int)(ions[i] & 255));
        }

        return new Label(setup.Options.Distance.Error(Math.Max(cost, 0)), levels);
    }

    /// <summary>A combination: the one at <paramref name="Previous"/>, with a later block moved off its first cell.</summary>
    private readonly record struct Change(int Previous, int Block, int Choice, double Excess);

    /// <summary>The best cells of one block, in order.</summary>
    private sealed class Choices
    {
        private RankKey[] keys = [];
        private int[] cells = [];
        private double room, leastCost;

        public Part Part { get; private set; } = null!;

        public int Count { get; private set; }

        /// <summary>What it costs to take the second cell instead of the first.</summary>
        public RankKey Step => keys[1] - keys[0];

        public RankKey KeyOf(int choice) => keys[choice];

        public int CellOf(int choice) => cells[choice];

        public double ExcessOf(int choice) => Excess(cells[choice]);

        public void Sort(Part part, RankScale scale, double step, double allowed, int needed)
        {
            (Part, room, leastCost, Count) = (part, allowed, part.Root.Cost, 0);
            var list = part.Cells;
            Buffers.Reserve(ref keys, list.Count);
            Buffers.Reserve(ref cells, list.Count);
            long worstNeeded = long.MaxValue;
            for (int cell = 0; cell < list.Count; cell++)
            {
                var key = new RankKey((long)Math.Min(Excess(cell) / step + 0.5, RankScale.MostErrorSteps), 0);
                if (key.Score > worstNeeded)
                {
                    continue;
                }

                var levels = list[cell];
                for (int position = 0; position < levels.Length; position++)
                {
                    key += levels[position] > 0 ? scale.Of(part.Block.Signature[list.Columns[position]], levels[position]) : default;
                }

                (keys[Count], cells[Count]) = (key, cell);
                if (++Count >= 2L * needed)
                {
                    keys.AsSpan(0, Count).Sort(cells.AsSpan(0, Count));
                    (Count, worstNeeded) = (needed, keys[needed - 1].Score);
                }
            }

            keys.AsSpan(0, Count).Sort(cells.AsSpan(0, Count));
        }

        private double Excess(int cell) => double.MinNative(double.MaxNative(Part.Cells.Costs[cell] - leastCost, 0), room);
    }
}
