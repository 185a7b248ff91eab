using System.Runtime.CompilerServices;

namespace Labeling.Engine;

/// <summary>A rule whose ions are given by position: in the library, or among the columns of a block.</summary>
internal readonly record struct IndexedRule(IonRule Rule, int First, int Second);

/// <summary>A non-zero of a block's matrix.</summary>
internal readonly record struct Entry(int Row, int Column, double Value);

/// <summary>
/// A part of one spectrum's problem that shares nothing with the others but the error budget. Its cost at quantities x is
/// the distance of Ax from the observed rows, plus a linear cost for each column. Signatures come first among the columns,
/// in library order; moves of intensity follow, and last the leeway of rows that are intervals. The arrays are reused and may be longer than the counts.
/// </summary>
internal sealed class Block(Arena arena)
{
    private int[] channel = [], signature = [], start = [0];
    private double[] observed = [], linearCost = [], cap = [];
    private Entry[] entries = [];
    private int entryCount;

    /// <summary>Holds what its solvers work out.</summary>
    public Arena Arena => arena;

    public int RowCount { get; private set; }

    public int ColumnCount { get; private set; }

    /// <summary>The columns from here on are moves.</summary>
    public int SignatureCount { get; private set; }

    /// <summary>How many of the last columns are leeway.</summary>
    public int LeewayCount { get; private set; }

    /// <summary>
    /// How far a box's best point can lie from its lower corner. Signatures and spectrum each sum to at most 1, which makes 2,
    /// and all that the rows may hold beyond what was recorded comes on top.
    /// </summary>
    public double Reach { get; private set; }

    public List<IndexedRule> Rules { get; } = [];

    public ReadOnlySpan<int> Channel => channel.AsSpan(0, RowCount);

    public Span<double> Observed => observed.AsSpan(0, RowCount);

    /// <summary>Each signature column's position in the library.</summary>
    public ReadOnlySpan<int> Signature => signature.AsSpan(0, SignatureCount);

    /// <summary>For a signature, its mass on channels that have no row; for a move, the drift cost; for leeway, 0.</summary>
    public ReadOnlySpan<double> LinearCost => linearCost.AsSpan(0, ColumnCount);

    /// <summary>Each column's greatest quantity: infinite for a signature, the source's intensity for a move, the width for leeway.</summary>
    public ReadOnlySpan<double> Cap => cap.AsSpan(0, ColumnCount);

    /// <summary>The matrix, column by column.</summary>
    public ReadOnlySpan<Entry> Entries => entries.AsSpan(0, entryCount);

    /// <summary>One column's entries. A move has two: its source, then its target.</summary>
    public ReadOnlySpan<Entry> EntriesOf(int column) => entries.AsSpan(start[column]..start[column + 1]);

    public void Clear()
    {
        RowCount = ColumnCount = SignatureCount = LeewayCount = entryCount = 0;
        Reach = 2.5;
        Rules.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AddRow(int rowChannel, double intensity)
    {
        int row = RowCount++;
        if (row == channel.Length)
        {
            GrowRows();
        }

        channel[row] = rowChannel;
        observed[row] = intensity;
        return row;
    }

    /// <summary>Adds an entry to the column that the next <see cref="EndSignature"/> closes.</summary>
    public void AddEntry(int entryRow, double entryValue)
    {
        Buffers.Reserve(ref entries, entryCount + 1);
        entries[entryCount++] = new Entry(entryRow, ColumnCount, entryValue);
    }

    /// <summary>Adds a signature whose entries have their rows in another numbering, which <paramref name="rows"/> turns into ours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSignature(int libraryIndex, ReadOnlySpan<Entry> column, ReadOnlySpan<int> rows, double massOutside)
    {
        Buffers.Reserve(ref entries, entryCount + column.Length);
        var added = entries.AsSpan(entryCount, column.Length);
        for (int e = 0, own = ColumnCount; e < column.Length; e++)
        {
            added[e] = new Entry(rows[column[e].Row], own, column[e].Value);
        }

        entryCount += column.Length;
        EndSignature(libraryIndex, massOutside);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EndSignature(int libraryIndex, double massOutside)
    {
        EndColumn(massOutside, double.PositiveInfinity);
        signature[SignatureCount] = libraryIndex;
        return SignatureCount++;
    }

    /// <summary>Lets some of one row's intensity, at most the lower end of its interval, count as another's.</summary>
    public void AddMove(int fromRow, int toRow, double cost, double most)
    {
        AddEntry(fromRow, 1);
        AddEntry(toRow, -1);
        EndColumn(cost, most);
    }

    /// <summary>Lets a fit fall short of a row, or pass it, by so much at no cost.</summary>
    public void AddLeeway(int row, double below, double above)
    {
        for (int sign = 1; sign >= -1; sign -= 2)
        {
            if ((sign > 0 ? below : above) is > 0 and var most)
            {
                AddEntry(row, sign);
                EndColumn(0, most);
                LeewayCount++;
            }
        }

        Reach += above;
    }

    /// <summary>Becomes another block without its rules, and with a row for each weighted sum of two columns that costs where it is below 0.</summary>
    public void CopyWith(Block other, List<(int First, double FirstWeight, int Second, double SecondWeight)> sums)
    {
        Clear();
        for (int row = 0; row < other.RowCount + sums.Count; row++)
        {
            AddRow(row < other.RowCount ? other.channel[row] : -1, row < other.RowCount ? other.observed[row] : 0);
        }

        for (int column = 0; column < other.ColumnCount; column++)
        {
            foreach (var entry in other.EntriesOf(column))
            {
                AddEntry(entry.Row, entry.Value);
            }

            for (int k = 0; k < sums.Count; k++)
            {
                if (sums[k] is var sum && (column == sum.First || column == sum.Second))
                {
                    AddEntry(other.RowCount + k, column == sum.First ? sum.FirstWeight : sum.SecondWeight);
                }
            }

            EndColumn(other.linearCost[column], other.cap[column]);
        }

        // Leeway of any width would blur the certificate, so each sum gets its room from a column of its own scale.
        Reach = other.Reach;
        for (int k = 0; k < sums.Count; k++)
        {
            AddEntry(other.RowCount + k, -2 * Math.Max(sums[k].FirstWeight, sums[k].SecondWeight));
            EndColumn(0, Reach);
        }
    }

    public void SetLeewayCost(double cost) => linearCost.AsSpan(ColumnCount - LeewayCount, LeewayCount).Fill(cost);

    /// <summary>Ax - b, in the first places of <paramref name="residual"/>.</summary>
    public Span<double> ResidualAt(ReadOnlySpan<double> x, Span<double> residual)
    {
        var b = Observed;
        residual = residual[..b.Length];
        for (int i = 0; i < b.Length; i++)
        {
            residual[i] = -b[i];
        }

        foreach (ref readonly var entry in Entries)
        {
            residual[entry.Row] += entry.Value * x[entry.Column];
        }

        return residual;
    }

    /// <summary>The cost of quantities x, from the problem's own data. It leaves Ax - b in <paramref name="residual"/>.</summary>
    public double CostAt(ReadOnlySpan<double> x, Span<double> residual, Distance distance)
    {
        double cost = 0;
        var linear = LinearCost;
        for (int j = 0; j < linear.Length; j++)
        {
            cost += linear[j] * x[j];
        }

        foreach (double difference in ResidualAt(x, residual))
        {
            cost += distance.Cost(difference);
        }

        return cost;
    }

    /// <summary>Fills <paramref name="slopes"/> with each column's linear cost plus its entries weighted by the rows' prices.</summary>
    public void SlopesAt(ReadOnlySpan<double> prices, Span<double> slopes)
    {
        LinearCost.CopyTo(slopes);
        foreach (ref readonly var entry in Entries)
        {
            slopes[entry.Column] += entry.Value * prices[entry.Row];
        }
    }

    /// <summary>
    /// A proven lower bound on the Manhattan cost within a box. For any prices y between -1 and 1, |Ax - b| is at least
    /// y (Ax - b), whose least value is read off the box's corners. Leaves the columns' slopes in <paramref name="slopes"/>.
    /// </summary>
    public double DualBound(ReadOnlySpan<double> prices, Span<double> slopes, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        SlopesAt(prices, slopes);
        double bound = 0;
        var b = Observed;
        for (int i = 0; i < b.Length; i++)
        {
            bound -= prices[i] * b[i];
        }

        for (int j = 0; j < ColumnCount; j++)
        {
            bound += double.MinNative(slopes[j] * lower[j], slopes[j] * double.MinNative(upper[j], lower[j] + Reach));
        }

        return bound;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndColumn(double cost, double most)
    {
        int column = ColumnCount++;
        if (column == linearCost.Length)
        {
            GrowColumns();
        }

        linearCost[column] = cost;
        cap[column] = most;
        start[column + 1] = entryCount;
    }

    private void GrowRows()
    {
        Buffers.Reserve(ref channel, RowCount);
        Array.Resize(ref observed, channel.Length);
    }

    private void GrowColumns()
    {
        Buffers.Reserve(ref linearCost, ColumnCount);
        Array.Resize(ref cap, linearCost.Length);
        Array.Resize(ref signature, linearCost.Length);
        Array.Resize(ref start, linearCost.Length + 1);
    }
}
