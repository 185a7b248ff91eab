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

    /// <summary>How many peaks of signatures lie on rows.</summary>
    public int EntryCount { get; private set; }

    /// <summary>Whether any row is an interval.</summary>
    public bool HasLeeway { get; private set; }

    /// <summary>How far a fit may fall short of a row at no cost.</summary>
    public double Below(int row) => tolerance * observed[row];

    /// <summary>How far a fit may pass a row at no cost.</summary>
    public double Above(int row) => tolerance * observed[row] + headroom[row];

    /// <summary>The lower end of a row's interval.</summary>
    public double Least(int row) => observed[row] - Below(row);

    /// <summary>For each slot of <see cref="Index"/>, its row counted from 1, or 0.</summary>
    public ReadOnlySpan<int> RowOfSlot => rowOfSlot;

    public void Load(Spectrum spectrum)
    {
        Forget();
        arena.Reset();
        Index = setup.IndexFor(spectrum.Polarity);
        Buffers.Reserve(ref rowOfSlot, Index.Channels.Length);
        bool drift = setup.Options.DriftCost is not null;
        AddPeaks(spectrum, drift);
        HasLeeway = tolerance > 0;
        if (setup.Options.Intervals && spectrum.Headroom.Length > 0)
        {
            AddHeadroom(spectrum);
        }

        Count(drift);
        var (bits, signatures, count) = (touchedBits, touched, 0);
        for (int word = 0; word < bits.Length; word++)
        {
            for (ulong rest = bits[word]; rest != 0; rest &= rest - 1)
            {
                signatures[count++] = word * 64 + BitOperations.TrailingZeroCount(rest);
            }

            bits[word] = 0;
        }

        touchedCount = count;
    }

    /// <summary>Gives a slot that has no row an empty one.</summary>
    public void AddEmptyRow(int slot)
    {
        AddRow(Index.Channels[slot], 0);
        rowOfSlot[slot] = RowCount;
        EntryCount += Index.UsersOf(slot).Length;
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
    /// Picks the signatures that can lower the error, and the chosen ones that can rise above range 0. Under the Manhattan distance none
    /// can lower it with at most half its mass on the peaks, where mass on an empty channel with headroom counts half. The uniqueness test
    /// must also see those that leave the error all but unchanged.
    /// </summary>
    /// <param name="candidates">Library positions.</param>
    /// <param name="room">How much a label may cost above the best fit.</param>
    /// <param name="kept">Takes the picked ones.</param>
    public int Pick(ReadOnlySpan<int> candidates, double room, Span<int> kept)
    {
        var (all, least, count) = (tallies, helpful, 0);
        foreach (int signature in candidates)
        {
            ref var tally = ref all[signature];
            if (tally.Inside > least || (Alone(signature) - tally.Gained <= room && setup.IsChosen(signature)))
            {
                kept[count++] = signature;
            }
        }

        return count;
    }

    /// <summary>
    /// Whether a fit within a limit may have the signature above range 0. Where its first threshold's worth overshoots the spectrum, no
    /// other signature can make up for that. And taking that worth out of such a fit leaves one no better than the best, while putting
    /// it back gains at most what it would gain on its own; but a rule may forbid taking it out.
    /// </summary>
    /// <param name="signature">Its library position.</param>
    /// <param name="limit">The greatest cost.</param>
    /// <param name="room">How far that is above the best.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayRise(int signature, double limit, double room)
    {
        ref var tally = ref tallies[signature];
        double alone = Alone(signature);
        return alone - tally.Covered <= limit && (alone - tally.Gained <= room || Index.IsInRule(signature));
    }

    /// <summary>The cost of the first threshold's worth of a signature against an empty spectrum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    private void AddPeaks(Spectrum spectrum, bool drift)
    {
        var channels = spectrum.Channels;
        var intensities = spectrum.Intensities;
        Buffers.Reserve(ref channel, channels.Length);
        Grow();
        var (places, shares, above, total) = (channel, observed, headroom, spectrum.Total);
        for (int i = 0; i < channels.Length && !drift; i++)
        {
            (places[i], shares[i], above[i]) = (channels[i], intensities[i] / total, 0);
        }

        RowCount = drift ? 0 : channels.Length;
        for (int i = 0; i < channels.Length && drift; i++)
        {
            // Intensity can drift onto an empty channel, which then needs a row.
            bool stray = !Index.IsBaseChannel(channels[i]);
            if (stray && channels[i] > 0 && (RowCount == 0 || channel[RowCount - 1] < channels[i] - 1))
            {
                AddRow(channels[i] - 1, 0);
            }

            AddRow(channels[i], intensities[i] / total);
            if (stray && (i + 1 == channels.Length || channels[i + 1] > channels[i] + 1))
            {
                AddRow(channels[i] + 1, 0);
            }
        }
    }

    private void AddRow(int rowChannel, double intensity)
    {
        Buffers.Reserve(ref channel, RowCount + 1);
        Grow();
        (channel[RowCount], observed[RowCount], headroom[RowCount]) = (rowChannel, intensity, 0);
        RowCount++;
    }

    /// <summary>Keeps the other arrays of the rows as long as that of their channels.</summary>
    private void Grow()
    {
        if (observed.Length < channel.Length)
        {
            Array.Resize(ref observed, channel.Length);
            Array.Resize(ref headroom, channel.Length);
        }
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
    }

    /// <summary>Gives each slot its row, and tallies each row for the signatures that use it, given the most that the ends of its interval can be.</summary>
    private void Count(bool drift)
    {
        var (manhattan, threshold, all, bits, index) = (distance == Distance.Manhattan, firstThreshold, tallies, touchedBits, Index);
        var channels = Channel;
        for (int row = 0; row < channels.Length; row++)
        {
            if (index.SlotOf(channels[row]) is not (>= 0 and int slot))
            {
                continue;
            }

            rowOfSlot[slot] = row + 1;
            double share = observed[row], arriving = drift ? Neighbour(row, -1) + Neighbour(row, 1) : 0, inside = drift || share > 0 ? 1 : 0.5;
            double low = share - tolerance * share + arriving, high = share + (tolerance * share + headroom[row]) + arriving;
            var users = index.UsersOf(slot);
            EntryCount += users.Length;
            foreach (ref readonly var user in users)
            {
                bits[user.Signature >> 6] |= 1UL << user.Signature;
                ref var tally = ref all[user.Signature];
                double height = threshold * user.Abundance, under = double.MinNative(height, high);
                tally.Inside += inside * user.Abundance;
                tally.Covered += manhattan ? under : under * (2 * height - under);
                tally.Gained += manhattan ? under + double.MinNative(height, low) : 2 * height * high;
            }
        }
    }

    private void Forget()
    {
        var (all, rows, index) = (tallies, rowOfSlot, Index);
        foreach (int signature in Touched)
        {
            all[signature] = default;
        }

        // Clearing a usual library's slots takes less than finding those in use.
        if (rows.Length <= 64 * RowCount)
        {
            Array.Clear(rows);
        }
        else
        {
            foreach (int rowChannel in Channel)
            {
                rows[Math.Max(index.SlotOf(rowChannel), 0)] = 0;
            }
        }

        touchedCount = RowCount = EntryCount = 0;
    }

    private struct Tally
    {
        public double Inside;
        public double Covered;
        public double Gained;
    }
}
