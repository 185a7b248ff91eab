namespace Labeling.Engine;

/// <summary>The paper's formulation: one block with every signature and every channel, whose model is reused between spectra.</summary>
internal sealed class WholeLibrary(LabelSetup setup, Footprint footprint, WorkMeter work) : Formulation(setup, footprint)
{
    private readonly Part[] byPolarity = [new(setup.Options, work, footprint.Arena), new(setup.Options, work, footprint.Arena)];
    private int current;

    public override ReadOnlySpan<Part> Parts => byPolarity.AsSpan(current, 1);

    public override bool AllowsShortcuts => false;

    public override void Load()
    {
        var index = Footprint.Index;
        current = index == Setup.IndexFor(Polarity.Positive) ? 0 : 1;
        var part = byPolarity[current];
        var block = part.Block;

        // Moves and leeway belong to one spectrum, so with either the model is made anew.
        double? driftCost = Setup.Options.DriftCost;
        bool reused = block.ColumnCount > 0 && driftCost is null && block.LeewayCount == 0 && !Footprint.HasLeeway;
        if (!reused)
        {
            AddLibrary(block, index);
        }

        block.Observed.Clear();
        double uncovered = 0;
        int[] rows = new int[Footprint.RowCount];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = index.SlotOf(Footprint.Channel[row]);
            if (rows[row] >= 0)
            {
                block.Observed[rows[row]] = Footprint.Observed[row];
            }
            else if (driftCost is not null)
            {
                rows[row] = block.AddRow(Footprint.Channel[row], Footprint.Observed[row]);
            }
            else
            {
                uncovered += Setup.Options.Distance.Cost(Footprint.Least(row));
            }
        }

        for (int row = 0; row < rows.Length && driftCost is { } cost; row++)
        {
            for (int side = -1; side <= 1; side += 2)
            {
                if (Footprint.MayMove(row, side))
                {
                    block.AddMove(rows[row], rows[row + side], cost, Footprint.Least(row));
                }
            }
        }

        for (int row = 0; row < rows.Length; row++)
        {
            if (rows[row] >= 0)
            {
                block.AddLeeway(rows[row], Footprint.Below(row), Footprint.Above(row));
            }
        }

        part.SolveRoot(plain: true, reused);
        BestCost = uncovered + part.Root.Cost;
    }

    public override void Dispose() => Array.ForEach(byPolarity, part => part.Dispose());

    private static void AddLibrary(Block block, LibraryIndex index)
    {
        block.Clear();
        foreach (int channel in index.Channels)
        {
            block.AddRow(channel, 0);
        }

        foreach (int signature in index.Members)
        {
            foreach (var (slot, abundance) in index.PeaksOf(signature))
            {
                block.AddEntry(slot, abundance);
            }

            block.EndSignature(signature, 0);
        }

        block.Rules.AddRange(index.Rules.Select(rule => rule with
        {
            First = Array.BinarySearch(index.Members, rule.First),
            Second = Array.BinarySearch(index.Members, rule.Second),
        }));
    }
}
