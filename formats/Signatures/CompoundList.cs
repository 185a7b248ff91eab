using System.Globalization;
using System.Text.RegularExpressions;
using Labeling.Common;

namespace Labeling.Formats;

/// <summary>
/// The compound list of the 2004 EDAM labeler. A record is the number of components, that many pairs of element and count, and
/// the name (<c>2 Si 1 O 2 SiO2-</c>); a number after a star in the name is the charge. A lone -1 ends the list.
/// </summary>
internal static partial class CompoundList
{
    /// <summary>The lists of 2004 take these from their element file, as single peaks. They are read as the compounds they stand for.</summary>
    private static readonly Dictionary<string, string> Nicknames = new(StringComparer.Ordinal)
    {
        ["Amine"] = "C5H12N",
        ["Naphth"] = "C10H8",
        ["MeNaphth"] = "C11H10",
        ["Me2Naphth"] = "C12H12",
        ["Me3Naphth"] = "C13H14",
        ["PAH-154"] = "C12H10",
        ["PAH-178"] = "C14H10",
        ["PAH-192"] = "C15H12",
        ["PAH-202"] = "C16H10",
        ["PAH-216"] = "C17H12",
    };

    public static bool Recognises(InputFile file) => file.HeadLines.FirstOrDefault(line => !EdamLine.IsComment(line)) is { } first && RecordStart().IsMatch(first);

    public static void Read(TextLines lines, CatalogBuilder catalog)
    {
        var words = new Queue<(string Text, long Line)>();
        while (lines.NextFilled())
        {
            foreach (string word in EdamLine.IsComment(lines.Current) ? [] : lines.Current.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                words.Enqueue((word, lines.Number));
            }
        }

        while (words.TryDequeue(out var first) && first.Text != EdamLine.End)
        {
            ReadRecord(first, words, lines.Path, catalog);
        }

        if (words.TryPeek(out var extra))
        {
            throw new InputException(lines.Path, extra.Line, $"found {Excerpt.Of(extra.Text)} after the -1 that ends the list");
        }
    }

    /// <summary>Writes one record. The name must be free of blanks.</summary>
    public static void Write(TextWriter writer, string name, int? charge, IReadOnlyDictionary<string, int> atoms)
    {
        string components = string.Concat(atoms.Select(atom => FormattableString.Invariant($" {atom.Key} {atom.Value}")));
        writer.Write(FormattableString.Invariant($"{atoms.Count}{components} {name}{(charge > 1 && !name.Contains('*') ? $"*{charge}" : "")}\n"));
    }

    private static void ReadRecord((string Text, long Line) first, Queue<(string Text, long Line)> words, string path, CatalogBuilder catalog)
    {
        if (!int.TryParse(first.Text, CultureInfo.InvariantCulture, out int components) || components is < 1 or > 100)
        {
            throw new InputException(path, first.Line, $"found {Excerpt.Of(first.Text)}; expected the number of an ion's components, or -1 to end the list");
        }

        string formula = "";
        for (int i = 0; i < components; i++)
        {
            string element = Take("an element"), count = "";
            if (words.TryPeek(out var next) && Numbers.IsWhole(next.Text) && (next.Line == first.Line || i < components - 1 || components == 1))
            {
                count = words.Dequeue().Text is not "1" and var written ? written : "";
            }
            else
            {
                catalog.Reporting.Warn($"{path}, line {first.Line}: {Excerpt.Of(element)} has no count; 1 is taken");
            }

            string part = Nicknames.GetValueOrDefault(element, element);
            formula += count.Length > 0 && part.Skip(1).Any(c => !char.IsAsciiLetterLower(c)) && part[0] != '[' ? $"({part}){count}" : part + count;
        }

        string name = Take("the ion's name");
        var ending = NameEnding().Match(name);
        string signs = ending.Groups["signs"].Value, size = ending.Groups["star"].Success ? ending.Groups["star"].Value : Numbers.Format(signs.Length);

        // Ca++*2 says the same thing twice.
        name = signs.Length > 1 && name.EndsWith($"{signs}*{signs.Length}", StringComparison.Ordinal) ? name[..name.LastIndexOf('*')] : name;
        catalog.AddFormula(formula, new EntryFields([new("name", name), new("charge", size + (signs.Length > 0 ? signs[..1] : ""))]), first.Line);

        string Take(string expected) => words.TryDequeue(out var word) && word.Text != EdamLine.End && !Numbers.IsWhole(word.Text)
            ? word.Text
            : throw new InputException(path, first.Line, $"{(word.Text is null ? "the list ends" : $"found {Excerpt.Of(word.Text)}")} where {expected} was expected");
    }

    [GeneratedRegex(@"^[1-9]\d?\s+[A-Z\[][^\s,;]*\s+\d+\s+[^\s\d.-]")]
    private static partial Regex RecordStart();

    [GeneratedRegex(@"(?<signs>\++|-+)?(\d*\*[+-]?(?<star>\d+))?$")]
    private static partial Regex NameEnding();
}
