using System.Globalization;
using System.Text.RegularExpressions;
using Labeling.Common;

namespace Labeling.Formats;

/// <summary>One record of a compound list.</summary>
internal sealed record Compound(IReadOnlyList<(string Element, int Count)> Components, string Name, long Line);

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
        foreach (var compound in ReadRecords(lines, catalog.Reporting.Warn))
        {
            var ending = NameEnding().Match(compound.Name);
            string signs = ending.Groups["signs"].Value, size = ending.Groups["star"].Success ? ending.Groups["star"].Value : Numbers.Format(signs.Length);

            // Ca++*2 says the same thing twice.
            string name = signs.Length > 1 && compound.Name.EndsWith($"{signs}*{signs.Length}", StringComparison.Ordinal) ? compound.Name[..compound.Name.LastIndexOf('*')] : compound.Name;
            var fields = new EntryFields([new("name", name), new("charge", size + (signs.Length > 0 ? signs[..1] : ""))]);
            catalog.AddFormula(string.Concat(compound.Components.Select(FormulaOf)), fields, lines.Path, compound.Line);
        }
    }

    /// <summary>The records as they are written. A missing count is taken as 1, with a warning.</summary>
    public static IEnumerable<Compound> ReadRecords(TextLines lines, Action<string> warn)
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
            yield return ReadRecord(first, words, lines.Path, warn);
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

    private static string FormulaOf((string Element, int Count) component)
    {
        string part = Nicknames.GetValueOrDefault(component.Element, component.Element);
        bool isOneAtom = part[0] == '[' || part.Skip(1).All(char.IsAsciiLetterLower);
        return component.Count switch { 0 => "", 1 => part, _ => (isOneAtom ? part : $"({part})") + Numbers.Format(component.Count) };
    }

    private static Compound ReadRecord((string Text, long Line) first, Queue<(string Text, long Line)> words, string path, Action<string> warn)
    {
        if (!int.TryParse(first.Text, CultureInfo.InvariantCulture, out int declared) || declared is < 1 or > 100)
        {
            throw new InputException(path, first.Line, $"found {Excerpt.Of(first.Text)}; expected the number of an ion's components, or -1 to end the list");
        }

        List<(string, int)> components = [];
        while (components.Count < declared)
        {
            string element = TakeText("an element");
            int count = 1;
            if (!words.TryPeek(out var next) || !Numbers.TryParse(next.Text, out _))
            {
                warn($"{path}, line {first.Line}: {Excerpt.Of(element)} has no count; 1 is taken");
            }
            else if (!int.TryParse(words.Dequeue().Text, NumberStyles.None, CultureInfo.InvariantCulture, out count))
            {
                throw new InputException(path, next.Line, $"the count of {Excerpt.Of(element)} is {Excerpt.Of(next.Text)}; expected a whole number");
            }

            components.Add((element, count));
        }

        return new Compound(components, TakeText("the ion's name"), first.Line);

        string TakeText(string expected) => words.TryDequeue(out var word) && !Numbers.TryParse(word.Text, out _)
            ? word.Text
            : throw new InputException(path, first.Line, $"{(word.Text is null ? "the list ends" : $"found {Excerpt.Of(word.Text)}")} where {expected} was expected");
    }

    [GeneratedRegex(@"^[1-9]\d?\s+[A-Z\[][^\s,;]*\s+\d+\s+[^\s\d.-]")]
    private static partial Regex RecordStart();

    [GeneratedRegex(@"(?<signs>\++|-+)?(\d*\*[+-]?(?<star>\d+))?$")]
    private static partial Regex NameEnding();
}
