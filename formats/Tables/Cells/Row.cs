namespace Labeling.Formats;

/// <summary>The cells of one table row, trimmed, in a buffer that the next row reuses.</summary>
internal sealed class Row
{
    private char[] text = new char[256];
    private int[] ends = new int[16];

    public long Line { get; set; }

    /// <summary>The comment lines just above the row, without their mark; null if there are none.</summary>
    public string[]? Comments { get; set; }

    /// <summary>The number of cells, empty ones included.</summary>
    public int Count { get; private set; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled { get; private set; }

    /// <summary>A cell; empty if the row has no such column.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? text.AsSpan(ends[column], ends[column + 1] - ends[column]) : default;

    public void Add(ReadOnlySpan<char> cell)
    {
        // Fixed-width exports pad with NUL.
        cell = (cell is [.., '\0'] ? cell.TrimEnd('\0') : cell).Trim();
        int start = ends[Count];
        if (start + cell.Length > text.Length)
        {
            Array.Resize(ref text, 2 * (start + cell.Length));
        }

        if (Count + 2 > ends.Length)
        {
            Array.Resize(ref ends, 2 * ends.Length);
        }

        cell.CopyTo(text.AsSpan(start));
        ends[++Count] = start + cell.Length;
        Filled = cell.IsEmpty ? Filled : Count;
    }

    /// <summary>Takes this many cells off the front, if they are all empty.</summary>
    public void DropMargin(int cells)
    {
        if (cells > 0 && cells < Count && ends[cells] == 0)
        {
            Array.Copy(ends, cells, ends, 0, Count + 1 - cells);
            (Count, Filled) = (Count - cells, Math.Max(0, Filled - cells));
        }
    }

    public void Clear() => Count = Filled = 0;

    public void Fill(IEnumerable<string> cells)
    {
        Clear();
        foreach (string cell in cells)
        {
            Add(cell);
        }
    }

    public string[] ToArray()
    {
        string[] cells = new string[Count];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = this[i].ToString();
        }

        return cells;
    }
}
