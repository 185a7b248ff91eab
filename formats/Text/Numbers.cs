using System.Globalization;
using System.Runtime.CompilerServices;

namespace Labeling.Formats;

/// <summary>Reads and writes finite numbers with a decimal point, whatever the locale.</summary>
internal static class Numbers
{
    /// <summary>Whole numbers of this many digits, and the powers of ten up to it, are exact doubles.</summary>
    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Gives the same double as the runtime's parser: the quotient of two exact numbers is correctly rounded (Clinger 1990).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        int start = text is ['-', ..] ? 1 : 0, point = -1;
        long mantissa = 0;
        for (int i = start; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
            {
                mantissa = unchecked(mantissa * 10 + digit);
            }
            else if (text[i] == '.' && point < 0)
            {
                point = i;
            }
            else
            {
                return TryParseAnyForm(text, out value);
            }
        }

        if (text.Length - start - (point < 0 ? 0 : 1) is 0 or > ExactDigits)
        {
            return TryParseAnyForm(text, out value);
        }

        value = point < 0 ? mantissa : mantissa / PowersOfTen[text.Length - point - 1];
        value = start == 0 ? value : -value;
        return true;
    }

    /// <summary><see cref="Words.Take"/> and <see cref="TryParse"/> in one pass, for the plain numbers that make up nearly all of a file.</summary>
    /// <param name="text">Loses its first word.</param>
    /// <param name="value">The word's value, or NaN if it is no number.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Take(scoped ref ReadOnlySpan<char> text, out double value)
    {
        var all = text;
        int start = all is [' ', ..] ? 1 : 0, end = start;
        long mantissa = 0;
        for (uint digit; (uint)end < (uint)all.Length && (digit = (uint)(all[end] - '0')) <= 9; end++)
        {
            mantissa = unchecked(mantissa * 10 + digit);
        }

        int point = end += (uint)end < (uint)all.Length && all[end] == '.' && end > start ? 1 : 0;
        for (uint digit; (uint)end < (uint)all.Length && (digit = (uint)(all[end] - '0')) <= 9; end++)
        {
            mantissa = unchecked(mantissa * 10 + digit);
        }

        if (end == start || end - start > ExactDigits || (end < all.Length && all[end] != ' '))
        {
            var word = Words.Take(ref text);
            value = TryParse(word, out double parsed) ? parsed : double.NaN;
            return word;
        }

        value = mantissa / PowersOfTen[end - point];
        text = all[end..];
        return all[start..end];
    }

    public static double? Parse(ReadOnlySpan<char> text) => TryParse(text, out double value) ? value : null;

    /// <summary>Whether the text is nothing but digits.</summary>
    public static bool IsWhole(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>Text with the full-width digits of an East Asian keyboard, as a Western one would type it.</summary>
    public static string Narrow(string text) => text.AsSpan().ContainsAnyInRange('０', '９') ? string.Concat(text.Select(c => c is >= '！' and <= '～' ? (char)(c - '０' + '0') : c)) : text;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Format(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static bool TryParseAnyForm(ReadOnlySpan<char> text, out double value)
    {
        // Word processors and web pages use the typographic minus sign.
        var plain = text.Contains('\u2212') ? text.ToString().Replace('\u2212', '-') : text;
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }
}
