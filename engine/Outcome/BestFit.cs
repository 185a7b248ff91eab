using System.Runtime.CompilerServices;

namespace Labeling.Engine;

/// <summary>
/// The best fit that results report. It always comes from the independent blocks, solved cold, so that ties break the same way
/// whatever the solver, the thread or the spectra before.
/// </summary>
internal sealed class BestFit(LabelSetup setup, Footprint footprint, IndependentBlocks blocks)
{
    private readonly double[] quantities = new double[setup.Names.Length];
    private readonly int[] used = new int[setup.Names.Length];
    private readonly Ordering ordering = new();
    private double[] residual = [];
    private UnexplainedPeak[] peaks = [];
    private int usedCount;

    /// <summary>The quantity of each signature of the library.</summary>
    public ReadOnlySpan<double> Quantities => quantities;

    public void Read()
    {
        double[] all = quantities;
        foreach (int signature in used.AsSpan(0, usedCount))
        {
            all[signature] = 0;
        }

        int count = 0;
        foreach (var part in blocks.Parts)
        {
            var signatures = part.Block.Signature;
            var point = part.BestPoint;
            for (int column = 0; column < signatures.Length; column++)
            {
                if (point[column] > Tolerance.Label)
                {
                    all[used[count++] = signatures[column]] = point[column];
                }
            }
        }

        usedCount = count;
    }

    public UnexplainedPeak[] Unexplained()
    {
        Buffers.Reserve(ref peaks, footprint.RowCount);
        Buffers.Reserve(ref residual, footprint.RowCount);
        ordering.Clear();
        for (int row = 0; row < footprint.RowCount; row++)
        {
            if (!blocks.Holds(row))
            {
                Note(footprint.Channel[row], footprint.Least(row));
            }
        }

        foreach (var part in blocks.Parts)
        {
            part.Block.ResidualAt(part.BestPoint, residual);
            var channels = part.Block.Channel;
            for (int row = 0; row < channels.Length; row++)
            {
                Note(channels[row], -residual[row]);
            }
        }

        var order = ordering.Sort();
        var largestFirst = new UnexplainedPeak[order.Length];
        for (int i = 0; i < order.Length; i++)
        {
            largestFirst[i] = peaks[order[i]];
        }

        return largestFirst;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Note(int channel, double fraction)
        {
            if (fraction > Tolerance.Label)
            {
                // Numbers of 0 or more are in the order of their bits.
                peaks[ordering.Count] = new UnexplainedPeak(setup.Library.Axis.PositionOf(channel), fraction);
                ordering.Add(-BitConverter.DoubleToInt64Bits(fraction), channel);
            }
        }
    }

    /// <summary>What undoing the spread and the fit's own moves together carry between each pair of channels.</summary>
    public DriftMove[] Moves(PeakSpread spread)
    {
        var moves = new List<(int From, int To, double Fraction)>();
        for (int row = 0; row < footprint.RowCount; row++)
        {
            int channel = footprint.Channel[row];
            moves.Add((channel - 1, channel, spread.Down * footprint.Observed[row]));
            moves.Add((channel + 1, channel, spread.Up * footprint.Observed[row]));
        }

        foreach (var part in blocks.Parts)
        {
            var block = part.Block;
            for (int column = block.SignatureCount; column < block.ColumnCount - block.LeewayCount; column++)
            {
                var ends = block.EntriesOf(column);
                moves.Add((block.Channel[ends[0].Row], block.Channel[ends[1].Row], part.BestPoint[column]));
            }
        }

        var axis = setup.Library.Axis;
        return
        [
            .. moves.Where(move => move.Fraction > Tolerance.Label && move.From >= 0)
                .GroupBy(move => (move.From, move.To), (pair, same) => new DriftMove(axis.PositionOf(pair.From), axis.PositionOf(pair.To), same.Sum(move => move.Fraction)))
                .OrderByDescending(move => move.Fraction),
        ];
    }
}
