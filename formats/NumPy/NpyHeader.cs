using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Labeling.Formats;

/// <summary>The header of a .npy file, versions 1 to 3, and the decoding of the numbers that follow it.</summary>
internal sealed record NpyHeader(int[] Shape, bool FortranOrder, char Kind, int ItemBytes, bool BigEndian)
{
    private const int LongestHeader = 1 << 16, MostDimensions = 32;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public double Count => Shape.Aggregate(1.0, (product, length) => product * length);

    /// <summary>Reads up to the first number of the array.</summary>
    public static NpyHeader Read(InputFile file, Stream stream)
    {
        if (!file.Head.StartsWith(Magic) || file.Head.Length < 12 || file.Head[6] is < 1 or > 3)
        {
            throw file.Error(null, "the file does not begin as a NumPy .npy file of version 1, 2 or 3 does");
        }

        int start = file.Head[6] == 1 ? 10 : 12;
        long length = start == 10 ? BinaryPrimitives.ReadUInt16LittleEndian(file.Head[8..]) : BinaryPrimitives.ReadUInt32LittleEndian(file.Head[8..]);
        if (length > LongestHeader || start + length > file.Head.Length)
        {
            throw file.Error(null, $"the header declares {length} bytes; it is cut off or past the limit of {LongestHeader}");
        }

        byte[] bytes = new byte[start + length];
        stream.ReadExactly(bytes);
        string text = Encoding.Latin1.GetString(bytes.AsSpan(start)).Replace('"', '\'').Replace(" ", "", StringComparison.Ordinal);
        string type = Between(text, "'descr':'", '\'') ?? "structured";
        if (type is not ['<' or '>' or '|' or '=', _, _]
            || type[1..] is not ("f2" or "f4" or "f8" or "i1" or "i2" or "i4" or "i8" or "u1" or "u2" or "u4" or "u8" or "b1"))
        {
            throw file.Error(null, $"the array's type is {Excerpt.Of(type)}; expected floats or integers");
        }

        string? shape = Between(text, "'shape':(", ')');
        int[] lengths = [.. (shape ?? "?").Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(part => int.TryParse(part.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1)];
        return lengths.Length > MostDimensions || lengths.Contains(-1)
            ? throw file.Error(null, $"the array's shape is {Excerpt.Of(shape)}; expected up to {MostDimensions} whole numbers below 2^31")
            : new NpyHeader(lengths, text.Contains("'fortran_order':True", StringComparison.Ordinal), type[1], type[2] - '0', type[0] == '>');
    }

    /// <summary>Fills the target with the next numbers; false if the data ends first.</summary>
    public bool TryRead(Stream stream, Span<double> target)
    {
        Span<byte> block = stackalloc byte[8192];
        while (!target.IsEmpty)
        {
            int count = Math.Min(target.Length, block.Length / ItemBytes);
            if (stream.ReadAtLeast(block[..(count * ItemBytes)], count * ItemBytes, throwOnEndOfStream: false) < count * ItemBytes)
            {
                return false;
            }

            for (int i = 0; i < count; i++)
            {
                target[i] = Decode(block.Slice(i * ItemBytes, ItemBytes));
            }

            target = target[count..];
        }

        return true;
    }

    private static string? Between(string text, string opening, char closing) =>
        text.Split(opening, 2) is [_, var rest] && rest.Split(closing, 2) is [var inside, _] ? inside : null;

    private double Decode(Span<byte> item)
    {
        if (BigEndian)
        {
            item.Reverse();
        }

        return (Kind, ItemBytes) switch
        {
            ('f', 4) => BinaryPrimitives.ReadSingleLittleEndian(item),
            ('f', 8) => BinaryPrimitives.ReadDoubleLittleEndian(item),
            ('f', _) => (double)BinaryPrimitives.ReadHalfLittleEndian(item),
            ('i', 1) => (sbyte)item[0],
            ('i', 2) => BinaryPrimitives.ReadInt16LittleEndian(item),
            ('i', 4) => BinaryPrimitives.ReadInt32LittleEndian(item),
            ('i', _) => BinaryPrimitives.ReadInt64LittleEndian(item),
            (_, 1) => item[0],
            (_, 2) => BinaryPrimitives.ReadUInt16LittleEndian(item),
            (_, 4) => BinaryPrimitives.ReadUInt32LittleEndian(item),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(item),
        };
    }
}
