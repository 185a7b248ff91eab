using Labeling.Engine;

namespace Labeling.LibraryDb.Tests;

public sealed class CurationTests
{
    /// <summary>A colleague's copy, in which K+ became a measured pattern with another prior.</summary>
    private static readonly LibraryContents Theirs = Sample.Library
        .Update(["K+"], entry => entry with { Signature = new Signature("K+", Polarity.Positive, [39], [1]) })
        .SetPriors(KeyValuePair.Create("K+", 0.5))
        .Add(Formula.EntryOf("Na+"));

    [Fact]
    public void RenamingAnIonTakesItsPriorAndRulesAlong()
    {
        var renamed = Sample.Library.Rename("K+", "potassium ion");

        Assert.Equal("potassium ion", renamed.Names()[0]);
        Assert.Equal(0.8, renamed.Knowledge.Priors["potassium ion"]);
        Assert.Equal("K2Cl+ needs \"potassium ion\"", renamed.Rules()[0]);
    }

    [Fact]
    public void RemovingAnIonRemovesItsPriorAndRulesAndNoOthers()
    {
        var left = Sample.Library.Remove(Sample.Awkward);

        Assert.Equal(["K+"], left.Knowledge.Priors.Keys);
        Assert.Equal(["K2Cl+ needs K+"], left.Rules());
    }

    [Fact]
    public void TakenAndUnknownNamesAndContradictionsAreRefused()
    {
        AssertRefused("already has a signature named 'K+'", () => Sample.Library.Add(Formula.EntryOf("K+")));
        AssertRefused("already has a signature named 'K+'", () => Sample.Library.Rename("K2Cl+", "K+"));
        AssertRefused("did you mean 'K2Cl+'?", () => Sample.Library.Remove("k2cl+"));
        AssertRefused("no signature 'Xe+'", () => Sample.Library.SetPriors(KeyValuePair.Create("Xe+", 0.1)));
        AssertRefused("contradict", () => Sample.Library.AddRules(IonRule.Excludes("K+", "K2Cl+")));
        AssertRefused("no rule", () => Sample.Library.RemoveRules(IonRule.Needs("K+", "K2Cl+")));
        AssertRefused("at least one", () => Sample.Library.RemovePatterns("sea salt", [0, 1]));
        AssertRefused("already has a particle type", () => Sample.Library.AddParticleTypes(new ParticleType("b", Sample.Salt.Patterns)).RenameParticleType("b", "sea salt"));
    }

    [Fact]
    public void ATypeGainsNewPatternsOnly()
    {
        var more = Sample.Library.AddParticleTypes(new ParticleType("sea salt", [Sample.Salt.Patterns[0], new("aged", Polarity.Negative, [62], [1])]));
        Assert.Equal([23, 35, 62], Assert.Single(more.ParticleTypes).Patterns.Select(pattern => pattern.BaseChannel));
    }

    [Fact]
    public void DiffNamesEveryKindOfDifference()
    {
        var changed = Theirs.Remove("SO4--").MoveBefore("K2Cl+", "K+").RemovePatterns("sea salt", [1]).RemoveRules(IonRule.Needs("K2Cl+", "K+"))
            .Update(["K2Cl+"], entry => entry with { Class = "halide", Enabled = false });

        Assert.Equal(
            [
                "Signature K+ Changed pattern: L1 distance 0.135",
                "Signature K2Cl+ Changed class: none -> halide|switched: on -> off",
                "Signature SO4-- Removed ",
                "Signature Na+ Added ",
                "Order  Changed 'K2Cl+' now comes before 'K+'",
                "ParticleType sea salt Changed negative pattern 'cluster 1' removed",
                "Prior K+ Changed weight: 0.8 -> 0.5",
                "Rule K2Cl+ needs K+ Removed ",
            ],
            LibraryDiff.Between(Sample.Library, changed).Select(each => $"{each.Part} {each.Name} {each.Kind} {string.Join('|', each.Details)}"));
    }

    [Fact]
    public void MergingIntoNothingOrIntoItselfGivesTheLibrary()
    {
        Sample.AssertSame(Sample.Library, LibraryMerge.Of(LibraryContents.Empty, Sample.Library).Contents);
        Sample.AssertSame(Sample.Library, LibraryMerge.Of(Sample.Library, Sample.Library).Contents);
    }

    [Fact]
    public void AnEntryThatOnlySaysLessOrMoreIsNoClash()
    {
        var bare = new LibraryEntry(Formula.Parse("K+").ToSignature()) { Formula = "[K]+", Tags = ["dust"], Notes = "theirs" }.WithPolarity(null);
        var merged = LibraryMerge.Of(Sample.Library, LibraryContents.Empty.Add(bare)).Contents.Catalog.Get("K+");

        Assert.Equal(("metal", "theirs", Polarity.Positive), (merged.Class, merged.Notes, merged.Signature.Polarity));
        Assert.Equal(["dust", "salt", "smoke"], merged.Tags);
    }

    [Theory]
    [InlineData(ClashPolicy.Skip, 3, 0.8)]
    [InlineData(ClashPolicy.Replace, 1, 0.5)]
    [InlineData(ClashPolicy.Rename, 3, 0.8)]
    public void AClashIsSettledByThePolicy(ClashPolicy policy, int peaks, double prior)
    {
        var merged = LibraryMerge.Of(Sample.Library, Theirs, policy).Contents;

        Assert.Equal((peaks, prior), (merged.Catalog.Get("K+").Signature.Channels.Length, merged.Knowledge.Priors["K+"]));
        Assert.Equal(policy == ClashPolicy.Rename ? ["K+_2", "Na+"] : ["Na+"], merged.Names()[4..]);
        Assert.Equal(policy == ClashPolicy.Rename, merged.Rules().Contains("K2Cl+ needs K+_2") && merged.Knowledge.Priors["K+_2"] == 0.5);
    }

    [Fact]
    public void AMergeRefusesClashesByDefaultAndAnotherAxisAlways()
    {
        AssertRefused("2 name(s) clash", () => LibraryMerge.Of(Sample.Library, Theirs));
        AssertRefused("bins of 0.1", () => LibraryMerge.Of(Sample.Library, new(new SignatureCatalog([], new Axis(AxisUnit.MassToCharge, 0.1))), ClashPolicy.Replace));
    }

    [Fact]
    public void AMeasuredSignatureWeighsSpectraEquallyAndDropsSmallPeaks()
    {
        Spectrum[] spectra = [new("a", Polarity.Positive, [12, 24], [900, 100]), new("empty", Polarity.Positive, [], []), new("b", Polarity.Positive, [12, 36], [1, 1])];
        var signature = MeasuredSignature.Mean("soot", null, spectra, leastShare: 0.1);

        Assert.Equal([12, 36], signature.Channels.ToArray());
        Assert.Equal(0.7 / 0.95, signature.Abundances[0], 12);
    }

    private static void AssertRefused(string reason, Func<object> edit) => Assert.Contains(reason, Assert.Throws<ArgumentException>(edit).Message, StringComparison.Ordinal);
}
