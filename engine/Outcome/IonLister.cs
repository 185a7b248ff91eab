namespace Labeling.Engine;

/// <summary>Lists a spectrum's present, uncertain and minor ions, with their ranges.</summary>
internal sealed class IonLister(LabelSetup setup, BestFit bestFit)
{
    private readonly Ordering ordering = new();
    private Row[] rows = [];

    // Those of a block's ions whose least quantity may be above 0.
    private int[] unsettled = [];

    /// <param name="problem">The searched blocks.</param>
    /// <param name="labeled">Whether there are labels to speak of.</param>
    /// <param name="room">How much a point of an ion's range may cost above the best fit.</param>
    public IonResult[] List(Formulation problem, bool labeled, double room)
    {
        int count = 0, top = setup.Options.Thresholds.RangeCount - 1;
        bool ranges = labeled && setup.Options.Ranges;
        var quantities = bestFit.Quantities;
        foreach (var part in problem.Parts)
        {
            ReadOnlySpan<int> signatures = part.Block.Signature, lowest = part.Lowest, highest = part.Highest;
            int first = count;
            Buffers.Reserve(ref rows, count + signatures.Length);
            for (int column = 0; column < signatures.Length; column++)
            {
                double quantity = quantities[signatures[column]];
                if ((quantity > 0 || (labeled && highest[column] > 0)) && setup.IsChosen(signatures[column]))
                {
                    var presence = !labeled ? Presence.Uncertain : lowest[column] == top ? Presence.Present : highest[column] > 0 ? Presence.Uncertain : Presence.Minor;
                    ref var row = ref rows[count++];
                    (row.Signature, row.Column, row.Presence, row.Quantity, row.Min, row.Max) = (signatures[column], column, presence, quantity, quantity, quantity);
                }
            }

            if (ranges)
            {
                FindRanges(part, rows.AsSpan(first..count), part.Root.Cost + room, setup.Options.Distance == Distance.Manhattan ? room - Tolerance.Gap : 0, problem.AllowsShortcuts);
            }
        }

        // Largest first, then in library order, which the blocks' order would otherwise disturb.
        ordering.Clear();
        foreach (ref var row in rows.AsSpan(0, count))
        {
            ordering.Add(-double.ConvertToIntegerNative<long>(double.MinNative(row.Quantity, 100) * 1e9), row.Signature);
        }

        var order = ordering.Sort();
        var ions = new IonResult[count];
        for (int i = 0; i < order.Length; i++)
        {
            ref var row = ref rows[order[i]];
            ions[i] = new IonResult(setup.Names[row.Signature], row.Presence, row.Quantity, ranges ? row.Min : null, ranges ? row.Max : null);
        }

        return ions;
    }

    private void FindRanges(Part part, Span<Row> ions, double limit, double dispensable, bool shortcuts)
    {
        // Taking an ion out of the best fit adds at most its quantity to the error, so a small one is never needed.
        Buffers.Reserve(ref unsettled, ions.Length);
        int needed = 0;
        for (int k = 0; k < ions.Length && shortcuts; k++)
        {
            ions[k].Min = ions[k].Quantity < dispensable && part.Block.Rules.Count == 0 ? 0 : ions[k].Min;
            unsettled[needed] = k;
            needed += ions[k].Min > 0 ? 1 : 0;
        }

        for (int direction = 1; direction >= -1; direction -= 2)
        {
            foreach (ref var ion in ions)
            {
                if ((direction < 0 && ion.Min == 0) || part.Solver.Extreme(ion.Column, direction, limit) is not (>= 0 and var end))
                {
                    continue;
                }

                (ion.Min, ion.Max) = (double.MinNative(ion.Min, end), double.MaxNative(ion.Max, end));

                // Pushing one ion up drives its rivals to 0, which settles their least quantities too.
                var point = part.Solver.FitAt(1).Point;
                for (int k = needed - 1; k >= 0; k--)
                {
                    if (point[ions[unsettled[k]].Column] == 0)
                    {
                        ions[unsettled[k]].Min = 0;
                        unsettled[k] = unsettled[--needed];
                    }
                }
            }
        }
    }

    private struct Row
    {
        public int Signature;
        public int Column;
        public Presence Presence;
        public double Quantity;
        public double Min;
        public double Max;
    }
}
