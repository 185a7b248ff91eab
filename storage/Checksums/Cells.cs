using System.IO.Hashing;
using System.Runtime.CompilerServices;

namespace Labeling.Storage;

/// <summary>The values of some rows on their way to or from SQLite, which is where they are hashed.</summary>
internal sealed class Cells
{
    private (ValueKind Kind, long Bits)[] cells = new (ValueKind, long)[256];
    private byte[] bytes = new byte[4096];

    public int Count { get; private set; }

    /// <summary>The room that texts and blobs take.</summary>
    public int ByteCount { get; private set; }

    public void Clear() => (Count, ByteCount) = (0, 0);

    /// <summary>Forgets all cells but some, which move to the front.</summary>
    public void Keep(int start, int count)
    {
        if (start > 0)
        {
            Array.Copy(cells, start, cells, 0, count);
        }

        Count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long? value) => Append(value is null ? ValueKind.Null : ValueKind.Integer, value.GetValueOrDefault());

    /// <summary>SQLite stores NaN as null.</summary>
    public void AddReal(double? value) =>
        Append(value is null or double.NaN ? ValueKind.Null : ValueKind.Real, BitConverter.DoubleToInt64Bits(value.GetValueOrDefault()));

    public void Add(ValueKind kind, ReadOnlySpan<byte> value)
    {
        if (bytes.Length - ByteCount < value.Length)
        {
            Array.Resize(ref bytes, (int)Math.Min(Array.MaxLength, 2L * (ByteCount + value.Length)));
        }

        value.CopyTo(bytes.AsSpan(ByteCount));
        Append(kind, ((long)ByteCount << 32) | (uint)value.Length);
        ByteCount += value.Length;
    }

    public void Add(Cells source, int place)
    {
        var (kind, bits) = source.cells[place];
        if (kind is ValueKind.Text or ValueKind.Blob)
        {
            Add(kind, source.Bytes(place));
        }
        else
        {
            Append(kind, bits);
        }
    }

    /// <summary>Adds the next columns of a query's row.</summary>
    public void Load(Statement row, int columns)
    {
        for (int i = 0; i < columns; i++)
        {
            switch (row.NextKind)
            {
                case ValueKind.Integer:
                    Append(ValueKind.Integer, row.Integer());
                    break;
                case ValueKind.Real:
                    AddReal(row.Real());
                    break;
                case ValueKind.Null:
                    Append(ValueKind.Null, 0);
                    row.Skip();
                    break;
                case var kind:
                    Add(kind, row.Bytes());
                    break;
            }
        }
    }

    public void Bind(Statement statement, int start, int count)
    {
        for (int i = start; i < start + count; i++)
        {
            var (kind, bits) = cells[i];
            _ = kind == ValueKind.Integer ? statement.With(bits) : kind switch
            {
                ValueKind.Real => statement.WithReal(Real(i)),
                ValueKind.Text => statement.WithUtf8(Bytes(i)),
                ValueKind.Blob => statement.WithBlob(Bytes(i)),
                _ => statement.With((long?)null),
            };
        }
    }

    public void Set(int place, long value) => cells[place] = (ValueKind.Integer, value);

    public ValueKind Kind(int place) => cells[place].Kind;

    public long Integer(int place) => cells[place].Kind == ValueKind.Integer ? cells[place].Bits : (long)Real(place);

    /// <exception cref="FormatException">It is no number.</exception>
    public double Real(int place) => cells[place] switch
    {
        (ValueKind.Real, var bits) => BitConverter.Int64BitsToDouble(bits),
        (ValueKind.Integer, var whole) => whole,
        _ => throw new FormatException("a number is missing"),
    };

    /// <exception cref="FormatException">It is no text or blob.</exception>
    public ReadOnlySpan<byte> Bytes(int place) => cells[place] is (ValueKind.Text or ValueKind.Blob, var bits)
        ? bytes.AsSpan((int)(bits >> 32), (int)bits)
        : throw new FormatException("a text is missing");

    /// <summary>
    /// Continues a hash over one row. Nulls add nothing, so a column added at the end leaves old checksums valid. A whole real counts
    /// as its integer, since SQLite converts between the two.
    /// </summary>
    public ulong Hash(ulong hash, int start, int count)
    {
        ulong column = 0;
        foreach (var (kind, bits) in cells.AsSpan(start, count))
        {
            column += 8;
            if (kind == ValueKind.Integer)
            {
                hash = Seal.Mix(hash + column, (ulong)bits);
            }
            else if (kind == ValueKind.Real)
            {
                double value = BitConverter.Int64BitsToDouble(bits);
                hash = value == (long)value ? Seal.Mix(hash + column, (ulong)(long)value) : Seal.Mix(hash + column + (ulong)kind, (ulong)bits);
            }
            else if (kind != ValueKind.Null)
            {
                hash = Seal.Mix(hash + column + (ulong)kind, XxHash3.HashToUInt64(bytes.AsSpan((int)(bits >> 32), (int)bits)));
            }
        }

        return hash;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(ValueKind kind, long bits)
    {
        int count = Count;
        if (count == cells.Length)
        {
            Array.Resize(ref cells, 2 * count);
        }

        cells[count] = (kind, bits);
        Count = count + 1;
    }
}
