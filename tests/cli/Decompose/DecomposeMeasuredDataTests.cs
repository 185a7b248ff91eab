using System.Numerics.Tensors;
using System.Text.Json;
using Labeling.Formats;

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
        Assert.Equal(Names(), Details("name").Take(3).Select(name => name.GetString()).Order(StringComparer.Ordinal));
        Assert.Superset(reference[0][1..].ToHashSet(), LeadingIons().Take(3).ToHashSet());
    }

    [SharedDataFact]
    public void CoelutingStandardsGetNoCopiesNoFalseBackgroundAndNoMetals()
    {
        Decompose("plca", Shared("ms_series/coelution_gcms1.npy"), "--first-mz", "35", "--label");

        var spectra = ColumnTable.Read(Output("spectra.csv")).Columns.Select(column => column.ToArray()).ToList();
        var ions = File.ReadLines(Output("labels.jsonl")).SelectMany(line => JsonElement.Parse(line).GetProperty("peaks").EnumerateArray())
            .SelectMany(peak => peak.GetProperty("ions").EnumerateArray().Take(1)).Select(ion => ion.GetProperty("name").GetString()!).ToList();
        Assert.InRange(spectra.SelectMany((one, k) => spectra.Take(k).Select(other => TensorPrimitives.CosineSimilarity<double>(one, other))).Max(), 0, 0.8);
        Assert.DoesNotContain("background", Details("kind").Select(kind => kind.GetString()));
        Assert.Contains("C8H20NO2Si2+", ions);
        Assert.All(ions, ion => Assert.Matches(@"^(Si|Cl|Br|[CHNOSPFI()0-9])+\+$", ion));
    }

    [SharedDataFact]
    public void TheTwoHalvesOfASkewedPeakGetOneNameAndOneAmount()
    {
        var run = Decompose("parafac2", Shared("gcms_intervals/interval_b.npy"), "--first-mz", "50", "--components", "3");
        var spectra = ColumnTable.Read(Output("spectra.csv"));
        double[] sizes = [.. spectra.Names.Select(id => Numbers(Output("profiles.csv"), id).Sum())];
        string library = Folder.Write("whole.csv", "name,mz,intensity\n" + string.Concat(spectra.Positions.Select((mz, i) =>
            FormattableString.Invariant($"whole,{mz},{sizes[0] * spectra.Columns[0][i] + sizes[1] * spectra.Columns[1][i]}\n"))));

        Decompose("parafac2", Shared("gcms_intervals/interval_b.npy"), "--first-mz", "50", "--components", "3", "--label", "--library", library);

        Assert.Contains("component_2 elutes with component_1", run.Error);
        Assert.Equal(["whole", "whole", null], Details("name").Select(name => name.GetString()));
        Assert.Equal(1, Numbers(Output("named_amounts.csv"), "whole").Sum() / (sizes[0] * spectra.Columns[0].Sum() + sizes[1] * spectra.Columns[1].Sum()), 1e-9);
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
