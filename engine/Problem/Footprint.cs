using System.Numerics;
using System.Runtime.CompilerServices;

namespace Labeling.Engine;

/// <summary>
/// One spectrum laid over the library: its rows, scaled to sum 1 and each with its interval, and how much of each signature falls on them. From that come
/// the two tests that rule signatures out before any solve.
/// </summary>
internal sealed class Footprint(LabelSetup setup, Arena arena)
{
    private readonly double firstThreshold = setup.Options.Thresholds.Lower(1);
    private readonly double tolerance = setup.Options.PeakTolerance;
    private readonly Distance distance = setup.Options.Distance;
    private readonly double helpful =
        setup.Options.Distance == Distance.Euclidean ? 0 : setup.Options.CheckUniqueness ? 0.5 - Tolerance.Label / Tolerance.DistinctQuantity : 0.5;

    private readonly Tally[] tallies = new Tally[setup.Names.Length];
    private readonly ulong[] touchedBits = new ulong[(setup.Names.Length + 63) / 64];
    private readonly int[] touched = new int[setup.Names.Length];
    private int touchedCount;
    private int[] channel = [], rowOfSlot = [];
    private double[] observed = [], headroom = [];

    public LibraryIndex Index { get; private set; } = null!;

    /// <summary>Holds the fits of this spectrum, until the next is loaded.</summary>
    public Arena Arena => arena;

    public int RowCount { get; private set; }

    /// <summary>The channel of each row. Rows made by <see cref="Load"/> rise.</summary>
    public ReadOnlySpan<int> Channel => channel.AsSpan(0, RowCount);

    public ReadOnlySpan<double> Observed => observed.AsSpan(0, RowCount);

    /// <summary>The signatures with any mass on a row, rising.</summary>
    public ReadOnlySpan<int> Touched => touched.AsSpan(0, touchedCount);

    /// <summary>Whether any row is an interval.</summary>
    public bool HasLeeway { get; private set; }

    /// <summary>How far a fit may fall short of a row at no cost.</summary>
    public double Below(int row) => tolerance * observed[row];

    /// <summary>How far a fit may pass a row at no cost.</summary>
    public double Above(int row) => tolerance * observed[row] + headroom[row];

    /// <summary>The lower end of a row's interval.</summary>
    public double Least(int row) => observed[row] - Below(row);

    /// <summary>The row of a slot of <see cref="Index"/>, or -1.</summary>
    public int RowOf(int slot) => rowOfSlot[slot] - 1;

    public void Load(Spectrum spectrum)
    {
        Forget();
        arena.Reset();
        Index = setup.IndexFor(spectrum.Polarity);
        Buffers.Reserve(ref rowOfSlot, Index.Channels.Length);
        var channels = spectrum.Channels;
        var intensities = spectrum.Intensities;
        bool drift = setup.Options.DriftCost is not null;
        for (int i = 0; i < channels.Length; i++)
        {
            // Intensity can drift onto an empty channel, which then needs a row.
            bool stray = drift && !Index.IsBaseChannel(channels[i]);
            if (stray && channels[i] > 0 && (RowCount == 0 || channel[RowCount - 1] < channels[i] - 1))
            {
                AddRow(channels[i] - 1, 0);
            }

            AddRow(channels[i], intensities[i] / spectrum.Total);
            if (stray && (i + 1 == channels.Length || channels[i + 1] > channels[i] + 1))
            {
                AddRow(channels[i] + 1, 0);
            }
        }

        HasLeeway = tolerance > 0;
        if (setup.Options.Intervals && spectrum.Headroom.Length > 0)
        {
            AddHeadroom(spectrum);
        }

        for (int row = 0; row < RowCount; row++)
        {
            if (Index.SlotOf(channel[row]) is >= 0 and int slot)
            {
                double arriving = drift ? Neighbour(row, -1) + Neighbour(row, 1) : 0;
                Count(slot, Least(row) + arriving, observed[row] + Above(row) + arriving, drift || observed[row] > 0 ? 1 : 0.5);
            }
        }

        for (int word = 0; word < touchedBits.Length; word++)
        {
            for (ulong bits = touchedBits[word]; bits != 0; bits &= bits - 1)
            {
                touched[touchedCount++] = word * 64 + BitOperations.TrailingZeroCount(bits);
            }

            touchedBits[word] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AddRow(int rowChannel, double intensity)
    {
        if (RowCount == channel.Length)
        {
            Grow();
        }

        channel[RowCount] = rowChannel;
        headroom[RowCount] = 0;
        observed[RowCount] = intensity;
        if (Index.SlotOf(rowChannel) is >= 0 and int slot)
        {
            rowOfSlot[slot] = RowCount + 1;
        }

        return RowCount++;
    }

    /// <summary>
    /// Whether a row's intensity may drift to the next row below (-1) or above (1). A leak goes back to the taller peak it came
    /// from. Only a peak that is no signature's largest may also go to a lower or empty channel; if all could, every ion would
    /// gain its neighbours as rivals.
    /// </summary>
    public bool MayMove(int row, int side) =>
        (uint)row < (uint)RowCount && (uint)(row + side) < (uint)RowCount && channel[row + side] == channel[row] + side && observed[row] > 0
        && (observed[row + side] > observed[row] || !Index.IsBaseChannel(channel[row]));

    /// <summary>
    /// Whether more of a signature can ever lower the error. Under the Manhattan distance it cannot with at most half its mass
    /// on the peaks, where mass on an empty channel with headroom counts half. The uniqueness test must also see those that leave the error all but unchanged.
    /// </summary>
    public bool CanHelp(int signature) => tallies[signature].Inside > helpful;

    /// <summary>
    /// The least cost of any fit that has the signature above range 0. Where its first threshold's worth overshoots the spectrum,
    /// no other signature can make up for that.
    /// </summary>
    public double LeastCostAboveRangeZero(int signature) => Alone(signature) - tallies[signature].Covered;

    /// <summary>
    /// How far above the best cost any fit is that has the signature above range 0. Taking the first threshold's worth out of such
    /// a fit leaves a fit no better than the best, and putting it back gains at most what it would gain on its own.
    /// </summary>
    public double LeastExcessAboveRangeZero(int signature) => Alone(signature) - tallies[signature].Gained;

    /// <summary>The cost of the first threshold's worth of a signature against an empty spectrum.</summary>
    private double Alone(int signature) => distance == Distance.Manhattan ? firstThreshold : SquaredAlone(signature);

    private double SquaredAlone(int signature)
    {
        double cost = 0;
        foreach (var (_, abundance) in Index.PeaksOf(signature))
        {
            cost += distance.Cost(firstThreshold * abundance);
        }

        return cost;
    }

    private void Grow()
    {
        Buffers.Reserve(ref channel, RowCount + 1);
        Array.Resize(ref observed, channel.Length);
        Array.Resize(ref headroom, channel.Length);
    }

    private double Neighbour(int row, int side) => MayMove(row + side, -side) ? observed[row + side] : 0;

    /// <summary>Gives each row its headroom, with new rows for the empty channels, and keeps the rows rising.</summary>
    private void AddHeadroom(Spectrum spectrum)
    {
        HasLeeway = true;
        var entries = spectrum.Headroom;
        int recorded = RowCount;
        for (int e = 0, row = 0; e < entries.Length; e++)
        {
            while (row < recorded && channel[row] < entries[e].Channel)
            {
                row++;
            }

            if (row == recorded || channel[row] != entries[e].Channel)
            {
                AddRow(entries[e].Channel, 0);
            }
        }

        // From the end, each row moves up by the number of new ones below it.
        for (int e = entries.Length - 1, from = recorded - 1, to = RowCount - 1; e >= 0; e--, to--)
        {
            for (; from >= 0 && channel[from] > entries[e].Channel; from--, to--)
            {
                (channel[to], observed[to], headroom[to]) = (channel[from], observed[from], 0);
            }

            observed[to] = from >= 0 && channel[from] == entries[e].Channel ? observed[from--] : 0;
            (channel[to], headroom[to]) = (entries[e].Channel, entries[e].Intensity / spectrum.Total);
        }

        for (int row = 0; row < RowCount; row++)
        {
            if (Index.SlotOf(channel[row]) is >= 0 and int slot)
            {
                rowOfSlot[slot] = row + 1;
            }
        }
    }

    /// <summary>Tallies one row for the signatures that use it, given the most that the ends of its interval can be.</summary>
    private void Count(int slot, double low, double high, double inside)
    {
        var (manhattan, threshold, all, bits) = (distance == Distance.Manhattan, firstThreshold, tallies, touchedBits);
        foreach (var (signature, abundance) in Index.UsersOf(slot))
        {
            bits[signature >> 6] |= 1UL << signature;
            ref var tally = ref all[signature];
            double height = threshold * abundance, under = double.MinNative(height, high);
            tally.Inside += inside * abundance;
            tally.Covered += manhattan ? under : under * (2 * height - under);
            tally.Gained += manhattan ? under + double.MinNative(height, low) : 2 * height * high;
        }
    }

    private void Forget()
    {
        foreach (int signature in Touched)
        {
            tallies[signature] = default;
        }

        foreach (int rowChannel in Channel)
        {
            if (Index.SlotOf(rowChannel) is >= 0 and int slot)
            {
                rowOfSlot[slot] = 0;
            }
        }

        touchedCount = RowCount = 0;
    }

    private struct Tally
    {
        public double Inside;
        public double Covered;
        public double Gained;
    }
}
