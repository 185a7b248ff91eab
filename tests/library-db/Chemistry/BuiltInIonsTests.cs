using System.Globalization;
using Labeling.Engine;

namespace Labeling.LibraryDb.Tests;

public sealed class BuiltInIonsTests
{
    /// <summary>The entries of the 2004 lists whose names are no formula of the ion meant.</summary>
    private static readonly Dictionary<string, string> Meant = new()
    {
        ["K2HSO40+"] = "K2HSO4+",
        ["Nh4(NO3)2-"] = "NH4(NO3)2-",
        ["Co_+"] = "Co+",
        ["N+2*+2"] = "N2+",
        ["S-2*2"] = "S2-",
        ["Amine+"] = "C5H12N+",
        ["Naphth+"] = "C10H8+",
        ["MeNaphth+"] = "C11H10+",
        ["Me3Naphth+"] = "C13H14+",
        ["PAH-154+"] = "C12H10+",
        ["PAH-178+"] = "C14H10+",
        ["PAH-192+"] = "C15H12+",
        ["PAH-202+"] = "C16H10+",
        ["PAH-216+"] = "C17H12+",
    };

    [Fact]
    public void ThereAreHundredsOfDistinctIonsOfBothPolaritiesEachWithAClass()
    {
        var entries = BuiltInIons.Catalog.Entries;

        Assert.InRange(entries.Count(entry => entry.Signature.Polarity == Polarity.Positive), 200, 1000);
        Assert.InRange(entries.Count(entry => entry.Signature.Polarity == Polarity.Negative), 100, 1000);
        Assert.All(entries, entry => Assert.True(entry is { Class: not null, Charge: > 0, Signature.Polarity: not null }, entry.Name));
        Assert.Distinct(entries.Select(entry => Formula.Parse(entry.Name).HillNotation));
    }

    [Theory]
    [InlineData("K+", "C3H3+", 39)]
    [InlineData("Fe+", "CaO+", 56)]
    [InlineData("Mg+", "C2+", 24)]
    [InlineData("HSO4-", "H2PO4-", 97)]
    [InlineData("CN-", "C2H2-", 26)]
    public void TheCommonerIonOfAChannelComesFirst(string common, string rare, int mz)
    {
        Assert.Equal([mz, mz], new[] { common, rare }.Select(name => BuiltInIons.Catalog.Get(name).Signature.BaseChannel));
        Assert.True(BuiltInIons.Library.IndexOf(common) < BuiltInIons.Library.IndexOf(rare));
    }

    [SharedDataFact]
    public void EveryIonOf2004IsThereAndAgreesApartFromTheKnownDefects()
    {
        var tagged = BuiltInIons.Catalog.Select([], ["edam"]).Entries.ToDictionary(entry => Formula.Parse(entry.Name).HillNotation, entry => entry.Signature);
        var old = Read("pion-sigs.txt").Concat(Read("nion-sigs.txt")).ToList();
        var apart = old.Where(each => PatternDistance.Between(each, Ours(each)) > 0.03).ToList();

        // Wrong atoms or charge, then single peaks that lack their carbon-13 satellite.
        string[] misplaced = ["N+2*+2", "NH4H2O+", "(CaO)3H+", "S-2*2", "CH3CHO2-"];
        string[] bare = ["Amine+", "Naphth+", "MeNaphth+", "PAH-154+", "Me3Naphth+", "PAH-178+", "PAH-192+", "PAH-202+", "PAH-216+"];
        Assert.Equal((238, 238), (old.Count, tagged.Count));
        Assert.Equal(misplaced, apart.Where(each => each.BaseChannel != Ours(each).BaseChannel).Select(each => each.Name));
        Assert.Equal(bare, apart.Where(each => each.BaseChannel == Ours(each).BaseChannel).Select(each => each.Name));

        Signature Ours(Signature signature) => tagged[Formula.Parse(Meant.GetValueOrDefault(signature.Name, signature.Name)).HillNotation];
    }

    private static IEnumerable<Signature> Read(string file) => File.ReadLines(Repository.SharedData($"edam/{file}"))
        .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        .Select(words => (Name: words[0], Peaks: words[1..^1].Select(word => double.Parse(word, CultureInfo.InvariantCulture)).Chunk(2).ToList()))
        .Select(line => new Signature(line.Name, null, [.. line.Peaks.Select(peak => (int)peak[0])], [.. line.Peaks.Select(peak => peak[1])]));
}
