using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Labeling.Engine;

/// <summary>
/// The tuned formulation. It keeps only signatures that can lower the error or rise above range 0, gives no row to an empty
/// channel (its cost is linear), and splits what is left into blocks that share no row and no rule.
/// </summary>
internal sealed class IndependentBlocks(LabelSetup setup, Footprint footprint, WorkMeter work) : Formulation(setup, footprint)
{
    private const int None = -1;
    private readonly List<Part> pool = [];
    private readonly List<int> kept = [];
    private readonly List<(int From, int To)> moves = [];
    private int partCount;

    // For each kept signature, its parent in the union-find forest, and its block.
    private int[] parent = [];
    private BlockRef[] blockOfKept = [];

    // The kept signatures' entries on the footprint's rows; and for each, where its entries end and its mass on no row.
    private Entry[] entries = [];
    private (int End, double Outside)[] columns = [];

    // For each row of the footprint, a kept signature of its block, and its place in that block.
    private int[] owner = [], localRow = [];

    public override ReadOnlySpan<Part> Parts => CollectionsMarshal.AsSpan(pool)[..partCount];

    public override bool AllowsShortcuts => true;

    /// <summary>Whether a row of the footprint lies in a block. Otherwise all of it is unexplained.</summary>
    public bool Holds(int row) => owner[row] != None;

    public override void Load()
    {
        var options = Setup.Options;
        if (options.Distance == Distance.Manhattan)
        {
            Build((options.ErrorBound ?? options.Slack) + Tolerance.Label);
            return;
        }

        // In squares, the room that a bound leaves depends on the best error.
        Build(double.NegativeInfinity);
        double bound = Setup.BoundFor(options.Distance.Error(BestCost)) + Tolerance.Label;
        Build(options.Distance.Cost(bound) - BestCost);
    }

    public override void Dispose() => pool.ForEach(part => part.Dispose());

    /// <param name="room">At least as much as a label may cost above the best fit.</param>
    private void Build(double room)
    {
        Keep(room + Tolerance.Gap);
        Link();
        double cost = Distribute();
        foreach (var part in Parts)
        {
            part.SolveRoot(plain: false, sameMatrix: false);
            cost += part.Root.Cost;
        }

        BestCost = cost;
    }

    private void Keep(double room)
    {
        var index = Footprint.Index;
        bool untouchedMayRise = Setup.Options.Distance == Distance.Euclidean || room >= Setup.Options.Thresholds.Lower(1);
        var candidates = untouchedMayRise ? index.Members : Footprint.Touched;
        CollectionsMarshal.SetCount(kept, candidates.Length);
        CollectionsMarshal.SetCount(kept, Footprint.Pick(candidates, room, CollectionsMarshal.AsSpan(kept)));
        if (index.Rules.Length > 0)
        {
            for (int k = 0; k < kept.Count; k++)
            {
                foreach (int forced in index.ForcedBy(kept[k]))
                {
                    if (!kept.Contains(forced))
                    {
                        kept.Add(forced);
                    }
                }
            }

            kept.Sort();
        }

        if (Setup.Options.Distance == Distance.Euclidean)
        {
            AddEmptyRows(index);
        }
    }

    /// <summary>A squared cost is not linear on empty channels, so they need rows like any other.</summary>
    private void AddEmptyRows(LibraryIndex index)
    {
        foreach (int signature in kept)
        {
            foreach (var (slot, _) in index.PeaksOf(signature))
            {
                if (Footprint.RowOfSlot[slot] == 0)
                {
                    Footprint.AddEmptyRow(slot);
                }
            }
        }
    }

    private void Link()
    {
        var index = Footprint.Index;
        Buffers.Reserve(ref parent, kept.Count);
        Buffers.Reserve(ref owner, Footprint.RowCount);
        owner.AsSpan(0, Footprint.RowCount).Fill(None);
        var (owners, parents) = (owner, parent);
        foreach (ref readonly var entry in Gather())
        {
            Claim(owners, parents, entry.Row, entry.Column);
        }

        foreach (var rule in index.Rules)
        {
            if (kept.BinarySearch(rule.First) is >= 0 and int first && kept.BinarySearch(rule.Second) is >= 0 and int second)
            {
                Join(parent, first, second);
            }
        }

        moves.Clear();
        if (Setup.Options.DriftCost is not null)
        {
            LinkMoves();
        }
    }

    /// <summary>Lays the kept signatures over the rows, each as a tree of its own.</summary>
    private ReadOnlySpan<Entry> Gather()
    {
        var signatures = CollectionsMarshal.AsSpan(kept);
        var index = Footprint.Index;
        Buffers.Reserve(ref columns, signatures.Length);
        Buffers.Reserve(ref entries, Footprint.EntryCount);
        var (all, parents, ends, count) = (entries, parent, columns, 0);
        var rows = Footprint.RowOfSlot;
        for (int k = 0; k < signatures.Length; k++)
        {
            double outside = 0;
            foreach (ref readonly var peak in index.PeaksOf(signatures[k]))
            {
                if (rows[peak.Slot] is > 0 and int row)
                {
                    all[count++] = new Entry(row - 1, k, peak.Abundance);
                }
                else
                {
                    outside += peak.Abundance;
                }
            }

            (parents[k], ends[k]) = (k, (count, outside));
        }

        return entries.AsSpan(0, count);
    }

    /// <summary>A move is of use only onto a row that a signature covers.</summary>
    private void LinkMoves()
    {
        for (int row = 0; row < Footprint.RowCount; row++)
        {
            for (int side = -1; side <= 1; side += 2)
            {
                if (Footprint.MayMove(row, side) && owner[row + side] != None)
                {
                    moves.Add((row, row + side));
                }
            }
        }

        foreach (var (from, to) in moves)
        {
            Claim(owner, parent, from, owner[to]);
        }
    }

    /// <summary>Fills the blocks, and returns the cost of the rows that none of them holds.</summary>
    private double Distribute()
    {
        Buffers.Reserve(ref blockOfKept, kept.Count);
        partCount = 0;
        var signatures = CollectionsMarshal.AsSpan(kept);
        var blocks = blockOfKept.AsSpan(0, signatures.Length);
        for (int k = 0; k < blocks.Length; k++)
        {
            // A parent always comes before its child.
            blocks[k] = parent[k] is var above && above == k ? new(NewBlock()) : blocks[above];
        }

        double uncovered = 0;
        var observed = Footprint.Observed;
        Buffers.Reserve(ref localRow, observed.Length);
        ReadOnlySpan<int> owners = owner.AsSpan(0, observed.Length), channels = Footprint.Channel;
        var local = localRow.AsSpan(0, observed.Length);
        for (int row = 0; row < observed.Length; row++)
        {
            if (owners[row] == None)
            {
                uncovered += Setup.Options.Distance.Cost(Footprint.Least(row));
            }
            else
            {
                local[row] = blocks[owners[row]].Block.AddRow(channels[row], observed[row]);
            }
        }

        var ends = columns.AsSpan(0, signatures.Length);
        for (int k = 0, start = 0; k < signatures.Length; start = ends[k++].End)
        {
            blocks[k].Block.AddSignature(signatures[k], entries.AsSpan(start..ends[k].End), local, ends[k].Outside);
        }

        foreach (var (from, to) in moves)
        {
            BlockOf(owner[to]).AddMove(localRow[from], localRow[to], Setup.Options.DriftCost.GetValueOrDefault(), Footprint.Least(from));
        }

        for (int row = 0; row < observed.Length && Footprint.HasLeeway; row++)
        {
            if (Footprint.Above(row) > 0 && owner[row] != None)
            {
                BlockOf(owner[row]).AddLeeway(localRow[row], Footprint.Below(row), Footprint.Above(row));
            }
        }

        foreach (var rule in Footprint.Index.Rules)
        {
            if (kept.BinarySearch(rule.First) is >= 0 and int first && kept.BinarySearch(rule.Second) >= 0)
            {
                var block = BlockOf(first);
                block.Rules.Add(rule with { First = block.Signature.IndexOf(rule.First), Second = block.Signature.IndexOf(rule.Second) });
            }
        }

        return uncovered;
    }

    private Block NewBlock()
    {
        if (partCount == pool.Count)
        {
            pool.Add(new Part(Setup.Options, work, Footprint.Arena));
        }

        var block = pool[partCount++].Block;
        block.Clear();
        return block;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Block BlockOf(int k) => blockOfKept[k].Block;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Claim(int[] owners, int[] parents, int row, int k)
    {
        ref int other = ref owners[row];
        if (other != None && parents[other] != parents[k])
        {
            Join(parents, other, k);
        }

        other = k;
    }

    /// <summary>The lower root wins, so a block's root is its first signature. Both then hang right under it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(int[] parents, int a, int b)
    {
        int first = RootOf(parents, a), second = RootOf(parents, b);
        parents[a] = parents[b] = parents[Math.Max(first, second)] = Math.Min(first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RootOf(int[] parents, int k)
    {
        for (int above; (above = parents[k]) != k;)
        {
            parents[k] = parents[above];
            k = parents[k];
        }

        return k;
    }

    /// <summary>An array of these is stored to without a check of type.</summary>
    private readonly record struct BlockRef(Block Block);
}
