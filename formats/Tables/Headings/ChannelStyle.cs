using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// How one table names its m/z. No name can be judged alone: N2 is an m/z beside p23 and a gas beside mz23, and the point of
/// mz.46 is a minus sign beside mz23 and a separator beside mz.23.
/// </summary>
internal sealed class ChannelStyle
{
    private readonly HashSet<string> families;
    private readonly int separatorLength;
    private readonly bool lostSignIsMinus;

    private ChannelStyle(string family, HashSet<string> families, ChannelName[] all, string? statedMarks)
    {
        (Family, this.families) = (family, families);
        ChannelName[] names = [.. all.Where(Accepts)], open = [.. names.Where(name => name.Polarity is null && name.Family != ChannelName.Ion)];
        string[] marks = [.. open.Select(name => name.Mark).Distinct()];
        bool hasPlus = names.Any(name => name.Mark.EndsWith('+')), anionsPrevail = CommonIons.AnionsPrevail(names.Select(name => name.Mass));
        separatorLength = family == "x" || hasPlus ? 0 : marks.Select(mark => mark.Length).DefaultIfEmpty().Min();
        if (marks is [var only and [.., '-' or '.' or '_' or '(']] && open.Length == names.Length && family != "x")
        {
            bool falls = names.Length > 1 && names.Zip(names.Skip(1)).All(pair => pair.First.Mass >= pair.Second.Mass) && names[0].Mass > names[^1].Mass;
            bool isMinus = only is ".." or "__" || (only is "-" or "." && (falls || anionsPrevail));
            separatorLength -= isMinus ? 1 : 0;
            Doubt = isMinus || anionsPrevail || only is "-" or "." || family == ChannelName.Plain ? MarkDoubt(only, isMinus) : null;
        }
        else if (Array.Find(open, name => IsMinus(name) && (name.Mark[^1] == '(' || (family == "x" ? open.All(IsMinus) && !anionsPrevail : name.Mark[^1] == '_'))) is { } odd)
        {
            Doubt = MarkDoubt(odd.Mark, isMinus: true);
        }

        if (open.Length > 0 && names.Any(name => name.HasLostSign && name.Polarity is null && !IsMinus(name)) && !names.Any(name => name.Polarity is not null || IsMinus(name)))
        {
            lostSignIsMinus = names.All(name => name.Family != ChannelName.Ion) && !names.All(name => name.HasLostSign);
        }

        if (names.Any(name => name.HasLostSign) && !names.Any(name => name.Polarity is not null || IsMinus(name)))
        {
            Doubt = new Doubt($"R or MATLAB seem to have replaced the signs at the end of the m/z, and those are read as {(lostSignIsMinus ? "minus" : "plus")}", "negative", "COLUMNS");
        }

        separatorLength = statedMarks switch { "minus" => marks.Length == 1 ? marks[0].Length - 1 : separatorLength, "separator" => int.MaxValue, _ => separatorLength };
    }

    /// <summary>The family that most names belong to.</summary>
    public string Family { get; }

    public Doubt? Doubt { get; }

    /// <summary>Whether the names could hardly be anything but m/z.</summary>
    public bool IsSpelled => Family == ChannelName.Spelled;

    /// <summary>Whether they are at least written in a way that is common for m/z.</summary>
    public bool IsFamiliar => IsKnown(Family);

    /// <param name="names">The names that stand together, nulls among them.</param>
    /// <param name="stated">What the user says.</param>
    /// <param name="acceptsAll">Whether the user has chosen these as m/z.</param>
    /// <returns>Null if there are none.</returns>
    public static ChannelStyle? Of(IEnumerable<ChannelName?> names, LayoutStatement stated, bool acceptsAll = false)
    {
        ChannelName[] all = [.. names.OfType<ChannelName>()];
        var counts = all.CountBy(name => name.Family).ToDictionary();

        // In p23 beside m35 or n35 the letters are signs. But P1 is a pressure.
        string? partner = all.Any(name => name is { Family: "p", Mass: > 4 }) ? Array.Find(["n", "m"], counts.ContainsKey) : null;
        int Weight(string family) => counts[family] + (family == "p" && partner is not null ? counts[partner] : 0);
        string? best = counts.Keys.OrderByDescending(family => (family == ChannelName.Spelled && counts[family] > 1, (family == ChannelName.Plain || IsKnown(family)) && Weight(family) > 2, Weight(family), IsKnown(family))).FirstOrDefault();
        if (best is null)
        {
            return null;
        }

        HashSet<string> families = acceptsAll ? [.. counts.Keys] : [best];
        families.UnionWith(best == "p" && partner is not null ? [partner] : []);
        families.UnionWith(best is ChannelName.Plain or ChannelName.Spelled or ChannelName.Ion or "x" ? [ChannelName.Plain, ChannelName.Spelled, ChannelName.Ion] : []);
        families.UnionWith(best is ChannelName.Ion ? ["x"] : []);
        return new ChannelStyle(best, families, all, stated["marks"]);
    }

    public bool Accepts(ChannelName? name) => name is not null && families.Contains(name.Family);

    public Polarity? PolarityOf(ChannelName name) => name.Polarity ?? name.Family switch
    {
        "n" => Polarity.Negative,
        "m" when Family == "p" => Polarity.Negative,
        _ => IsMinus(name) || (lostSignIsMinus && name.HasLostSign) ? Polarity.Negative : null,
    };

    private static bool IsKnown(string family) => family is ChannelName.Spelled or ChannelName.Ion or ChannelName.Measured or "x" or "m" or "p" or "n";

    private static Doubt MarkDoubt(string mark, bool isMinus) =>
        new($"the {Excerpt.Of(mark)} before an m/z is taken for {(isMinus ? "a minus sign, which makes it an anion's" : "a separator and not for a minus sign")}", "marks", isMinus ? "separator" : "minus");

    private bool IsMinus(ChannelName name) =>
        name.Mark.Length > separatorLength && name.Mark is [.., '-' or '.' or '_' or '('] && name.Family != ChannelName.Ion;
}
