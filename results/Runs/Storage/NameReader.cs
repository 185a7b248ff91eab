using System.Buffers.Text;
using Labeling.Engine;
using Labeling.Storage;

namespace Labeling.Results;

/// <summary>Reads back what <see cref="NameWriter"/> wrote.</summary>
internal sealed class NameReader(CheckedDatabase file)
{
    private const int MostRemembered = 1 << 16;

    private readonly CheckedReader names = file.Reader("stored_name");
    private readonly CheckedReader words = file.Reader("stored_word");
    private readonly Dictionary<long, string> known = [];
    private readonly List<NamedPeak> peaks = [];
    private readonly List<double> numbers = [];

    /// <summary>The result with its names, if the spectrum has any.</summary>
    public LabelResult AddTo(LabelResult result, long index)
    {
        names.Find(index);
        if (!names.NextRow())
        {
            return result;
        }

        peaks.Clear();
        for (var text = names.Bytes()[1..]; NextArray(ref text);)
        {
            var ions = numbers.Count >= 3 ? new PeakIon[numbers.Count / 3 - 1] : throw new FormatException("a named peak is cut short");
            for (int i = 0; i < ions.Length; i++)
            {
                ions[i] = new PeakIon(Word((long)numbers[3 * i + 3]), numbers[3 * i + 4] / NameWriter.FractionScale, numbers[3 * i + 5] / NameWriter.ProbabilityScale);
            }

            peaks.Add(new NamedPeak(numbers[0], numbers[1] / NameWriter.FractionScale, ions, Word((long)numbers[2] / 2)) { Clipped = (long)numbers[2] % 2 == 1 });
        }

        var list = names.Bytes();
        var shares = new SubstanceShare[NextArray(ref list) ? numbers.Count / 2 : 0];
        for (int i = 0; i < shares.Length; i++)
        {
            shares[i] = new SubstanceShare(Word((long)numbers[2 * i]), numbers[2 * i + 1] / NameWriter.FractionScale);
        }

        return result with { Peaks = peaks.ToArray(), Substances = shares };
    }

    /// <summary>Reads the numbers of the next flat array, if there is one.</summary>
    private bool NextArray(ref ReadOnlySpan<byte> text)
    {
        numbers.Clear();
        int start = text.IndexOf((byte)'[');
        for (text = text[(start + 1)..]; start >= 0 && text is [not (byte)']', ..];)
        {
            double value = Utf8Parser.TryParse(text, out long whole, out int used) && text[used..] is [(byte)',' or (byte)']', ..] ? whole
                : Utf8Parser.TryParse(text, out double real, out used) ? real
                : throw new FormatException("the names hold something other than numbers");
            numbers.Add(value);
            text = text[used..] is [(byte)',', .. var rest] ? rest : text[used..];
        }

        return start >= 0;
    }

    private string Word(long number)
    {
        if (!known.TryGetValue(number, out string? word))
        {
            if (known.Count == MostRemembered)
            {
                known.Clear();
            }

            // Only a rescued run can lack a word without failing its checks.
            words.Find(number);
            known[number] = word = words.NextRow() ? words.Text() : "(lost)";
        }

        return word;
    }
}
