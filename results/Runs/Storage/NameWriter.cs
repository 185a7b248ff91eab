using System.Buffers.Text;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Labeling.Engine;
using Labeling.Storage;

namespace Labeling.Results;

/// <summary>Stores a result's names as bare JSON arrays. Each row stands alone, so that damage to one costs no other.</summary>
internal sealed class NameWriter(CheckedDatabase file)
{
    /// <summary>Fractions are stored in millionths and probabilities in thousandths, which is how naming rounds them.</summary>
    public const double FractionScale = 1e6, ProbabilityScale = 1e3;

    private const int MostRemembered = 1 << 16;

    private readonly CheckedWriter names = file.Writer("stored_name");
    private readonly Dictionary<string, byte[]> quoted = new(ReferenceEqualityComparer.Instance);
    private byte[] bytes = new byte[4096];
    private int length;

    public void Write(long index, LabelResult result)
    {
        if (result.Peaks is not { } peaks)
        {
            return;
        }

        length = 0;
        Open();
        for (int p = 0; p < peaks.Count; p++)
        {
            var (position, fraction, ions, reason) = peaks[p];
            Open();
            Add(position);
            Add(Scaled(fraction, FractionScale));
            Add(peaks[p].Clipped ? 1L : 0L);
            Add(reason);
            for (int i = 0; i < ions.Count; i++)
            {
                var ion = ions[i];
                Add(ion.Name);
                Add(Scaled(ion.Fraction, FractionScale));
                Add(Scaled(ion.Probability, ProbabilityScale));
            }

            Close();
        }

        Close();
        int split = length;
        Open();
        for (int i = 0; i < result.Substances.Count; i++)
        {
            Add(result.Substances[i].Name);
            Add(Scaled(result.Substances[i].Fraction, FractionScale));
        }

        Close();
        names.Row(index).WithUtf8(bytes.AsSpan(0, split - 1)).WithUtf8(bytes.AsSpan(split, length - split - 1));
    }

    private static long Scaled(double value, double scale) => (long)(value * scale + 0.5);

    private void Add(string word)
    {
        if (!quoted.TryGetValue(word, out byte[]? text))
        {
            if (quoted.Count == MostRemembered)
            {
                quoted.Clear();
            }

            quoted[word] = text = [(byte)'"', .. JsonEncodedText.Encode(Encoding.UTF8.GetBytes(word), JavaScriptEncoder.UnsafeRelaxedJsonEscaping).EncodedUtf8Bytes, (byte)'"'];
        }

        Buffers.Reserve(ref bytes, length + text.Length + 1);
        text.CopyTo(bytes, length);
        End(text.Length);
    }

    private Span<byte> Room()
    {
        Buffers.Reserve(ref bytes, length + 40);
        return bytes.AsSpan(length);
    }

    private void Open()
    {
        Room()[0] = (byte)'[';
        length++;
    }

    /// <summary>Every value is followed by a comma, and the bracket takes the place of the last.</summary>
    private void Close()
    {
        length -= bytes[length - 1] == ',' ? 1 : 0;
        "],"u8.CopyTo(Room());
        length += 2;
    }

    private void Add(long value)
    {
        Utf8Formatter.TryFormat(value, Room(), out int written);
        End(written);
    }

    private void Add(double value)
    {
        _ = value == (int)value ? Utf8Formatter.TryFormat((int)value, Room(), out int written) : Utf8Formatter.TryFormat(value, Room(), out written);
        End(written);
    }

    private void End(int written)
    {
        bytes[length + written] = (byte)',';
        length += written + 1;
    }
}
