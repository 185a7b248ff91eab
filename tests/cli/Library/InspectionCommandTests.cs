using System.Text.Json;

namespace Labeling.Cli.Tests;

public sealed class InspectionCommandTests : LibraryTestBase
{
    [Fact]
    public void ShowGivesTheNameAndPeaksOfABuiltInIonOrAnyFormula()
    {
        Assert.StartsWith("""{"name":"Na+","peaks":[{"mz":23,"abundance":1}]""", Library("show", "Na+", "--json").Out, StringComparison.Ordinal);
        Assert.Equal(0.5069 * 0.5069, Json("show", "Br2-").GetProperty("peaks")[0].GetProperty("abundance").GetDouble(), 12);
        AssertFails(2, "did you mean 'Na2Cl+'?", "show", "Na2CL+");
    }

    [Fact]
    public void ShowDrawsBarsInProportionAndNamesRivals()
    {
        string[] lines = Library("show", "Cl-").OutLines;

        // 24.24 / 75.76 of 50 characters.
        Assert.Equal([50, 16], lines[^2..].Select(line => line.Count(c => c == '█')));
        Assert.Contains("same base peak  C3H3+", Library("show", "K+").Out, StringComparison.Ordinal);
    }

    [Fact]
    public void ListAnswersWhatAPeakCouldBe() => Assert.Equal(["Cl-", "C3H-", "C3-"], Names("--mz", "-37").Order().Reverse());

    [Fact]
    public void CheckStatesTheToleranceTheRelationAndTheVerdict()
    {
        Folder.Write("paper.txt", "a 2 1 -1\nb 1 1 -1\nc 1 1 2 1 -1\n");
        string text = Library("check", "@paper.txt").Out;

        Assert.Contains("rank 2 of 3 signatures, with singular values up to 1e-5 taken as zero", text, StringComparison.Ordinal);
        Assert.Contains("c = 0.5 a + 0.5 b", text, StringComparison.Ordinal);
        AssertFails(1, "dependent", "check", "@paper.txt", "--strict");
        Assert.True(Json("check", "--class", "air", "--strict").GetProperty("unique_labels").GetBoolean());
    }

    [SharedDataFact]
    public void ThePositiveLibraryOf2004HasRank142AndItsFaultsAreFlagged()
    {
        var report = Json("check", Repository.SharedData("edam/pion-sigs.txt"));
        var all = Assert.Single(report.GetProperty("polarities").EnumerateArray());

        Assert.Equal((163, 142), (all.GetProperty("signatures").GetInt32(), all.GetProperty("rank").GetInt32()));
        Assert.Equal(["NH4H2O+", "(CaO)3H+", "K2HSO40+"], report.GetProperty("formula_mismatches").EnumerateArray().Select(each => each.GetProperty("name").GetString()));
    }

    [SharedDataFact]
    public void TheFourPlantedGroupsAreFound()
    {
        var groups = Json("check", Repository.SharedData("edam/sigKnown.txt")).GetProperty("polarities")[0].GetProperty("groups");

        Assert.Equal(
            [
                "Li Be group_1_Li_Be_2", "B C group_2_B_C_2 group_2_B_C_3", "N O group_3_N_O_2 group_3_N_O_3 group_3_N_O_4",
                "F Ne group_4_F_Ne_2 group_4_F_Ne_3 group_4_F_Ne_4 group_4_F_Ne_5",
            ],
            groups.EnumerateArray().Select(group => string.Join(' ', group.GetProperty("members").Deserialize<string[]>()!)));
    }
}
