using System.Runtime.CompilerServices;

namespace Labeling.Formats;

/// <summary>Splits text at white space without making strings.</summary>
internal static class Words
{
    /// <summary>Cuts the first word off the text; empty when there is none left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<char> Take(scoped ref ReadOnlySpan<char> text)
    {
        var all = text;
        int start = 0;
        while (start < all.Length && IsSpace(all[start]))
        {
            start++;
        }

        int end = start;
        while (end < all.Length && !IsSpace(all[end]))
        {
            end++;
        }

        text = all[end..];
        return all[start..end];
    }

    public static ReadOnlySpan<char> First(ReadOnlySpan<char> text) => Take(ref text);

    public static int Count(ReadOnlySpan<char> text)
    {
        int count = 0;
        while (!Take(ref text).IsEmpty)
        {
            count++;
        }

        return count;
    }

    /// <summary>The letters and digits of a name in lower case, so that "M/Z", "m_z" and "m.z" are one key.</summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        char[] key = new char[name.Length];
        int length = 0;
        foreach (char c in name)
        {
            if (char.IsLetterOrDigit(c))
            {
                key[length++] = char.ToLowerInvariant(HalfWidth(c));
            }
        }

        return new string(key, 0, length);
    }

    /// <summary>The ASCII character for one that an East Asian keyboard typed in full width.</summary>
    public static char HalfWidth(char c) => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSpace(char c) => c <= ' ' || (c > '~' && char.IsWhiteSpace(c));
}
