using Labeling.Common;
using Labeling.Engine;

namespace Labeling.LibraryDb.Tests;

public class BuiltInSubstanceTests
{
    [Fact]
    public void EveryBuiltInIonBelongsToALaserSubstanceAndThoseHoldNoOther() => Assert.Equal(
        BuiltInIons.Catalog.Entries.Select(entry => entry.Name).Order(),
        BuiltInSubstances.Set.All.Where(substance => substance.LaserPrior > 0).SelectMany(substance => substance.Yields.Keys).Distinct().Order());

    [Fact]
    public void NoIonHasTwoSpellings() =>
        Assert.Distinct(BuiltInSubstances.Set.All.SelectMany(substance => substance.Yields.Keys).Distinct().Select(ion => Formula.Parse(ion).HillNotation));

    /// <summary>The particles are made up and their names model-labelled, as textbook cases.</summary>
    [Theory]
    [InlineData("23 30 39 66 41 4", 39, "K+")]
    [InlineData("23 46 39 53 120 0.5", 39, "K+")]
    [InlineData("27 12 29 3 36 7 37 20 38 9 39 10 43 4 50 8 51 4 63 2 74 0.5", 39, "C3H3+")]
    [InlineData("27 12 29 3 36 7 37 20 38 9 39 10 43 4 50 8 51 4 63 2 74 0.5", 27, "C2H3+")]
    [InlineData("27 12 29 3 36 7 37 20 38 9 39 10 43 4 50 8 51 4 63 2 74 0.5", 43, "C2H3O+")]
    [InlineData("27 12 29 3 36 7 37 20 38 9 39 10 43 4 50 8 51 4 63 2 74 0.5", 51, "C4H3+")]
    [InlineData("7 1 23 20 27 25 39 40 41 3 54 0.5 56 9", 27, "Al+")]
    [InlineData("23 10 51 50 56 3 67 35 68 0.3", 51, "V+")]
    [InlineData("12 20 24 7 36 50 37 4 48 8 60 6 72 0.4", 24, "C2+")]
    [InlineData("12 20 24 7 36 50 37 4 48 8 60 6 72 0.4", 36, "C3+")]
    [InlineData("23 30 24 40 25 5 26 5.5 39 3 40 10 59 0.5", 24, "Mg+")]
    [InlineData("23 10 40 70 44 0.5 56 6 57 9 96 4", 56, "CaO+")]
    [InlineData("23 10 39 30 41 2 54 3 56 50 57 1", 56, "Fe+")]
    [InlineData("39 10 41 0.5 207 90", 207, "Pb+")]
    [InlineData("-26 20 42 15 63 18 79 40 97 6 159 0.3", 97, "H2PO4-")]
    [InlineData("-80 4 96 2 97 85 195 5 62 0.3", 97, "HSO4-")]
    [InlineData("-16 20 17 8 43 4 59 8 60 20 76 28 77 10 103 0.4", 60, "SiO2-")]
    public void TextbookParticlesGetTheirNames(string peaks, int mz, string name)
    {
        double[][] pairs = [.. peaks.TrimStart('-').Split(' ').Select(word => double.Parse(word, System.Globalization.CultureInfo.InvariantCulture)).Chunk(2)];
        using var labeler = new Labeler(BuiltInIons.Library);
        var result = labeler.Label(new Spectrum("p", peaks[0] == '-' ? Polarity.Negative : Polarity.Positive, [.. pairs.Select(pair => (int)pair[0])], [.. pairs.Select(pair => pair[1])]));

        Assert.Equal(name, result.Peaks!.Single(peak => peak.Position == mz).Ions[0].Name);
    }

    [Theory]
    [InlineData(IonSource.Laser)]
    [InlineData(IonSource.Electron)]
    public void NoiseGetsHardlyAnyConfidentName(IonSource source)
    {
        var random = new SeededRandom(3);
        using var labeler = new Labeler(BuiltInIons.Library, new LabelOptions { Source = source, Ranges = false });
        var peaks = Enumerable.Range(0, 100).SelectMany(_ => labeler.Label(new Spectrum(
            "noise", Polarity.Positive, [.. Enumerable.Range(0, 20).Select(_ => 100 + random.Next(300))], [.. Enumerable.Range(0, 20).Select(_ => random.NextDouble(0.2, 1))])).Peaks!).ToList();

        Assert.InRange(peaks.Count(peak => peak.Ions is [{ Probability: >= 0.9 }, ..]), 0, peaks.Count / 200);
    }

    [Fact]
    public void ElectronIonisationNamesNoMetal()
    {
        using var labeler = new Labeler(BuiltInIons.Library, new LabelOptions { Source = IonSource.Electron });
        var result = labeler.Label(new Spectrum("s", Polarity.Positive, [27, 45, 73, 74, 75, 147, 148, 232], [1, 12, 100, 8, 9, 30, 5, 60]));

        Assert.Equal("C3H9Si+", result.Peaks!.Single(peak => peak.Position == 73).Ions[0].Name);
        Assert.DoesNotContain(result.Peaks!.SelectMany(peak => peak.Ions), ion => ion.Name is "Th+" or "Al+");
    }

    [Fact]
    public void RemovingOrRenamingAnIonReachesItsSubstances()
    {
        var edited = new LibraryContents(BuiltInIons.Catalog).Remove("Li+").Rename("VO+", "vanadyl").Catalog.Substances;

        Assert.Null(edited.Find("lithium"));
        Assert.DoesNotContain("Li+", edited.Get("aluminosilicate").Yields.Keys);
        Assert.Equal(BuiltInSubstances.Set.Get("vanadium").Yields["VO+"], edited.Get("vanadium").Yields["vanadyl"]);
    }
}
