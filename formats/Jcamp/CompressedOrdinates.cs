using System.Runtime.InteropServices;

namespace Labeling.Formats;

/// <summary>
/// Decodes the lines of an (X++(Y..Y)) table in any mix of JCAMP-DX's forms. AFFN and PAC are plain numbers. In the others a
/// letter stands for the sign and first digit of a value (SQZ), of a difference (DIF) or of a repeat count (DUP).
/// </summary>
internal sealed class CompressedOrdinates
{
    private const int LongestNumber = 64;

    private readonly List<double> values = [];

    /// <summary>Where each line but the first begins, and whether the line before it ended in a difference.</summary>
    private readonly List<(int Index, long Line, bool AfterDifference)> lineStarts = [];

    /// <summary>The last difference, or null if the last ordinate was given as a value.</summary>
    private double? difference;

    private enum Form
    {
        Value,
        Difference,
        Repeat,
    }

    public int Count => values.Count;

    public double FirstAbscissa { get; private set; }

    /// <summary>An ordinate; NaN where the file has a question mark.</summary>
    public double this[int index] => values[index];

    /// <summary>Decodes a line, and says what is wrong with it, if anything.</summary>
    public string? Add(ReadOnlySpan<char> text, long line)
    {
        for (int token = 0; !(text = text.TrimStart(" \t,;")).IsEmpty; token++)
        {
            var rest = text;
            if (!TryTake(ref text, isAbscissa: token == 0, out var form, out double number) || (form != Form.Value && (token == 0 || values.Count == 0)))
            {
                return $"cannot decode {Excerpt.Of(rest)}";
            }

            if (token == 0)
            {
                FirstAbscissa = values.Count == 0 ? number : FirstAbscissa;
                continue;
            }

            if (token == 1 && form == Form.Value && values.Count > 0)
            {
                lineStarts.Add((values.Count, line, difference is not null));
            }

            if (values.Count + (form == Form.Repeat ? number - 1 : 1) > Limits.Points)
            {
                return PeakBuffer.TooMany;
            }

            // A repeat count includes the ordinate that it repeats.
            difference = form switch { Form.Value => null, Form.Difference => number, _ => difference };
            for (int i = form == Form.Repeat ? (int)number - 1 : 1; i > 0; i--)
            {
                values.Add(form == Form.Value ? number : values[^1] + (difference ?? 0));
            }
        }

        return null;
    }

    /// <summary>
    /// After a line that ends in a difference, the next one repeats the last ordinate as a check. Some programs never do so
    /// and some always do; the declared number of points tells which.
    /// </summary>
    public (long? Line, string What)? RemoveCheckValues(double? declared, Action<string> warn)
    {
        var checks = lineStarts.FindAll(start => start.AfterDifference);
        if (declared is not null && declared != values.Count - checks.Count)
        {
            checks = declared == values.Count && !checks.TrueForAll(start => Repeats(start.Index)) ? []
                : declared == values.Count - lineStarts.Count && lineStarts.TrueForAll(start => Repeats(start.Index)) ? lineStarts
                : checks;
        }

        foreach (var (index, line, _) in checks.Where(start => !Repeats(start.Index)))
        {
            string what = $"the check value is {Numbers.Format(values[index])}, but the line before ends at {Numbers.Format(values[index - 1])}";

            // One of the format's own test files closes with a 0 in place of its last check value.
            if (index < values.Count - 1 || values[index] != 0)
            {
                return (line, what);
            }

            warn($"line {line}: {what}, which is kept");
        }

        var all = CollectionsMarshal.AsSpan(values);
        int kept = 0;
        for (int i = 0, next = 0; i < all.Length; i++)
        {
            if (next < checks.Count && checks[next].Index == i)
            {
                next++;
            }
            else
            {
                all[kept++] = all[i];
            }
        }

        CollectionsMarshal.SetCount(values, kept);
        return null;
    }

    private static bool TryTake(ref ReadOnlySpan<char> text, bool isAbscissa, out Form form, out double number)
    {
        char first = text[0];
        (form, int digit) = first switch
        {
            >= '@' and <= 'I' => (Form.Value, first - '@'),
            >= 'a' and <= 'i' => (Form.Value, 'a' - 1 - first),
            '%' => (Form.Difference, 0),
            >= 'J' and <= 'R' => (Form.Difference, first - 'I'),
            >= 'j' and <= 'r' => (Form.Difference, 'i' - first),
            >= 'S' and <= 'Z' => (Form.Repeat, first - 'R'),
            's' => (Form.Repeat, 9),
            _ => (Form.Value, int.MinValue),
        };
        bool isPlain = digit == int.MinValue;
        int end = first == '?' ? 1 : EndOfDigits(text, 1);

        // E is also the digit 5. It is an exponent before a sign, or inside an ordinate that has a decimal point.
        if (isPlain && text[end..] is ['E' or 'e', var next, ..] && (next is '+' or '-' || (!isAbscissa && char.IsAsciiDigit(next) && text[..end].Contains('.'))))
        {
            end = EndOfDigits(text, end + 2);
        }

        var token = text[..end];
        text = text[end..];
        number = double.NaN;
        if (isPlain || token.Length > LongestNumber)
        {
            return token is "?" || (isPlain && Numbers.TryParse(token, out number));
        }

        Span<char> digits = stackalloc char[token.Length];
        token.CopyTo(digits);
        digits[0] = (char)('0' + Math.Abs(digit));
        bool parsed = Numbers.TryParse(digits, out number);
        number = digit < 0 ? -number : number;
        return parsed;
    }

    private static int EndOfDigits(ReadOnlySpan<char> text, int from)
    {
        while (from < text.Length && text[from] is (>= '0' and <= '9') or '.')
        {
            from++;
        }

        return from;
    }

    /// <summary>Differences with decimals add up with rounding error.</summary>
    private bool Repeats(int index) => !(Math.Abs(values[index] - values[index - 1]) > 1e-6 + 1e-12 * Math.Abs(values[index]));
}
