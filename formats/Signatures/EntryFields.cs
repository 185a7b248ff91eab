using System.Globalization;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>What describes a signature, as the named text fields of a table row or of a record in a spectrum file.</summary>
internal sealed class EntryFields
{
    /// <summary>The word for a signature that applies to both polarities.</summary>
    public const string AnyPolarity = "any";

    private static readonly string[][] Synonyms =
    [
        ["name", "ion", "signature", "ionname", "signaturename", "species", "compound", "compoundname", "label", "assignment"],
        ["formula", "ionformula", "chemicalformula", "molecularformula", "sumformula"],
        [.. ColumnNames.Polarity],
        ["charge", "z"],
        ["class", "chemicalclass", "ionclass", "compoundclass", "family", "category"],
        ["tags", "tag", "keywords"],
        ["source", "reference"],
        ["notes", "note", "comment", "comments", "description", "remarks"],
        ["enabled", "active"],
        ["binwidth"],
    ];

    private readonly Dictionary<string, string> fields;

    /// <summary>Takes the fields with a known heading and some text. Among synonyms, the plainest wins.</summary>
    public EntryFields(IEnumerable<KeyValuePair<string, string>> headed)
    {
        var byKey = headed.Where(each => !string.IsNullOrWhiteSpace(each.Value)).ToLookup(each => ColumnNames.KeyOf(each.Key), each => each.Value);
        fields = Synonyms.Where(names => names.Any(byKey.Contains)).ToDictionary(names => names[0], names => byKey[names.First(byKey.Contains)].First());
    }

    /// <summary>The headings that writers use.</summary>
    public static string[] Headings => ["name", "polarity", "formula", "charge", "class", "tags", "source", "notes", "enabled", "bin_width"];

    public string? Name => fields.GetValueOrDefault("name");

    public string? Formula => fields.GetValueOrDefault("formula");

    /// <summary>Whether the polarity is given, be it as <see cref="AnyPolarity"/>.</summary>
    public bool StatesPolarity => fields.ContainsKey("polarity");

    /// <exception cref="ArgumentException">As for every value read here: the text makes no sense.</exception>
    public Polarity? Polarity => !fields.TryGetValue("polarity", out string? text) || Words.Key(text) is AnyPolarity or "both"
        ? null
        : PolarityWords.Parse(text) ?? throw Wrong("polarity", $"positive, negative or {AnyPolarity}");

    /// <summary>The number of charges, and their sign where one is written: 2, +2, 2+, ++ or -1.</summary>
    public (int Size, Polarity? Sign)? Charge
    {
        get
        {
            string text = fields.GetValueOrDefault("charge", "0").Replace('\u2212', '-').Trim(), digits = text.Trim('+', '-');
            return (digits.Length == 0 ? text.Length : Numbers.Parse(digits)) switch
            {
                0 => null,
                > 0 and < 1000 and var size when double.IsInteger(size) =>
                    ((int)size, text.Contains('-') ? Engine.Polarity.Negative : text.Contains('+') ? Engine.Polarity.Positive : null),
                _ => throw Wrong("charge", "a whole number such as 2 or -1"),
            };
        }
    }

    public double? BinWidth => !fields.TryGetValue("binwidth", out string? text) ? null
        : Numbers.Parse(text.Replace(',', '.')) is > 0 and var width ? width
        : throw Wrong("binwidth", "a number above 0");

    public static bool IsKnown(string key) => Synonyms.Any(names => names.Contains(key));

    /// <summary>The column of a field among the keys of a header, or -1.</summary>
    public static int ColumnOf(string field, string[] keys) => ColumnNames.Find(keys, Array.Find(Synonyms, names => names[0] == field)!);

    /// <summary>An entry's fields, in the order of <see cref="Headings"/>.</summary>
    public static string?[] Of(LibraryEntry entry, Axis axis) =>
    [
        entry.Name, entry.Signature.Polarity is { } polarity ? PolarityWords.Of(polarity) : AnyPolarity, entry.Formula, entry.Charge?.ToString(CultureInfo.InvariantCulture),
        entry.Class, string.Join(", ", entry.Tags), entry.Source, entry.Notes, entry.Enabled ? "yes" : "no", Numbers.Format(axis.BinWidth),
    ];

    /// <summary>Adds these fields to an entry.</summary>
    public LibraryEntry Describe(LibraryEntry entry) => entry with
    {
        Formula = entry.Formula ?? Formula,
        Charge = entry.Charge ?? Charge?.Size,
        Class = fields.GetValueOrDefault("class"),
        Tags = [fields.GetValueOrDefault("tags", "")],
        Source = fields.GetValueOrDefault("source"),
        Notes = fields.GetValueOrDefault("notes"),
        Enabled = Words.Key(fields.GetValueOrDefault("enabled", "yes")) switch
        {
            "yes" or "y" or "true" or "on" or "1" or "x" => true,
            "no" or "n" or "false" or "off" or "0" => false,
            _ => throw Wrong("enabled", "yes or no"),
        },
    };

    private ArgumentException Wrong(string field, string expected) => new($"'{field}' is {Excerpt.Of(fields[field])}; expected {expected}");
}
