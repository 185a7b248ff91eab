using System.Runtime.InteropServices;

namespace Labeling.Particles;

/// <summary>A vector given by its elements other than 0.</summary>
internal readonly ref struct SparseRow(ReadOnlySpan<int> columns, ReadOnlySpan<float> values)
{
    public ReadOnlySpan<int> Columns { get; } = columns;

    public ReadOnlySpan<float> Values { get; } = values;

    public bool IsEmpty => Columns.IsEmpty;
}

/// <summary>Sparse vectors packed into large blocks and, past a budget of memory, into a temporary file. Reading is thread-safe.</summary>
internal sealed class SparseRows(long memoryBytes) : IDisposable
{
    private const int FirstBlock = 1 << 12, LargestBlock = 1 << 22, InFile = -1;
    private readonly List<int[]> blocks = [];
    private readonly List<(int Block, int Length, long Start)> places = [];
    private long bytesInMemory;
    private int usedInBlock;
    private FileStream? overflow;

    public int Count => places.Count;

    public void Add(ReadOnlySpan<int> columns, ReadOnlySpan<float> values)
    {
        int words = 2 * columns.Length;
        if (bytesInMemory + words * sizeof(int) > memoryBytes)
        {
            overflow ??= new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 20, FileOptions.DeleteOnClose);
            places.Add((InFile, columns.Length, overflow.Position));
            overflow.Write(MemoryMarshal.AsBytes(columns));
            overflow.Write(MemoryMarshal.AsBytes(values));
            return;
        }

        if (blocks.Count == 0 || usedInBlock + words > blocks[^1].Length)
        {
            blocks.Add(new int[Math.Max(words, (int)Math.Clamp(bytesInMemory / sizeof(int), FirstBlock, LargestBlock))]);
            usedInBlock = 0;
        }

        columns.CopyTo(blocks[^1].AsSpan(usedInBlock));
        MemoryMarshal.Cast<float, int>(values).CopyTo(blocks[^1].AsSpan(usedInBlock + columns.Length));
        places.Add((blocks.Count - 1, columns.Length, usedInBlock));
        usedInBlock += words;
        bytesInMemory += words * sizeof(int);
    }

    /// <summary>A reader for one thread. No row may be added after this.</summary>
    public Reader NewReader() => new(this, overflow?.SafeFileHandle);

    public void Dispose() => overflow?.Dispose();

    /// <summary>A row that it returns is valid until it returns the next.</summary>
    internal sealed class Reader(SparseRows rows, Microsoft.Win32.SafeHandles.SafeFileHandle? file)
    {
        private int[] buffer = [];

        public SparseRow this[int index]
        {
            get
            {
                var (block, length, start) = rows.places[index];
                ReadOnlySpan<int> words = block == InFile ? Fetch(start, 2 * length) : rows.blocks[block].AsSpan((int)start, 2 * length);
                return new SparseRow(words[..length], MemoryMarshal.Cast<int, float>(words[length..]));
            }
        }

        private Span<int> Fetch(long start, int words)
        {
            if (buffer.Length < words)
            {
                buffer = new int[2 * words];
            }

            for (var left = MemoryMarshal.AsBytes(buffer.AsSpan(0, words)); !left.IsEmpty;)
            {
                int read = RandomAccess.Read(file!, left, start);
                left = read > 0 ? left[read..] : throw new IOException("the temporary file of spectra was cut short");
                start += read;
            }

            return buffer.AsSpan(0, words);
        }
    }
}
