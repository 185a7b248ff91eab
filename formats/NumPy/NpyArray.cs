using System.Text;
using Labeling.Common;

namespace Labeling.Formats;

/// <summary>An array of a NumPy .npy file, as doubles in C order: the last index runs fastest.</summary>
public sealed class NpyArray
{
    /// <summary>Wraps the data without copying it.</summary>
    /// <exception cref="ArgumentException">The data is not as long as the shape says.</exception>
    public NpyArray(IEnumerable<int> shape, ReadOnlyMemory<double> data)
    {
        Shape = [.. shape];
        Data = data;
        if (Shape.Any(length => length < 0) || Shape.Aggregate(1.0, (product, length) => product * length) != data.Length)
        {
            throw new ArgumentException($"an array of shape ({string.Join(", ", Shape)}) cannot hold {data.Length} values");
        }
    }

    /// <summary>The length of each dimension.</summary>
    public IReadOnlyList<int> Shape { get; }

    /// <summary>The values. Those of a file may be negative or not finite.</summary>
    public ReadOnlyMemory<double> Data { get; }

    /// <summary>Reads floats or integers of any width, byte order and memory order. Pickled objects are refused.</summary>
    /// <exception cref="InputException">The file is no such array, is cut off, or has over 250 million values.</exception>
    public static NpyArray Read(string path)
    {
        using var file = InputFile.Open(path);
        var stream = file.OpenStream();
        return Read(file, stream, NpyHeader.Read(file, stream));
    }

    /// <summary>Writes little-endian doubles in format 1.0. The file appears whole or not at all.</summary>
    public void Write(string path) => AtomicFile.Write(path, stream =>
    {
        // The format pads the header so that the data begins at a multiple of 64 bytes.
        string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({string.Join(", ", Shape)}{(Shape.Count == 1 ? "," : "")}), }}";
        header = header.PadRight((header.Length + 11 + 63) / 64 * 64 - 11) + "\n";
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write([.. NpyHeader.Magic, 1, 0]);
        writer.Write((ushort)header.Length);
        writer.Write(Encoding.ASCII.GetBytes(header));
        foreach (double value in Data.Span)
        {
            writer.Write(value);
        }
    });

    internal static NpyArray Read(InputFile file, Stream stream, NpyHeader header)
    {
        if (header.Count > Limits.ArrayValues)
        {
            throw file.Error(null, $"the array declares {Numbers.Format(header.Count)} values; the limit is {Limits.ArrayValues}");
        }

        // The array grows as data arrives, so that a false size costs no memory.
        double[] data = [];
        while (data.Length < header.Count)
        {
            int filled = data.Length;
            Array.Resize(ref data, (int)Math.Min(header.Count, Math.Max(1 << 20, 4.0 * filled)));
            if (!header.TryRead(stream, data.AsSpan(filled)))
            {
                throw CutOff(file, header);
            }
        }

        return new NpyArray(header.Shape, header.FortranOrder ? ToCOrder(data, header.Shape) : data);
    }

    internal static InputException CutOff(InputFile file, NpyHeader header) =>
        file.Error(null, $"the data is cut off; expected {Numbers.Format(header.Count)} values for shape ({string.Join(", ", header.Shape)})");

    private static double[] ToCOrder(double[] data, int[] shape)
    {
        double[] ordered = new double[data.Length];
        for (int source = 0; source < data.Length; source++)
        {
            int rest = source, target = 0;
            foreach (int length in shape)
            {
                target = target * length + rest % length;
                rest /= length;
            }

            ordered[target] = data[source];
        }

        return ordered;
    }
}
