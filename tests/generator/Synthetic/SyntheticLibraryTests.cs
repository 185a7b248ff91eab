using Labeling.Engine;
using MathNet.Numerics.LinearAlgebra;

namespace Labeling.Generator.Tests;

public class SyntheticLibraryTests
{
    /// <summary>Each signature overlaps the next, and all are independent.</summary>
    internal static SignatureLibrary Source { get; } = new(Enumerable.Range(1, 90).Select(n => new Signature($"s{n}", null, [2 * n, 2 * n + 2], [0.8, 0.2])));

    internal static SyntheticLibrary Paper { get; } = SyntheticLibrary.Generate(Source, new LibraryRecipe(), seed: 1);

    [Fact]
    public void TheDefaultHasTheCountsOfThePaper()
    {
        Assert.Equal(83, Paper.Known.Signatures.Count);
        Assert.Equal(15, Paper.Unknowns.Signatures.Count);
        Assert.Equal([3, 4, 5, 6, 7], Paper.Groups.Select(group => group.Members.Count));
        Assert.Equal(78, Rank(Paper.Known.Signatures.Concat(Paper.Unknowns.Signatures)));
    }

    [Fact]
    public void OnlyInterferingUnknownsAreMixturesOfTheLibrary()
    {
        Assert.All(Paper.Groups, group => Assert.Equal(2, Rank([.. group.Members, group.Unknown])));
        Assert.Equal(68, Rank(Paper.Known.Signatures));
        Assert.All(Paper.NonInterferingUnknowns, unknown => Assert.Equal(69, Rank([.. Paper.Known.Signatures, unknown])));
    }

    [Fact]
    public void TheSeedDecidesTheLibrary()
    {
        Assert.Equal(Paper.Known.Hash, SyntheticLibrary.Generate(Source, new LibraryRecipe(), 1).Known.Hash);
        Assert.NotEqual(Paper.Known.Hash, SyntheticLibrary.Generate(Source, new LibraryRecipe(), 2).Known.Hash);
    }

    [Fact]
    public void SeedsAreIndependentInRangeOfThePolarityAndNamedByOneWord()
    {
        var source = new SignatureLibrary(
        [
            new("a", null, [1], [1]), new("b", Polarity.Positive, [2], [1]), new("a and b", null, [1, 2], [1, 3]), new("nearly a", null, [1, 3], [1, 1e-6]),
            new("anion", Polarity.Negative, [4], [1]), new("heavy", null, [5, 256], [1, 1]), new("#c d", null, [2, 6], [1, 1]),
        ]);
        var library = SyntheticLibrary.Generate(source, new LibraryRecipe { Seeds = 3, Groups = 0, Unknowns = 0 }, 1);
        Assert.Equal(["a", "b", "_#c_d"], library.Known.Signatures.Select(signature => signature.Name));
    }

    [Theory]
    [InlineData(9, 5, 5, "at most 4 groups")]
    [InlineData(78, 5, 4, "at least 5")]
    [InlineData(20, 5, 16, "at most 15 unknowns")]
    [InlineData(3, 0, 3, "leave none")]
    [InlineData(91, 5, 15, "the source gives 90")]
    [InlineData(300, 5, 15, "on 255 channels")]
    public void ImpossibleRecipesAreExplained(int seeds, int groups, int unknowns, string words)
    {
        var recipe = new LibraryRecipe { Seeds = seeds, Groups = groups, Unknowns = unknowns };
        Assert.Contains(words, Assert.Throws<ArgumentException>(() => SyntheticLibrary.Generate(Source, recipe, 1)).Message, StringComparison.Ordinal);
    }

    private static int Rank(IEnumerable<Signature> signatures) => Matrix<double>.Build.DenseOfIndexed(
            256,
            signatures.Count(),
            signatures.SelectMany((signature, column) => signature.Channels.ToArray().Zip(signature.Abundances.ToArray(), (row, value) => (row, column, value))))
        .Svd(computeVectors: false).S.Count(value => value > 1e-9);
}
