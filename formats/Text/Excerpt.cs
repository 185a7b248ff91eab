namespace Labeling.Formats;

/// <summary>Quotes a piece of a file in a message.</summary>
internal static class Excerpt
{
    private const int Longest = 60;

    /// <summary>The text in single quotes, shortened and without control characters, so that the message stays one line.</summary>
    public static string Of(ReadOnlySpan<char> text)
    {
        char[] shown = text[..Math.Min(text.Length, Longest)].ToArray();
        return $"'{new string(Array.ConvertAll(shown, c => char.IsControl(c) ? ' ' : c))}{(text.Length > Longest ? "..." : "")}'";
    }
}
