using System.Globalization;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.LibraryDb;

/// <summary>The substances that ionlabel knows without a library file, and the fragments that only they name.</summary>
internal static class BuiltInSubstances
{
    /// <summary>Those that no measured truth has shaped.</summary>
    public static readonly IReadOnlyList<Substance> ModelLabelled = [.. Read("substances.txt", "built-in, model-labelled")];

    private static readonly Substance[] All =
    [
        .. ModelLabelled,
        .. Read("ei-profiles.txt", "built-in, averaged from the AMS Spectral Database (Ulbrich et al. 2009; Jeon et al. 2023) and MassBank records of RIKEN and NILU (CC BY)"),
    ];

    private static readonly Lazy<HashSet<string>> Fragments = new(() =>
        [.. All.SelectMany(substance => substance.Yields.Keys).Except(EmbeddedTable.Rows(typeof(BuiltInSubstances), "ions.txt").Select(row => row[0]))]);

    public static SubstanceSet Set { get; } = Over(All);

    /// <summary>Any substances, with the built-in fragments at their service.</summary>
    public static SubstanceSet Over(IEnumerable<Substance> substances) => new(substances)
    {
        Fragment = static (name, axis) => axis.Unit == AxisUnit.MassToCharge && IsFragment(name) ? Formula.Parse(name).ToSignature(axis) : null,
    };

    public static bool IsFragment(string ion) => Fragments.Value.Contains(ion);

    private static IEnumerable<Substance> Read(string table, string reference) => EmbeddedTable.Rows(typeof(BuiltInSubstances), table).Select(row =>
        new Substance(row[0], Array.ConvertAll(row[3].Split(", "), Yield), Number(row[1]), Number(row[2])) { Reference = reference, Notes = row.ElementAtOrDefault(4) });

    private static KeyValuePair<string, double> Yield(string text) => new(text[..text.IndexOf(' ')], Number(text.AsSpan(text.IndexOf(' ') + 1)));

    private static double Number(ReadOnlySpan<char> text) => double.Parse(text, CultureInfo.InvariantCulture);
}
