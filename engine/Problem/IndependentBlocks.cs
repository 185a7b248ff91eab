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

    // For each kept signature, its parent in the union-find forest, and its part.
    private int[] parent = [], partOfKept = [];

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
        kept.Clear();
        foreach (int signature in untouchedMayRise ? index.Members : Footprint.Touched)
        {
            if (Footprint.CanHelp(signature) || (Footprint.LeastExcessAboveRangeZero(signature) <= room && Setup.IsChosen(signature)))
            {
                kept.Add(signature);
            }
        }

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
                if (Footprint.RowOf(slot) == None)
                {
                    Footprint.AddRow(index.Channels[slot], 0);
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
        foreach (ref readonly var entry in Gather())
        {
            Claim(entry.Row, entry.Column);
        }

        foreach (var rule in index.Rules)
        {
            if (kept.BinarySearch(rule.First) is >= 0 and int first && kept.BinarySearch(rule.Second) is >= 0 and int second)
            {
                Join(first, second);
            }
        }

        moves.Clear();
        if (Setup.Options.DriftCost is not null)
        {
            LinkMoves();
        }
    }

    /// <summary>Lays the kept signatures over the rows, each as a tree of its own. Whether a peak has a row is a toss-up, so nothing branches on it.</summary>
    private ReadOnlySpan<Entry> Gather()
    {
        var signatures = CollectionsMarshal.AsSpan(kept);
        var index = Footprint.Index;
        Buffers.Reserve(ref columns, signatures.Length);
        int count = 0;
        for (int k = 0; k < signatures.Length; k++)
        {
            var peaks = index.PeaksOf(signatures[k]);
            Buffers.Reserve(ref entries, count + peaks.Length);
            double outside = 0;
            foreach (var (slot, abundance) in peaks)
            {
                int row = Footprint.RowOf(slot), isOutside = row >> 31;
                entries[count] = new Entry(row, k, abundance);
                outside += BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(abundance) & isOutside);
                count += 1 + isOutside;
            }

            (parent[k], columns[k]) = (k, (count, outside));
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
            Claim(from, owner[to]);
        }
    }

    /// <summary>Fills the blocks, and returns the cost of the rows that none of them holds.</summary>
    private double Distribute()
    {
        Buffers.Reserve(ref partOfKept, kept.Count);
        partCount = 0;
        for (int k = 0; k < kept.Count; k++)
        {
            // A parent always comes before its child.
            partOfKept[k] = parent[k] == k ? NewPart() : partOfKept[parent[k]];
        }

        double uncovered = 0;
        var observed = Footprint.Observed;
        Buffers.Reserve(ref localRow, observed.Length);
        for (int row = 0; row < observed.Length; row++)
        {
            if (owner[row] == None)
            {
                uncovered += Setup.Options.Distance.Cost(Footprint.Least(row));
            }
            else
            {
                localRow[row] = BlockOf(owner[row]).AddRow(Footprint.Channel[row], observed[row]);
            }
        }

        for (int k = 0, start = 0; k < kept.Count; start = columns[k++].End)
        {
            BlockOf(k).AddSignature(kept[k], entries.AsSpan(start..columns[k].End), localRow, columns[k].Outside);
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

    private int NewPart()
    {
        if (partCount == pool.Count)
        {
            pool.Add(new Part(Setup.Options, work, Footprint.Arena));
        }

        pool[partCount].Block.Clear();
        return partCount++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Block BlockOf(int k) => pool[partOfKept[k]].Block;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Claim(int row, int k)
    {
        if (owner[row] != None && parent[owner[row]] != parent[k])
        {
            Join(owner[row], k);
        }

        owner[row] = k;
    }

    /// <summary>The lower root wins, so a block's root is its first signature.</summary>
    private void Join(int a, int b)
    {
        a = RootOf(a);
        b = RootOf(b);
        parent[Math.Max(a, b)] = Math.Min(a, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RootOf(int k)
    {
        while (parent[k] != k)
        {
            parent[k] = parent[parent[k]];
            k = parent[k];
        }

        return k;
    }
}
