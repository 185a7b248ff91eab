using Labeling.Engine;

namespace Labeling.LibraryDb.Tests;

public sealed class FormulaCheckTests
{
    [Theory]
    [InlineData("Na+", null, 23, false)]
    [InlineData("Na+", null, 24, true)]
    [InlineData("Na", null, 24, true)]
    [InlineData("P+*2", null, 15, false)]
    [InlineData("P+*2", null, 31, true)]
    [InlineData("sodium", "Na+", 24, true)]
    [InlineData("sodium", null, 24, false)]
    [InlineData("S12", null, 24, false)]
    [InlineData("CO2", "CO2", 28, false)]
    public void OnlyWhatClaimsToBeAnIsotopePatternIsHeldToItsFormula(string name, string? formula, int mz, bool flagged)
    {
        var catalog = new SignatureCatalog([new LibraryEntry(new Signature(name, null, [mz], [1])) { Formula = formula }]);
        Assert.Equal(flagged ? [2.0] : [], FormulaCheck.Mismatches(catalog).Select(mismatch => mismatch.Distance));
    }

    [Fact]
    public void ACationKeptAmongTheAnionsIsFlagged()
    {
        var catalog = new SignatureCatalog([Formula.EntryOf("Na+").WithPolarity(Polarity.Negative)]);
        Assert.True(Assert.Single(FormulaCheck.Mismatches(catalog)).WrongPolarity);
    }
}
