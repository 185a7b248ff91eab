namespace Labeling.Engine;

/// <summary>The cells of one block that fit, each a range for every open column, with its least cost.</summary>
internal sealed class CellList
{
    private int[] columns = [];
    private byte[] levels = [];
    private double[] costs = [];

    public int Count { get; private set; }

    public int Width { get; private set; }

    /// <summary>The columns that have more than one possible range, rising.</summary>
    public ReadOnlySpan<int> Columns => columns.AsSpan(0, Width);

    public ReadOnlySpan<double> Costs => costs.AsSpan(0, Count);

    /// <summary>The range of each of <see cref="Columns"/> in one cell.</summary>
    public ReadOnlySpan<byte> this[int cell] => levels.AsSpan(cell * Width, Width);

    /// <summary>Empties the list and opens the columns whose lowest and highest range differ.</summary>
    public void Reset(ReadOnlySpan<int> lowest, ReadOnlySpan<int> highest)
    {
        Count = Width = 0;
        Buffers.Reserve(ref columns, lowest.Length);
        for (int column = 0; column < lowest.Length; column++)
        {
            if (lowest[column] < highest[column])
            {
                columns[Width++] = column;
            }
        }
    }

    public void Add(ReadOnlySpan<byte> cell, double cost)
    {
        Buffers.Reserve(ref levels, (Count + 1) * Width);
        Buffers.Reserve(ref costs, Count + 1);
        cell[..Width].CopyTo(levels.AsSpan(Count * Width));
        costs[Count++] = cost;
    }

    /// <summary>Narrows each open column's lowest and highest range to those that some cell has.</summary>
    public void Summarise(Span<int> lowest, Span<int> highest)
    {
        for (int position = 0; position < Width; position++)
        {
            int low = byte.MaxValue, high = 0;
            for (int at = position; at < Count * Width; at += Width)
            {
                low = Math.Min(low, levels[at]);
                high = Math.Max(high, levels[at]);
            }

            (lowest[columns[position]], highest[columns[position]]) = (low, high);
        }
    }
}
