using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats.Tests;

public sealed class KnowledgeFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("ion,prior\nK+,0.8\nC3H3+,0.05\n")]
    [InlineData("K+ 0.8\nC3H3+ 5e-2\n")]
    [InlineData("Priors of May\nWeight;Spectra;Name\n0,8;12;K+\n5 %;3;C3H3+\n")]
    public void PriorsAreReadAsPeopleSaveThem(string text) =>
        Assert.Equal(new Dictionary<string, double> { ["K+"] = 0.8, ["C3H3+"] = 0.05 }, KnowledgeFile.ReadPriors(folder.Write("priors.csv", text)));

    [Theory]
    [InlineData("ion,prior\nK+,0.8\nNa+,1.5\n")]
    [InlineData("ion,prior\nK+,0.8\nK+,0.7\n")]
    [InlineData("ion,prior\nK+,0.8\nNa+,1,0\n")]
    public void ABadPriorFailsWithItsLine(string text) => Assert.Equal(3, Assert.Throws<InputException>(() => KnowledgeFile.ReadPriors(folder.Write("priors.csv", text))).Line);

    [Fact]
    public void RulesAreReadALineEachAndABadOneFailsWithItsLine()
    {
        const string Rules = "# smoke\nK2Cl+ needs K+\r\n\nFe+ excludes CaO+\n";

        Assert.Equal([IonRule.Needs("K2Cl+", "K+"), IonRule.Excludes("Fe+", "CaO+")], KnowledgeFile.ReadRules(folder.Write("rules.txt", Rules)));
        Assert.Equal(5, Assert.Throws<InputException>(() => KnowledgeFile.ReadRules(folder.Write("rules.txt", Rules + "K+ likes Na+"))).Line);
    }
}
