using Labeling.Engine;
using static System.FormattableString;

namespace Labeling.LibraryDb;

/// <summary>What a difference between two libraries is about.</summary>
public enum LibraryPart
{
    /// <summary>The unit or the bin width.</summary>
    Axis,

    /// <summary>One signature.</summary>
    Signature,

    /// <summary>The order of the signatures that both have, which breaks ties.</summary>
    Order,

    /// <summary>One particle type.</summary>
    ParticleType,

    /// <summary>The prior weight of one ion.</summary>
    Prior,

    /// <summary>One rule.</summary>
    Rule,

    /// <summary>One substance.</summary>
    Substance,
}

/// <summary>How the second library differs from the first.</summary>
public enum DifferenceKind
{
    /// <summary>Only the second has it.</summary>
    Added,

    /// <summary>Only the first has it.</summary>
    Removed,

    /// <summary>Both have it, differently.</summary>
    Changed,
}

/// <summary>One difference between two libraries.</summary>
/// <param name="Part">What it is about.</param>
/// <param name="Name">The name of the signature, type, substance or ion, or the text of the rule; empty for the axis and the order.</param>
/// <param name="Kind">Whether it was added, removed or changed.</param>
/// <param name="Details">For a change, each thing that differs, in words.</param>
public sealed record LibraryDifference(LibraryPart Part, string Name, DifferenceKind Kind, IReadOnlyList<string> Details);

/// <summary>Compares libraries.</summary>
public static class LibraryDiff
{
    /// <summary>Patterns nearer than this (L1) differ only by the rounding of their scaling.</summary>
    private const double SamePattern = 1e-12;

    /// <summary>Everything that differs, matched by name; nothing if the two are the same.</summary>
    public static IReadOnlyList<LibraryDifference> Between(LibraryContents first, LibraryContents second) =>
    [
        .. Whole(LibraryPart.Axis, Field("axis", Describe(first.Axis), Describe(second.Axis))),
        .. ByName(LibraryPart.Signature, first.Catalog.Entries, second.Catalog.Entries, entry => entry.Name, Between),
        .. Whole(LibraryPart.Order, Order(first.Catalog, second.Catalog)),
        .. ByName(LibraryPart.ParticleType, first.ParticleTypes, second.ParticleTypes, type => type.Name, Between),
        .. Changed(LibraryPart.ParticleType, "rules", Between(first.TypeRules, second.TypeRules)),
        .. ByName(LibraryPart.Prior, first.Knowledge.Priors, second.Knowledge.Priors, prior => prior.Key, (a, b) => Field("weight", a.Value, b.Value)),
        .. ByName(LibraryPart.Rule, first.Knowledge.Rules, second.Knowledge.Rules, rule => rule.ToString(), (_, _) => []),
        .. ByName(LibraryPart.Substance, first.Catalog.Substances.All, second.Catalog.Substances.All, substance => substance.Name, Between),
    ];

    internal static bool Alike(Signature first, Signature second) => first.Polarity == second.Polarity && PatternDistance.Between(first, second) <= SamePattern;

    internal static string Describe(Axis axis) => Invariant($"{(axis.Unit == AxisUnit.MassToCharge ? "m/z" : "wavenumber")} in bins of {axis.BinWidth}");

    internal static IEnumerable<string> Between(LibraryEntry first, LibraryEntry second) =>
    [
        .. PatternDistance.Between(first.Signature, second.Signature) is > SamePattern and var distance ? [Invariant($"pattern: L1 distance {distance:G3}")] : Array.Empty<string>(),
        .. Field("polarity", RowMapping.WordOf(first.Signature.Polarity), RowMapping.WordOf(second.Signature.Polarity)),
        .. Field("formula", first.Formula, second.Formula),
        .. Field("charge", first.Charge, second.Charge),
        .. Field("class", first.Class, second.Class),
        .. Field("tags", string.Join(", ", first.Tags), string.Join(", ", second.Tags)),
        .. Field("source", first.Source, second.Source),
        .. Field("notes", first.Notes, second.Notes),
        .. Field("switched", first.Enabled ? "on" : "off", second.Enabled ? "on" : "off"),
    ];

    internal static IEnumerable<string> Between(Substance first, Substance second) =>
    [
        .. first.Yields.Keys.Union(second.Yields.Keys).SelectMany(ion => Field(
            ion, first.Yields.TryGetValue(ion, out double before) ? before : null, second.Yields.TryGetValue(ion, out double after) ? after : null)),
        .. Field("laser prior", first.LaserPrior, second.LaserPrior),
        .. Field("ei prior", first.ElectronPrior, second.ElectronPrior),
        .. Field("reference", first.Reference, second.Reference),
        .. Field("notes", first.Notes, second.Notes),
    ];

    private static IEnumerable<string> Between(ParticleType first, ParticleType second)
    {
        return OnlyIn(first, second, "removed").Concat(OnlyIn(second, first, "added"));

        static IEnumerable<string> OnlyIn(ParticleType one, ParticleType other, string verb) => one.Patterns
            .Where(pattern => !other.Patterns.Any(known => Alike(known, pattern)))
            .Select(pattern => $"{RowMapping.WordOf(pattern.Polarity)} pattern '{pattern.Name}' {verb}");
    }

    private static string[] Between(IReadOnlyList<TypeRule> first, IReadOnlyList<TypeRule> second) =>
        first.SequenceEqual(second) ? []
        : first.Count == 0 || second.Count == 0 ? [second.Count == 0 ? "the built-in ones again" : Invariant($"{second.Count} of its own in place of the built-in ones")]
        : [.. first.Except(second).Select(rule => $"'{rule}' removed").Concat(second.Except(first).Select(rule => $"'{rule}' added")).DefaultIfEmpty("another order")];

    private static IEnumerable<string> Order(SignatureCatalog first, SignatureCatalog second)
    {
        return Shared(first, second).Zip(Shared(second, first)).Where(pair => pair.First != pair.Second).Take(1)
            .Select(pair => $"'{pair.Second}' now comes before '{pair.First}'");

        static IEnumerable<string> Shared(SignatureCatalog one, SignatureCatalog other) =>
            one.Entries.Select(entry => entry.Name).Where(name => other.Find(name) is not null);
    }

    private static string[] Field(string name, object? first, object? second) =>
        Equals(first, second) ? [] : [Invariant($"{name}: {(first is null or "" ? "none" : first)} -> {(second is null or "" ? "none" : second)}")];

    private static LibraryDifference[] Whole(LibraryPart part, IEnumerable<string> details) => Changed(part, "", details);

    private static LibraryDifference[] Changed(LibraryPart part, string name, IEnumerable<string> details) =>
        details.ToList() is [_, ..] found ? [new LibraryDifference(part, name, DifferenceKind.Changed, found)] : [];

    private static IEnumerable<LibraryDifference> ByName<T>(
        LibraryPart part, IEnumerable<T> first, IEnumerable<T> second, Func<T, string> nameOf, Func<T, T, IEnumerable<string>> compare)
    {
        var (before, after) = (first.ToLookup(nameOf, StringComparer.Ordinal), second.ToLookup(nameOf, StringComparer.Ordinal));
        return before.Concat(after).Select(group => group.Key).Distinct(StringComparer.Ordinal).SelectMany(name =>
            !after.Contains(name) ? [new LibraryDifference(part, name, DifferenceKind.Removed, [])]
            : !before.Contains(name) ? [new LibraryDifference(part, name, DifferenceKind.Added, [])]
            : Changed(part, name, compare(before[name].First(), after[name].First())));
    }
}
