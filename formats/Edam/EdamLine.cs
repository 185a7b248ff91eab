namespace Labeling.Formats;

/// <summary>The shape of a line of EDAM text.</summary>
/// <param name="Length">The number of words before the first -1, or of all words if there is none.</param>
/// <param name="Ends">Whether there is a -1.</param>
internal readonly record struct EdamLine(int Length, bool Ends)
{
    public const string End = "-1";

    public bool HoldsWholePairs => Length % 2 == 0;

    public static EdamLine Of(ReadOnlySpan<char> text)
    {
        int length = 0;
        var word = Words.Take(ref text);
        for (; !word.IsEmpty && word is not End; word = Words.Take(ref text))
        {
            length++;
        }

        return new EdamLine(length, !word.IsEmpty);
    }

    /// <summary>Older files begin with the number of records and the dimension.</summary>
    public static bool IsHeader(ReadOnlySpan<char> text) => Numbers.IsWhole(Words.Take(ref text)) && Numbers.IsWhole(Words.Take(ref text)) && text.IsWhiteSpace();

    /// <summary>The 2004 program knows no comments, but people add them. A name such as #12 is still a name.</summary>
    public static bool IsComment(ReadOnlySpan<char> text) => text is ['#'] or ['#', ' ' or '\t' or '#', ..];
}
