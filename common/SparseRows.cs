using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Labeling.Common;

/// <summary>A vector given by its elements other than 0.</summary>
internal readonly ref struct SparseRow<T>(ReadOnlySpan<int> columns, ReadOnlySpan<T> values)
{
    public ReadOnlySpan<int> Columns { get; } = columns;

    public ReadOnlySpan<T> Values { get; } = values;

    public bool IsEmpty => Columns.IsEmpty;
}

/// <summary>
/// A sparse matrix, packed row after row into large blocks and, past a budget of memory, into a temporary file. Without a budget
/// there is nothing to dispose of. Reading is thread-safe once the last row is added.
/// </summary>
internal sealed class SparseRows<T>(long memoryBytes = long.MaxValue) : IDisposable
    where T : unmanaged, INumber<T>
{
    private const int FirstBlock = 1 << 8, LargestBlock = 1 << 21, InFile = -1;
    private readonly List<(int[] Columns, T[] Values)> blocks = [];
    private readonly List<(int Block, int Length, long Start)> places = [];
    private readonly List<int> openColumns = [];
    private readonly List<T> openValues = [];
    private long entriesInMemory;
    private int usedInBlock;
    private FileStream? overflow;

    /// <summary>The number of rows.</summary>
    public int Count => places.Count;

    /// <summary>The number of columns, where the owner states it.</summary>
    public int Width { get; set; }

    /// <summary>The number of elements that are stored.</summary>
    public long Entries { get; private set; }

    /// <summary>A row of a matrix without a budget. Others are read through <see cref="NewReader"/>.</summary>
    public SparseRow<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var (block, length, start) = places[row];
            var (columns, values) = blocks[block];
            return new(columns.AsSpan((int)start, length), values.AsSpan((int)start, length));
        }
    }

    /// <summary>Adds a whole row.</summary>
    public void Add(ReadOnlySpan<int> columns, ReadOnlySpan<T> values)
    {
        Entries += columns.Length;
        if ((entriesInMemory + columns.Length) * (sizeof(int) + Unsafe.SizeOf<T>()) > memoryBytes)
        {
            overflow ??= new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 20, FileOptions.DeleteOnClose);
            places.Add((InFile, columns.Length, overflow.Position));
            overflow.Write(MemoryMarshal.AsBytes(values));
            overflow.Write(MemoryMarshal.AsBytes(columns));
            return;
        }

        if (blocks.Count == 0 || usedInBlock + columns.Length > blocks[^1].Columns.Length)
        {
            int size = Math.Max(columns.Length, (int)Math.Clamp(entriesInMemory, FirstBlock, LargestBlock));
            blocks.Add((new int[size], new T[size]));
            usedInBlock = 0;
        }

        columns.CopyTo(blocks[^1].Columns.AsSpan(usedInBlock));
        values.CopyTo(blocks[^1].Values.AsSpan(usedInBlock));
        places.Add((blocks.Count - 1, columns.Length, usedInBlock));
        usedInBlock += columns.Length;
        entriesInMemory += columns.Length;
    }

    /// <summary>Adds an element, unless it is 0, to the row that <see cref="EndRow"/> will close. A column may come once in a row.</summary>
    public void Put(int column, T value)
    {
        if (!T.IsZero(value))
        {
            openColumns.Add(column);
            openValues.Add(value);
        }
    }

    public void EndRow()
    {
        Add(CollectionsMarshal.AsSpan(openColumns), CollectionsMarshal.AsSpan(openValues));
        openColumns.Clear();
        openValues.Clear();
    }

    /// <summary>Gives the columns of a matrix without a budget new numbers.</summary>
    public void Renumber(Func<int, int> column)
    {
        foreach (var (block, length, start) in places)
        {
            foreach (ref int old in blocks[block].Columns.AsSpan((int)start, length))
            {
                old = column(old);
            }
        }
    }

    /// <summary>A reader for one thread. No row may be added after this.</summary>
    public Reader NewReader() => new(this, overflow?.SafeFileHandle);

    public void Dispose() => overflow?.Dispose();

    /// <summary>A row that it returns is valid until it returns the next.</summary>
    internal sealed class Reader(SparseRows<T> rows, SafeFileHandle? file)
    {
        private byte[] buffer = [];

        public SparseRow<T> this[int index] => rows.places[index] is (InFile, var length, var start) ? Fetch(start, length) : rows[index];

        private SparseRow<T> Fetch(long start, int length)
        {
            int valueBytes = length * Unsafe.SizeOf<T>(), bytes = valueBytes + length * sizeof(int);
            if (buffer.Length < bytes)
            {
                buffer = new byte[2 * bytes];
            }

            for (var left = buffer.AsSpan(0, bytes); !left.IsEmpty;)
            {
                int read = RandomAccess.Read(file!, left, start);
                left = read > 0 ? left[read..] : throw new IOException("the temporary file of spectra was cut short");
                start += read;
            }

            return new(MemoryMarshal.Cast<byte, int>(buffer.AsSpan(valueBytes..bytes)), MemoryMarshal.Cast<byte, T>(buffer.AsSpan(0, valueBytes)));
        }
    }
}
