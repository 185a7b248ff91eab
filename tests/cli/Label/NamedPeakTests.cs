using System.Text.Json;

namespace Labeling.Cli.Tests;

/// <summary>Names on real particles. What they should be is model-labelled, from the companion peaks that each test states.</summary>
public sealed class NamedPeakTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheTableLeadsWithNamesAndCallsNothingUncertain()
    {
        var run = Invocation.Succeeding("label", folder.Write("s.txt", "p1\n23 9 39 83 41 6 500 2 -1\n"));

        Assert.Matches(@"^ +23 +9\.0 % +Na\+ +99 % +8\.0 - 10\.0 % +sodium", run.OutLines[2]);
        Assert.Matches(@"^ +41 +6\.0 % +K\+ +99 % +isotope of K\+ at 39$", run.OutLines[4]);
        Assert.Matches(@"^ +500 +2\.0 % +\? +the library has no ion here$", run.OutLines[5]);
        Assert.DoesNotContain("uncertain", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void NoNamesLeavesThemOut() => Assert.False(Results(folder.Write("s.txt", "p\n23 1 -1\n"), "--no-names")[0].TryGetProperty("peaks", out _));

    [Fact]
    public void AFileThatStatesElectronIonisationIsNamedForIt()
    {
        const string Peaks = "Num Peaks: 2\n23 100\n500 1\n";
        var results = Results(folder.Write("s.msp", $"Name: a\n{Peaks}\nName: b\nInstrument_type: GC-EI-TOF\n{Peaks}"));

        Assert.Equal(["Na+", null], results.Select(result => NameAt(result, 23)));
    }

    [Fact]
    public void WithNoSlackBothBestFitsLieInsideTheRanges()
    {
        var result = Results(Repository.File("tests/cli/Label/slack0.csv"), "--slack", "0", "--unique")[0];
        var ranges = result.GetProperty("ions").EnumerateArray().ToDictionary(ion => ion.GetProperty("name").GetString()!);

        Assert.Equal(0.06467, ranges["Na2OH+"].GetProperty("max").GetDouble(), 1e-5);
        Assert.All(result.GetProperty("solutions").EnumerateArray().SelectMany(fit => fit.EnumerateObject()).Where(ion => ranges.ContainsKey(ion.Name)), ion =>
            Assert.InRange(ion.Value.GetDouble(), ranges[ion.Name].GetProperty("min").GetDouble() - 1e-7, ranges[ion.Name].GetProperty("max").GetDouble() + 1e-7));
    }

    [SharedDataFact]
    public void PotassiumSulfateIsNotPhosphateEvenAfterStoring()
    {
        string run = folder.PathOf("run.db");
        Invocation.Succeeding("label", Repository.SharedData("atofms/tsi-b/b"), "-o", run);
        var results = Results(run);

        Assert.Equal(("K+", "K3SO4+", "HSO4-", "H(HSO4)2-"), (NameAt(results[0], 39), NameAt(results[0], 213), NameAt(results[1], 97), NameAt(results[1], 195)));
        Assert.Equal(0, results[1].GetProperty("ions").EnumerateArray().Single(ion => ion.GetProperty("name").GetString() == "H2PO4-").GetProperty("min").GetDouble());
        Assert.Equal("PO3-", NameAt(results[5], 79));
        Assert.Equal("C2+", NameAt(results[2], 24));
    }

    [SharedDataFact]
    public void SeaSprayHasCalciumMagnesiumAndClippedPeaks()
    {
        var results = Results(Repository.SharedData("atofms/fates-a/a"), "--cal", Repository.SharedData("atofms/fates-a/derived.cal"));
        var cations = results.Where(result => result.GetProperty("polarity").GetString() == "positive").ToList();

        Assert.All(cations.Where(result => Share(result, 40) > 0.03 && Share(result, 23) > 0.2), result => Assert.Equal("Ca+", NameAt(result, 40)));
        Assert.All(cations.Where(result => Share(result, 24) > 0.2), result => Assert.Equal("Mg+", NameAt(result, 24)));
        Assert.InRange(cations.Count(result => Share(result, 24) > 0.2), 17, 40);
        Assert.InRange(results.Count(result => result.GetProperty("peaks").EnumerateArray().Any(peak => peak.TryGetProperty("clipped", out _))), 140, 160);
    }

    [SharedDataFact]
    public void AmbientParticlesAreNamedByTheirCompany()
    {
        var results = Results(Repository.SharedData("edam/spc_positive.txt"), "--no-ranges", "--max-labels", "0");
        void Expect(int mz, string name, int fewest, Func<Func<int, double>, bool> company)
        {
            var chosen = results.Where(result => Share(result, mz) > 0.05 && company(other => Share(result, other))).ToList();
            Assert.InRange(chosen.Count, fewest, 4000);
            Assert.InRange(chosen.Count(result => NameAt(result, mz) == name), 0.97 * chosen.Count, chosen.Count);
        }

        Expect(36, "C3+", 500, share => share(12) > 0.01);
        Expect(39, "K+", 50, share => share(23) + share(39) + share(41) > 0.95 && share(39) > 0.3);
        Expect(27, "C2H3+", 300, share => share(37) > 0.05 && share(50) > 0.02 && share(56) == 0);
        Expect(43, "C2H3O+", 100, share => share(37) > 0.03 && share(57) == 0);
        Expect(51, "C4H3+", 100, share => share(50) > 0.03 && share(37) > 0.03 && share(67) == 0);
        Expect(27, "Al+", 30, share => share(56) > 0.03 && share(37) + share(38) + share(50) + share(29) == 0);
        Expect(51, "V+", 10, share => share(67) > 0.08);
    }

    [Fact]
    public void NamesAreTheSameForAnyThreadsAndShards()
    {
        string sample = Repository.File("samples/particles/particles.csv"), merged = folder.PathOf("all.db");
        string[] shards = [.. Enumerable.Range(0, 3).Select(shard => folder.PathOf($"{shard}.db"))];
        foreach (var (shard, path) in shards.Index())
        {
            Invocation.Succeeding("label", sample, "--shard", $"{shard}/3", "--threads", "2", "-o", path);
        }

        Invocation.Succeeding(["merge", .. shards, "-o", merged]);

        Assert.Equal(Invocation.Succeeding("label", sample, "--threads", "1", "--format", "jsonl").Out, Invocation.Succeeding("export", merged, "--format", "jsonl").Out);
    }

    [Fact]
    public void LearningFromTheCampaignChangesLikelyShares()
    {
        // The first particle's 43 could be acetyl or propyl, and the campaign is all oil.
        string input = folder.Write("s.txt", "open\n27 20 39 25 41 15 43 40 -1\n" + string.Concat(Enumerable.Repeat("oil\n27 8 29 6 39 10 41 18 43 24 55 10 57 14 69 4 71 4 85 2 -1\n", 400)));
        static double Propyl(JsonElement result) => result.GetProperty("peaks")[3].GetProperty("ions").EnumerateArray()
            .Where(ion => ion.GetProperty("name").GetString() == "C3H7+").Sum(ion => ion.GetProperty("fraction").GetDouble());

        Assert.InRange(Propyl(Results(input, "--learn-priors")[0]), Propyl(Results(input)[0]) + 0.02, 0.4);
    }

    private static List<JsonElement> Results(string input, params string[] more) =>
        [.. Invocation.Of(["label", input, "--format", "jsonl", .. more]).OutLines.Select(line => JsonElement.Parse(line))];

    private static IEnumerable<JsonElement> At(JsonElement result, int mz) => result.GetProperty("peaks").EnumerateArray().Where(peak => peak.GetProperty("mz").GetDouble() == mz);

    private static double Share(JsonElement result, int mz) => At(result, mz).Sum(peak => peak.GetProperty("fraction").GetDouble());

    private static string? NameAt(JsonElement result, int mz) =>
        At(result, mz).SelectMany(peak => peak.GetProperty("ions").EnumerateArray()).Select(ion => ion.GetProperty("name").GetString()).FirstOrDefault();
}
