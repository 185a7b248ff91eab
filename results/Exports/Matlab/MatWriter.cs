using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace Labeling.Results;

/// <summary>Writes a MAT-file of level 5 with compressed variables, as MATLAB's <c>save -v7</c> does. Matrices are stored column by column.</summary>
internal sealed class MatWriter
{
    /// <summary>The most that MATLAB loads as one variable of this format.</summary>
    public const long MostBytes = int.MaxValue - 1024;

    private const int Int8 = 1, Int32 = 5, UInt32 = 6, Single = 7, Double = 9, Matrix = 14, Compressed = 15, Utf16 = 17;
    private const int CellClass = 1, CharClass = 4, DoubleClass = 6, SingleClass = 7;
    private const int TagBytes = 8, HeaderTextBytes = 116;

    private readonly Stream stream;

    public MatWriter(Stream stream)
    {
        this.stream = stream;
        stream.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by ionlabel".PadRight(HeaderTextBytes)));
        stream.Write([0, 0, 0, 0, 0, 0, 0, 0, 0, 1, (byte)'I', (byte)'M']);
    }

    public void Doubles(string name, double[] values, int columns = 1) => Variable(file =>
        Numbers(file, name, DoubleClass, Double, values.Length / columns, columns, sizeof(double), () => file.Write(MemoryMarshal.AsBytes<double>(values))));

    /// <summary>Asks for one column at a time, so that the matrix is never whole in memory. Each starts as zeros.</summary>
    public void Singles(string name, int rows, int columns, Action<int, float[]> fill) => Variable(file => Numbers(file, name, SingleClass, Single, rows, columns, sizeof(float), () =>
    {
        float[] column = new float[rows];
        for (int i = 0; i < columns; i++)
        {
            Array.Clear(column);
            fill(i, column);
            file.Write(MemoryMarshal.AsBytes<float>(column));
        }
    }));

    /// <summary>A cell array of texts.</summary>
    public void Texts(string name, IReadOnlyList<string> texts, int columns = 1) => Variable(file =>
    {
        Start(file, name, CellClass, columns == 0 ? 0 : texts.Count / columns, columns, texts.Sum(text => TagBytes + HeadBytes("") + TagBytes + Padded(2L * text.Length)));
        foreach (string text in texts)
        {
            // Readers disagree on whether a surrogate pair is one character or two.
            string plain = text.Any(char.IsSurrogate) ? string.Concat(text.Select(letter => char.IsSurrogate(letter) ? '\uFFFD' : letter)) : text;
            Numbers(file, "", CharClass, Utf16, Math.Min(1, text.Length), text.Length, 2, () => file.Write(Encoding.Unicode.GetBytes(plain)));
        }
    });

    private static long Padded(long bytes) => (bytes + 7) / 8 * 8;

    private static long HeadBytes(string name) => 5 * TagBytes + Padded(name.Length);

    private static void Words(BinaryWriter file, params ReadOnlySpan<int> words) => file.Write(MemoryMarshal.AsBytes(words));

    private static void Start(BinaryWriter file, string name, int kind, int rows, int columns, long dataBytes)
    {
        Words(file, Matrix, checked((int)(HeadBytes(name) + dataBytes)), UInt32, 8, kind, 0, Int32, 8, rows, columns, Int8, name.Length);
        file.Write(Encoding.ASCII.GetBytes(name.PadRight((int)Padded(name.Length), '\0')));
    }

    private static void Numbers(BinaryWriter file, string name, int kind, int type, int rows, int columns, int width, Action writeValues)
    {
        long bytes = (long)rows * columns * width;
        Start(file, name, kind, rows, columns, TagBytes + Padded(bytes));
        Words(file, type, (int)bytes);
        writeValues();
        file.Write(stackalloc byte[(int)(Padded(bytes) - bytes)]);
    }

    private void Variable(Action<BinaryWriter> write)
    {
        using var packed = new MemoryStream();
        using (var file = new BinaryWriter(new BufferedStream(new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true), 1 << 16)))
        {
            write(file);
        }

        stream.Write(MemoryMarshal.AsBytes<int>([Compressed, (int)packed.Length]));
        packed.WriteTo(stream);
    }
}
