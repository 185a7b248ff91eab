namespace Labeling.Formats;

/// <summary>Splits a line into cells, with quoting as in RFC 4180. A quote that does not enclose a whole cell is ordinary text.</summary>
internal static class CellSplitter
{
    /// <summary>Stands for any run of white space.</summary>
    public const char WhiteSpace = ' ';

    /// <summary>Replaces the row's cells. False if a quote is still open at the end of the text.</summary>
    public static bool Split(ReadOnlySpan<char> text, char separator, Row row)
    {
        row.Clear();
        if (separator != WhiteSpace && !text.Contains('"'))
        {
            row.AddAll(text, separator);
            return true;
        }

        bool closed = true;
        text = separator == WhiteSpace ? text.Trim() : text;
        while (true)
        {
            text = separator == WhiteSpace ? text.TrimStart() : text.TrimStart(' ');
            int quote = text is ['"', ..] && closed ? ClosingQuote(text) : 0;
            closed &= quote >= 0;
            int from = Math.Max(quote, 0);
            int found = separator == WhiteSpace ? text[from..].IndexOfAny(' ', '\t') : text[from..].IndexOf(separator);
            if (quote > 0 && !(found < 0 ? text[(quote + 1)..] : text[(quote + 1)..(from + found)]).IsWhiteSpace())
            {
                quote = from = 0;
                found = separator == WhiteSpace ? text.IndexOfAny(' ', '\t') : text.IndexOf(separator);
            }

            row.Add(quote > 0 ? Unescape(text[1..quote]) : found < 0 ? text : text[..found]);
            if (found < 0)
            {
                return closed;
            }

            text = text[(from + found + 1)..];
        }
    }

    private static int ClosingQuote(ReadOnlySpan<char> text)
    {
        for (int i = 1; i < text.Length; i++)
        {
            if (text[i] == '"' && (++i == text.Length || text[i] != '"'))
            {
                return i - 1;
            }
        }

        return -1;
    }

    private static ReadOnlySpan<char> Unescape(ReadOnlySpan<char> text) =>
        text.Contains('"') ? text.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : text;
}
