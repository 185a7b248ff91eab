using System.Text.Json;

namespace Labeling.Cli.Tests;

public sealed class DecomposeMeasuredDataTests : DecomposeFixture
{
    [SharedDataFact]
    public void CoelutingStandardsAreNamedAmongEightyCompounds()
    {
        var reference = File.ReadAllLines(Shared("ms_series/coelution_gcms1_reference.csv")).Select(line => line.Split(',')).ToList();
        var standards = Enumerable.Range(1, 3).SelectMany(column => reference.Skip(1).Select(row => $"{reference[0][column]},{row[0]},{row[column]}"));
        var others = File.ReadLines(Repository.SharedData("atofms/ams-standards/expected/peaks.csv")).Skip(1).Where(line => !line.Contains(",-", StringComparison.Ordinal));
        string library = Folder.Write("library.csv", string.Join('\n', ["name,mz,intensity", .. others, .. standards]));

        Decompose("plca", Shared("ms_series/coelution_gcms1.npy"), "--first-mz", "35", "--label", "--library", library);

        Assert.InRange(others.DistinctBy(line => line.Split(',')[0]).Count(), 50, 100);
        Assert.Equal(reference[0][1..].Order(StringComparer.Ordinal), Names());
        Assert.Superset(reference[0][1..].ToHashSet(), LeadingIons().ToHashSet());
    }

    [SharedDataFact]
    public void ThreeSolventsAreNamedAmongEightFromTwoMixtures()
    {
        Decompose("fca", Shared("ftir_pure/computed_two_mixtures.csv"), "--label", "--library", Shared("ftir_pure/pure_2cm.csv"));

        Assert.Equal(["acetone", "ethyl_acetate", "isopropyl_alcohol"], Names());
        Assert.Equal(Names(), LeadingIons().Order(StringComparer.Ordinal));
    }

    [SharedDataFact]
    public void SaltsAreNamedOnAFallingAxisOfAnotherSpacing()
    {
        Decompose("fca", Shared("ftir_mixtures/mixtures.csv"), "--scans", "1-9", "--label", "--library", Shared("ftir_mixtures/pure.csv"));

        Assert.Equal(["nitrate", "nitrite", "sulfate"], Names());
    }

    private static string Shared(string file) => Repository.SharedData("decomposition/" + file);

    private IEnumerable<string> LeadingIons() =>
        File.ReadLines(Output("labels.jsonl")).SelectMany(line => JsonElement.Parse(line).GetProperty("ions").EnumerateArray().Take(1)).Select(ion => ion.GetProperty("name").GetString()!);
}
