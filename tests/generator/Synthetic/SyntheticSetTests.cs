using MathNet.Numerics.Statistics;

namespace Labeling.Generator.Tests;

public class SyntheticSetTests
{
    private static readonly SyntheticLibrary Library = SyntheticLibraryTests.Paper;

    public static TheoryData<int, UnknownKind, double?, int, string> Impossible => new()
    {
        { 6, UnknownKind.None, null, 10, "no group 6" },
        { 0, UnknownKind.Interfering, null, 10, "belongs to a group" },
        { 0, UnknownKind.None, 0.1, 10, "no unknown" },
        { 1, UnknownKind.Interfering, null, 2, "at least 3" },
        { 0, UnknownKind.None, null, 59, "the library has 58" },
        { 0, UnknownKind.NonInterfering, 1, 10, "the whole spectrum" },
    };

    [Fact]
    public void ASpectrumHasTwoOfItsGroupThenFreeSignaturesThenTheUnknown()
    {
        var group = Library.Groups[2];
        Assert.All(Set(new() { Count = 50, Group = 3, Unknown = UnknownKind.Interfering, UnknownShare = 0.018 }), spectrum =>
        {
            Assert.Equal(9, spectrum.Known.DistinctBy(part => part.Name).Count());
            Assert.All(spectrum.Known.Take(2), part => Assert.Contains(group.Members, member => member.Name == part.Name));
            Assert.All(spectrum.Known.Skip(2), part => Assert.Contains(Library.Free, free => free.Name == part.Name));
            Assert.Equal(new(group.Unknown.Name, 0.018), spectrum.Unknown);
            Assert.Equal(0.982, spectrum.Ideal.Total, 12);
            Assert.Equal(1, spectrum.Measured.Total, 12);
        });
    }

    [Fact]
    public void TheIdealSpectrumIsTheWeightedSumOfItsSignatures()
    {
        var spectrum = Set(new() { Weights = [3], Noise = 0.1 })[0];
        int first = 2 * int.Parse(spectrum.Known[0].Name[1..], null);
        Assert.Equal([first, first + 2], spectrum.Ideal.Channels.ToArray());
        Assert.Equal([0.8, 0.2], spectrum.Ideal.Intensities.ToArray());
    }

    [Fact]
    public void QuantitiesScatterAboutTheWeights()
    {
        double[] first = [.. Set(new() { Count = 4000, Weights = [1, 1] }).Select(spectrum => spectrum.Known[0].Quantity)];

        // x / (x + y) near 1/2 moves by half the difference of the two deviations.
        Assert.Equal(0.5, first.Mean(), 0.001);
        Assert.Equal(0.02 / Math.Sqrt(2), first.StandardDeviation(), 0.001);
    }

    [Fact]
    public void EmptyChannelsKeepThePositiveHalfOfTheNoise()
    {
        // The signatures end at m/z 158, and scaling to sum 1 takes away half a percent.
        double beyond = Set(new() { Noise = 0.01 }).Average(spectrum =>
            spectrum.Measured.Channels.ToArray().Zip(spectrum.Measured.Intensities.ToArray()).Where(peak => peak.First > 200).Sum(peak => peak.Second));
        Assert.Equal(1, beyond / (0.01 / 2 * 55 / 255), 0.025);
    }

    [Fact]
    public void ASpectrumDependsOnSeedNameAndPlaceAlone()
    {
        var recipe = new SpectrumRecipe { Noise = 0.01 };
        var spectrum = Set(recipe)[7];
        Assert.Equal(spectrum.Measured.Intensities, Set(recipe with { Count = 8 })[^1].Measured.Intensities);
        Assert.NotEqual(spectrum.Known, Set(recipe with { Name = "other" })[7].Known);
        Assert.NotEqual(spectrum.Known, new SyntheticSet(Library, recipe, seed: 2)[7].Known);
    }

    [Fact]
    public void ThePaperHasSixtySetsOverItsStatedRanges()
    {
        Assert.Equal(60_000, PaperDataSets.All.DistinctBy(recipe => recipe.Name).Sum(recipe => recipe.Count));
        Assert.Equal(0.036, PaperDataSets.Noise[^1].Noise);
        Assert.Equal(0.018, PaperDataSets.NonInterfering[^1].UnknownShare);
        Assert.Equal(25, PaperDataSets.NoiseAndAmbiguity.DistinctBy(recipe => (recipe.Group, recipe.Noise)).Count());
    }

    [Theory]
    [MemberData(nameof(Impossible))]
    public void ImpossibleRecipesAreExplained(int group, UnknownKind unknown, double? share, int signatures, string words)
    {
        var recipe = new SpectrumRecipe { Group = group, Unknown = unknown, UnknownShare = share, Weights = [.. Enumerable.Repeat(1.0, signatures)] };
        Assert.Contains(words, Assert.Throws<ArgumentException>(() => Set(recipe)).Message, StringComparison.Ordinal);
    }

    private static SyntheticSet Set(SpectrumRecipe recipe) => new(Library, recipe, seed: 1);
}
