using Labeling.Engine;

namespace Labeling.LibraryDb.Tests;

public sealed class FormulaMatcherTests
{
    // The abundances are IUPAC's, rounded.
    [Theory]
    [InlineData("Ba+", true, new[] { 134, 135, 136, 137, 138 }, new[] { 2.4, 6.6, 7.9, 11.2, 71.7 })]
    [InlineData("Fe+", true, new[] { 54, 56, 57 }, new[] { 5.8, 91.8, 2.1 })]
    [InlineData("Br-", true, new[] { 79, 81 }, new[] { 50.7, 49.3 })]
    [InlineData("Eu+", false, new[] { 151, 153 }, new[] { 47.8, 52.2 })]
    [InlineData("ReO4-", false, new[] { 249, 251 }, new[] { 37.4, 62.6 })]
    public void APatternGetsItsFormulaFirst(string formula, bool builtIn, int[] channels, double[] abundances)
    {
        var best = FormulaMatcher.Match(new Signature("x", formula[^1] == '+' ? Polarity.Positive : Polarity.Negative, channels, abundances))[0];

        Assert.Equal((formula, builtIn), (best.Formula.ToString(), best.IsBuiltIn));
        Assert.InRange(best.Cosine, 0.999, 1);
    }

    [Fact]
    public void APatternOfNoElementGetsNoFormula() => Assert.Empty(FormulaMatcher.Match(new Signature("x", null, [30, 90], [1, 1])));
}
