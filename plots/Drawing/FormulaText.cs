using System.Text.RegularExpressions;

namespace Labeling.Plots;

/// <summary>Splits a line into runs, with the counts of each formula in it lowered and the charge raised.</summary>
internal static partial class FormulaText
{
    /// <summary>Shift is -1 for a subscript, 1 for a superscript and 0 otherwise.</summary>
    public static IEnumerable<(string Text, int Shift)> Runs(string line)
    {
        int done = 0;
        foreach (Match ion in Ion().Matches(line))
        {
            var scripts = ion.Groups["count"].Captures.Select(count => (Part: count, Shift: -1)).Append((Part: ion.Groups["charge"], Shift: 1));
            foreach (var (part, shift) in scripts)
            {
                if (part.Index > done)
                {
                    yield return (line[done..part.Index], 0);
                }

                yield return (part.Value.Replace('-', '−'), shift);
                done = part.Index + part.Length;
            }
        }

        if (done < line.Length)
        {
            yield return (line[done..], 0);
        }
    }

    // Only a word that ends in a charge counts, so that a name such as "PM10" or "S12" stays as it was typed.
    /// <summary>A formula in Unicode's own lowered digits and raised signs, for places that take only plain text.</summary>
    public static string Plain(string name) => string.Concat(Runs(name).SelectMany(run => run.Text.Select(letter =>
        run.Shift < 0 && char.IsAsciiDigit(letter) ? (char)('₀' + letter - '0') : run.Shift <= 0 ? letter : letter switch { '+' => '⁺', '-' or '−' => '⁻', _ => letter })));

    [GeneratedRegex(@"(?<!\S)(?:(?:[A-Z][a-z]?|\))(?<count>\d+)?|\()+(?<charge>\++|-+)(?![\w+-])")]
    private static partial Regex Ion();
}
