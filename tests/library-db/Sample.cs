using Labeling.Engine;

namespace Labeling.LibraryDb.Tests;

/// <summary>A small library that uses every field, with names that could trip SQL or JSON.</summary>
internal static class Sample
{
    public const string Awkward = "O'Brien's \"[M+H]+\"; DROP TABLE signatures;-- 鉛 ион 🧪";

    public static ParticleType Salt { get; } = new("sea salt", [new("cluster 1", Polarity.Positive, [23, 81], [7, 3]), new("cluster 1", Polarity.Negative, [35], [1])]);

    public static LibraryContents Library { get; } = LibraryContents.Empty
        .Add(Formula.EntryOf("K+") with { Class = "metal", Tags = ["smoke", "salt"] }, Formula.EntryOf("K2Cl+"), Formula.EntryOf("SO4--"))
        .Add(new LibraryEntry(new Signature(Awkward, null, [3, 9], [1, 2])) { Source = "lab", Notes = "two\nlines", Enabled = false })
        .AddParticleTypes(Salt)
        .SetPriors(KeyValuePair.Create("K+", 0.8), KeyValuePair.Create(Awkward, 1.0 / 3))
        .AddRules(IonRule.Needs("K2Cl+", "K+"), IonRule.Excludes(Awkward, "K2Cl+"));

    public static string[] Names(this LibraryContents contents) => [.. contents.Catalog.Entries.Select(entry => entry.Name)];

    public static string[] Rules(this LibraryContents contents) => [.. contents.Knowledge.Rules.Select(rule => rule.ToString())];

    public static void AssertSame(LibraryContents expected, LibraryContents actual)
    {
        Assert.Empty(LibraryDiff.Between(expected, actual));
        Assert.Equal(expected.Rules(), actual.Rules());
        Assert.Equal(Abundances(expected), Abundances(actual));

        static double[] Abundances(LibraryContents contents) => [.. contents.Catalog.Entries.SelectMany(entry => entry.Signature.Abundances.ToArray())];
    }
}
