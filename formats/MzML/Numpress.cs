using System.Buffers.Binary;

namespace Labeling.Formats;

/// <summary>The three MS-Numpress codes (Teleman and others, Mol. Cell. Proteomics 13, 2014). Damaged data throws <see cref="InvalidDataException"/>.</summary>
internal static class Numpress
{
    /// <summary>A scale, two fixed-point values, then each value's distance from the line through the two before it.</summary>
    public static double[] DecodeLinear(ReadOnlySpan<byte> data)
    {
        double scale = Scale(data);
        List<long> values = [];
        for (data = data[sizeof(double)..]; values.Count < 2 && !data.IsEmpty; data = data[sizeof(uint)..])
        {
            values.Add(BinaryPrimitives.TryReadUInt32LittleEndian(data, out uint value) ? value : throw CutOff());
        }

        foreach (uint residual in HalfByteIntegers(data))
        {
            values.Add(2 * values[^1] - values[^2] + (int)residual);
        }

        return [.. values.Select(value => value / scale)];
    }

    public static double[] DecodeIntegers(ReadOnlySpan<byte> data) => [.. HalfByteIntegers(data).Select(value => (double)value)];

    /// <summary>A scale, then log(1 + value) in 16-bit fixed point.</summary>
    public static double[] DecodeLogged(ReadOnlySpan<byte> data)
    {
        double scale = Scale(data);
        double[] values = data.Length % 2 == 0 ? new double[(data.Length - sizeof(double)) / 2] : throw CutOff();
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Math.Exp(BinaryPrimitives.ReadUInt16LittleEndian(data[(sizeof(double) + 2 * i)..]) / scale) - 1;
        }

        return values;
    }

    private static double Scale(ReadOnlySpan<byte> data) => BinaryPrimitives.TryReadDoubleBigEndian(data, out double scale) ? scale : throw CutOff();

    /// <summary>
    /// An integer begins with a half byte that counts its leading half bytes of 0 (up to 8) or, less 8, of F. The others follow,
    /// lowest first. A lone 0 at the very end is padding.
    /// </summary>
    private static List<uint> HalfByteIntegers(ReadOnlySpan<byte> data)
    {
        static uint HalfByte(ReadOnlySpan<byte> data, int index) => index / 2 < data.Length ? (uint)(data[index / 2] >> (index % 2 == 0 ? 4 : 0)) & 0xF : throw CutOff();

        List<uint> values = [];
        for (int index = 0; index < 2 * data.Length && !(index == 2 * data.Length - 1 && HalfByte(data, index) == 0);)
        {
            int head = (int)HalfByte(data, index++), stored = head <= 8 ? 8 - head : 16 - head;
            uint value = head <= 8 ? 0 : uint.MaxValue << (4 * stored);
            for (int i = 0; i < stored; i++)
            {
                value |= HalfByte(data, index++) << (4 * i);
            }

            values.Add(values.Count < Limits.Points ? value : throw new InvalidDataException($"has more than {Limits.Points} values, which is the limit"));
        }

        return values;
    }

    private static InvalidDataException CutOff() => new("is cut off inside its MS-Numpress data");
}
