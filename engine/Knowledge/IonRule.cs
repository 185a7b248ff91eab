using System.Globalization;
using System.Text.RegularExpressions;

namespace Labeling.Engine;

/// <summary>The three things that a rule can say about two ions.</summary>
public enum RuleKind
{
    /// <summary>If there is any of the first ion, there is at least <see cref="IonRule.Least"/> of the second.</summary>
    Needs,

    /// <summary>At least one of the two has quantity 0.</summary>
    Excludes,

    /// <summary>The first ion's quantity lies between <see cref="IonRule.Least"/> and <see cref="IonRule.Most"/> times the second's.</summary>
    Ratio,
}

/// <summary>A chemical fact about two ions of one spectrum, which every fit must obey.</summary>
public sealed partial record IonRule
{
    /// <summary>Twice the default slack, so that a fit cannot meet a need by inventing the needed ion.</summary>
    private const double DefaultNeed = 0.02;

    private IonRule(RuleKind kind, string first, string second, double least, double most)
    {
        (Kind, First, Second, Least, Most) = (kind, first, second, least, most);
        string? problem =
            string.IsNullOrWhiteSpace(first) || string.IsNullOrWhiteSpace(second) || first == second ? "expected two different ions"
            : kind == RuleKind.Needs && least is not (>= 1e-6 and <= 1) ? "expected a needed quantity from 0.000001 to 1"
            : kind == RuleKind.Ratio && !(least is >= 0 and <= 1e6 && most is (>= 0 and <= 1e6) or double.PositiveInfinity) ? "expected limits from 0 to 1000000"
            : least > most ? "expected the lower limit first"
            : null;
        if (problem is not null)
        {
            throw new ArgumentException($"bad rule '{this}': {problem}");
        }
    }

    /// <summary>What the rule says.</summary>
    public RuleKind Kind { get; }

    /// <summary>The ion that needs or excludes the other, or the numerator.</summary>
    public string First { get; }

    /// <summary>The other ion.</summary>
    public string Second { get; }

    /// <summary>The needed quantity, or the least ratio; otherwise 0.</summary>
    public double Least { get; }

    /// <summary>The greatest ratio; otherwise infinite.</summary>
    public double Most { get; }

    /// <summary>Any of <paramref name="ion"/> needs at least <paramref name="quantity"/> of <paramref name="needed"/>.</summary>
    public static IonRule Needs(string ion, string needed, double quantity = DefaultNeed) => new(RuleKind.Needs, ion, needed, quantity, double.PositiveInfinity);

    /// <summary>The two ions never occur together.</summary>
    public static IonRule Excludes(string first, string second) => new(RuleKind.Excludes, first, second, 0, double.PositiveInfinity);

    /// <summary>The ratio of two quantities lies within limits.</summary>
    public static IonRule Ratio(string numerator, string denominator, double least = 0, double most = double.PositiveInfinity) =>
        new(RuleKind.Ratio, numerator, denominator, least, most);

    /// <summary>
    /// Reads "A needs B", "A needs B at least 0.05", "A excludes B", "A / B at most 2", "A / B at least 0.5" or
    /// "A / B between 0.5 and 2". A name may stand in double quotes, with any quote inside it doubled.
    /// </summary>
    /// <exception cref="ArgumentException">The text is none of these.</exception>
    public static IonRule Parse(string text)
    {
        var match = Syntax().Match(text.Trim());
        string Name(string group) => match.Groups[group].Value is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : match.Groups[group].Value;
        double Number(string group, double fallback) =>
            match.Groups[group].Success ? double.Parse(match.Groups[group].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : fallback;
        bool hasMost = match.Groups["most"].Success, hasLimit = hasMost || match.Groups["least"].Success;
        return match.Groups["verb"].Value.Trim().ToLowerInvariant() switch
        {
            "needs" when !hasMost => Needs(Name("first"), Name("second"), Number("least", DefaultNeed)),
            "excludes" when !hasLimit => Excludes(Name("first"), Name("second")),
            "/" when hasLimit => Ratio(Name("first"), Name("second"), Number("least", 0), Number("most", double.PositiveInfinity)),
            _ => throw new ArgumentException($"bad rule '{text}': expected a form like 'K2Cl+ needs K+', 'Fe+ excludes CaO+' or 'CaO+ / Ca+ at most 2'"),
        };
    }

    /// <summary>The same rule after an ion has changed its name.</summary>
    internal IonRule Renamed(string oldName, string newName) =>
        new(Kind, First == oldName ? newName : First, Second == oldName ? newName : Second, Least, Most);

    /// <summary>The text that <see cref="Parse"/> reads back.</summary>
    public override string ToString()
    {
        string first = Quoted(First), second = Quoted(Second);
        FormattableString text = Kind switch
        {
            RuleKind.Excludes => $"{first} excludes {second}",
            RuleKind.Needs when Least == DefaultNeed => $"{first} needs {second}",
            RuleKind.Needs => $"{first} needs {second} at least {Least}",
            _ when double.IsPositiveInfinity(Most) => $"{first} / {second} at least {Least}",
            _ when Least == 0 => $"{first} / {second} at most {Most}",
            _ => (FormattableString)$"{first} / {second} between {Least} and {Most}",
        };
        return FormattableString.Invariant(text);
    }

    private static string Quoted(string name) =>
        name.Any(c => char.IsWhiteSpace(c) || c is '"' or '/') ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : name;

    private const string NamePattern = """(?:"(?:[^"]|"")+"|[^"]+?)""";
    private const string NumberPattern = "[0-9]*[.,]?[0-9]+(?:e[-+]?[0-9]+)?";

    [GeneratedRegex(
        $@"^(?<first>{NamePattern})(?<verb>\s+(?:needs|excludes)\s+|\s*/\s*)(?<second>{NamePattern})"
        + $@"(?:(?:\s+at\s+least|\s*>=)\s*(?<least>{NumberPattern})|(?:\s+at\s+most|\s*<=)\s*(?<most>{NumberPattern})"
        + $@"|\s+between\s+(?<least>{NumberPattern})\s+and\s+(?<most>{NumberPattern}))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Syntax();
}
