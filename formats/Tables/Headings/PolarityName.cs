using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>The name of a column, sheet or wave that states a polarity: <c>Negative</c>, <c>pos_area</c>, <c>day1Neg</c>, <c>p1 (-)</c>.</summary>
/// <param name="Polarity">What it states.</param>
/// <param name="Rest">The name without it; empty if nothing but a word such as "ions" is left.</param>
/// <param name="IsSign">Whether it is only a sign at the end, which may as well belong to an ion's name.</param>
internal sealed record PolarityName(Polarity Polarity, string Rest, bool IsSign)
{
    /// <summary>Whether it may be an ion's name, whose sign belongs to it.</summary>
    public bool MayBeIon => IsSign && Rest is [(>= 'A' and <= 'Z') or '(' or '[', ..] && !Rest.Zip(Rest.Skip(1)).Any(pair => char.IsLower(pair.First) && char.IsLower(pair.Second));

    /// <summary>The <see cref="Rest"/>s that come with both polarities.</summary>
    public static HashSet<string> Twins(IEnumerable<PolarityName?> names) =>
        [.. names.OfType<PolarityName>().GroupBy(name => name.Rest).Where(group => group.DistinctBy(name => name.Polarity).Count() > 1).Select(group => group.Key)];

    /// <summary>Null if the name states no polarity, or both, or is that of a positive or negative control.</summary>
    public static PolarityName? Of(string name)
    {
        PolarityName? found = null;
        for (int start = 0, end; start < name.Length; start = end)
        {
            end = EndOfWord(name, start);
            if (end - start < 3)
            {
                continue;
            }

            string word = Words.Key(name.AsSpan(start..end));
            var polarity = word is "plus" or "minus" ? null : PolarityWords.Parse(word);
            if (word is "control" or "controls" or "ctrl" || (polarity is not null && found is not null))
            {
                return null;
            }

            found = polarity is { } stated ? new PolarityName(stated, Tidy(name[..start] + name[end..]), false) : found;
        }

        return found ?? (name is [.., '(', _, ')'] ? OfSign(name[^2], name[..^3]) : name.Length > 0 ? OfSign(name[^1], name[..^1]) : null);
    }

    private static PolarityName? OfSign(char sign, string rest) =>
        sign is '+' or '-' or '\u2212' ? new PolarityName(sign == '+' ? Polarity.Positive : Polarity.Negative, Tidy(rest), true) : null;

    private static int EndOfWord(string name, int start)
    {
        int end = start + 1;
        while (end < name.Length && char.IsLetter(name[end - 1]) && char.IsLetter(name[end]) && !(char.IsLower(name[end - 1]) && char.IsUpper(name[end])))
        {
            end++;
        }

        return end;
    }

    private static string Tidy(string rest) =>
        Words.Key(rest) is "" or "ion" or "ions" or "mode" or "ionmode" or "spectrum" or "spectra" ? "" : rest.Replace("()", "", StringComparison.Ordinal).Trim(' ', '_', '-', '.');
}
