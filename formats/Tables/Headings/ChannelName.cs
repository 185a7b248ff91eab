using System.Text.RegularExpressions;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>A heading or cell that may name an m/z, taken apart: <c>23</c>, <c>m/z -35 (Hz)</c>, <c>X.35</c>, <c>46 NO2-</c>, <c>neg_area_35</c>.</summary>
/// <param name="Mass">The number, unsigned.</param>
/// <param name="Family">What marks it as an m/z: one of the constants, or else the key of the word before the number.</param>
/// <param name="Mark">The punctuation just before the number, which may be what is left of a minus sign.</param>
internal sealed partial record ChannelName(double Mass, string Family, string Mark)
{
    public const string Plain = "", Spelled = "mz", Ion = "<ion>", Measured = "<quantity>", Error = "error";

    private const int Longest = 100, LongestNote = 24;

    /// <summary>What a sign or word states beyond doubt.</summary>
    public Polarity? Polarity { get; init; }

    /// <summary>The key of an intensity, as in area_23; <see cref="Error"/>; or empty.</summary>
    public string Quantity { get; init; } = "";

    /// <summary>Whether it ends in the point or underscore that R and MATLAB make of a plus and of a minus alike.</summary>
    public bool HasLostSign { get; init; }

    public static ChannelName? Of(string text, TableReader table)
    {
        text = Numbers.Narrow(text);
        if (text.Length > Longest || !text.AsSpan().ContainsAnyInRange('0', '9') || text.AsSpan().ContainsAny("\"{}`"))
        {
            return null;
        }

        text = text.Replace('\u2212', '-').Replace('\u2013', '-').Replace('\u207B', '-').Replace('\u207A', '+');
        if (table.Number(text) is { } plain)
        {
            return new ChannelName(Math.Abs(plain), Plain, "") { Polarity = plain < 0 ? Engine.Polarity.Negative : text[0] == '+' ? Engine.Polarity.Positive : null };
        }

        text = MzWord().Replace(text, " mz");
        var ionFirst = IonFirst().Match(text);
        int spelledAt = text.IndexOf(" mz", StringComparison.Ordinal);
        var number = spelledAt >= 0 && Number().Match(text, spelledAt) is { Success: true } after ? after : ionFirst.Success ? ionFirst.Groups[1] : Number().Match(text);
        string digits = number.Value.Replace('_', '.');
        return (table.Number(digits) ?? Numbers.Parse(digits)) is { } mass
            ? Of(mass, text[..number.Index], text[(number.Index + number.Length)..], spelledAt < 0 && ionFirst.Success)
            : null;
    }

    /// <summary>Whether the text begins as mz23 does.</summary>
    public static bool IsSpelled(string text) => Words.Key(text) is ['m', 'z', >= '0' and <= '9', ..] and { Length: < 8 };

    private static ChannelName? Of(double mass, string before, string after, bool followsIon)
    {
        int end = before.Length;
        while (end > 0 && !char.IsLetterOrDigit(before[end - 1]))
        {
            end--;
        }

        // p23 and n35 may carry their letters elsewhere: 23p, mz_n35, mz35n. A capital there is an element.
        if (SignLetter().Match($"{before}#{after}") is { Success: true } letter && !followsIon)
        {
            return new ChannelName(mass, before.Length > 0 ? Spelled : letter.Groups[1].Value, "") { Polarity = letter.Groups[1].Value == "p" ? Engine.Polarity.Positive : Engine.Polarity.Negative };
        }

        string mark = followsIon ? "" : before[end..] is [.., '(', var sign and ('+' or '-'), ')'] ? $" {sign}" : before[end..];
        Notes front = new(before), back = new(after);
        bool spelled = front.SaysMass || back.SaysMass, lostSign = after is [.., '.' or '_'] && !mark.EndsWith(after[^1]) && !after.Contains("..", StringComparison.Ordinal) && !back.HasUnit;
        bool namesIon = followsIon || (back.Rest.Length > 0 && (IonAfter().IsMatch(after) || after is [' ', .., '+' or '-']));
        string quantity = back.Quantity == Error || back.SaysMass && front.SaysMass && after.Contains('/', StringComparison.Ordinal) || after.EndsWith("%)", StringComparison.Ordinal) ? Error : front.Quantity.Length > 0 ? front.Quantity : back.Quantity;

        // A sentence, a date, a share, a compound such as 1-butanol, and the first isotope of a cluster such as [23Na35Cl]+, are no m/z.
        if (front.Rest.Length + back.Rest.Length > LongestNote || after is ['-' or ':' or '/' or '.', >= '0' and <= '9', ..] or ['%', ..] || mark.StartsWith("...", StringComparison.Ordinal) || mark.AsSpan().ContainsAny("<>≤≥")
            || (mark == "[" && namesIon && !OneIsotope().IsMatch(after))
            || (!spelled && !followsIon && back.Rest.Length > 0 && !(front.Rest is "" or "x" or "m" && (namesIon || after.TrimStart() is ['(' or '[', ..]))))
        {
            return null;
        }

        var word = front.Polarity ?? back.Polarity;
        bool isSign = mark is [.., '+'] or [_, .., '-'] || (end == 0 && mark.Trim() is "-" or "+");
        return new ChannelName(
            mass,
            spelled || (word is not null && front.Rest is "" or "x") ? Spelled : namesIon ? Ion : front.Rest.Length == 0 && quantity.Length > 0 ? Measured : front.Rest,
            front.Rest == "x" && namesIon && mark.Length > 0 && !lostSign ? "-" : mark)
        {
            Polarity = word ?? (isSign ? PolarityWords.Parse(mark.AsSpan().TrimEnd()[^1..]) : null) ?? SignIn(after) ?? (followsIon || front.Rest.Length > 0 && spelled ? SignIn(before[..^1] + " ") : null)
                ?? (front.Rest == "x" && namesIon && mark is "." or "_" ? Engine.Polarity.Negative : null),
            Quantity = quantity,
            HasLostSign = lostSign,
        };
    }

    private static Polarity? SignIn(string text) => LastSign().Match(text) is { Success: true } sign ? PolarityWords.Parse(sign.ValueSpan) : null;

    [GeneratedRegex(@"(?<![A-Za-z])[mM][ ./_]?[zZQ](?![a-z])|[mM][zZ]|[mM]/q")]
    private static partial Regex MzWord();

    [GeneratedRegex(@"^ mz[ _.]?(?<1>[pnm])[ _.]?#$|^(?: mz[ _.]?)?#[ _.]?(?<1>[pn])$")]
    private static partial Regex SignLetter();

    [GeneratedRegex(@"[0-9]+(?:[.,_][0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"^[\[(]?[A-Z](?:[A-Z0-9()\]]|(?<=[A-Z])[a-z])*(?:[+-]+[ _(@]+|\+| ?\()([0-9]+(?:[.,][0-9]+)?)\)?(?: *[(\[].*)?$")]
    private static partial Regex IonFirst();

    [GeneratedRegex(@"^[ _.:(\[-]*[A-Z](?:[A-Z0-9()\]/]|(?<=[A-Z])[a-z])*[+-]*[)\]._]*(?: *[(\[].*)?$")]
    private static partial Regex IonAfter();

    [GeneratedRegex(@"^[A-Z][a-z]?\][+-]?(?![+0-9-])")]
    private static partial Regex OneIsotope();

    [GeneratedRegex(@"(?<=^|[A-Za-z0-9)\](])[+-](?=$|[ )\]_(])|[+-]$")]
    private static partial Regex LastSign();

    /// <summary>What the words on one side of the number say.</summary>
    private sealed class Notes
    {
        public Notes(string text)
        {
            foreach (string whole in Heading.WordsOf(text))
            {
                string word = whole.StartsWith("mz", StringComparison.Ordinal) ? whole[2..] : whole;
                SaysMass |= word != whole || word is "mass" or "amu" or "da";
                if (word.Length > 2 && PolarityWords.Parse(word) is { } polarity)
                {
                    Polarity = polarity;
                }
                else if (ColumnNames.Uncertainty.Contains(word) || word is "sd" or "std" or "stdev" or "sigma" or "sem" or "noise" or "flag" or "sum" or "ratio" or "frac" or "fraction" or "norm" or "pct")
                {
                    Quantity = Error;
                }
                else if (word.Length > 2 && ColumnNames.Intensity.Contains(word))
                {
                    Quantity = Quantity is "" ? word : Quantity;
                }
                else if (word is "hz" or "cts" or "mv" or "au" or "th" or "ions" or "ugm3")
                {
                    HasUnit = true;
                }
                else if (word is not ("mass" or "amu" or "da"))
                {
                    Rest += word;
                }
            }
        }

        public bool SaysMass { get; }

        public bool HasUnit { get; }

        public Polarity? Polarity { get; }

        public string Quantity { get; } = "";

        public string Rest { get; } = "";
    }
}
