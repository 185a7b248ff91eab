using Labeling.Formats;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Labeling.Cli.Tests;

/// <summary>The count, known spectra and missing cells, as a user meets them.</summary>
public sealed class DecomposeDefaultsTests : DecomposeFixture
{
    [Fact]
    public void Parafac2ShowsItsEvidenceAndKeepsTheReleasedTableOfRanks()
    {
        var run = Decompose("parafac2", Runs(4), "--first-mz", "40");

        Assert.Equal(("nonnegative", 3), (Summary.GetProperty("model").GetString(), Summary.GetProperty("components").GetInt32()));
        Assert.Matches(@"^\s+3 .*<- chosen", Assert.Single(run.OutLines, line => line.Contains("chosen", StringComparison.Ordinal)));
        Assert.Equal([1, 2, 3, 4, 5, 6], Numbers(Output("counts.csv"), "components"));
        Assert.Equal(6, Numbers(Output("ranks.csv"), "elbo").Length);
        Assert.All(Details("stability"), stability => Assert.InRange(stability.GetDouble(), 0.95, 1));
        Assert.DoesNotContain("warning", run.Error);
    }

    [Fact]
    public void DataThatAreHalfNegativeGetTheDirectModel()
    {
        Invocation.Succeeding("generate", "parafac2", "--scans", "12", "--channels", "15", "--components", "2", "--snr", "15", "--out", Folder.Root);

        Assert.Contains("direct model", Decompose("parafac2", Folder.PathOf("samples.npy"), "--components", "2").Error);
        Assert.InRange(Summary.GetProperty("r2").GetDouble(), 95, 100);
    }

    [Theory]
    [InlineData("plca", 1)]
    [InlineData("parafac2", 4)]
    public void AKnownSpectrumStaysAndTheRestIsFound(string method, int samples)
    {
        Decompose(method, Runs(samples), "--first-mz", "40", "--known", Folder.PathOf("true_spectra.csv"), "--known-only", "compound_2");

        var (found, truth) = (ColumnTable.Read(Output("spectra.csv")).Columns, ColumnTable.Read(Folder.PathOf("true_spectra.csv")).Columns);
        int known = Summary.GetProperty("details").EnumerateArray().ToList().FindIndex(detail => detail.TryGetProperty("known", out _));
        Assert.Equal(3, found.Count);
        Assert.Equal(1, Correlation.Pearson(truth[1], found[known]), 1e-9);
        Assert.All(truth, spectrum => Assert.InRange(found.Max(other => Correlation.Pearson(spectrum, other)), 0.98, 1.001));
    }

    [Fact]
    public void AnEarlierRunsSpectraCanBeKnownEvenOnNumberedChannels()
    {
        string runs = Runs(1), earlier = Folder.PathOf("earlier");
        Invocation.Succeeding("decompose", "plca", runs, "--out", earlier);

        Decompose("plca", runs, "--known", earlier);

        Assert.Equal(["component_1", "component_2", "component_3"], Details("known").Select(name => name.GetString()).Order());
        Assert.Equal(2, Invocation.Of("decompose", "plca", runs, "--known", earlier, "--out", earlier).Status);
    }

    [Fact]
    public void KnownSpectraThatCannotServeAreRefused()
    {
        string[] common = [Runs(4), "--first-mz", "40", "--known"];
        string truth = Folder.PathOf("true_spectra.csv");

        AssertRefused(1, "'far' has no signal", ["plca", .. common, Folder.Write("far.csv", "name,mz,intensity\nfar,900,1\n")]);
        AssertRefused(2, "no spectrum 'compound_7'", ["plca", .. common, truth, "--known-only", "compound_7"]);
        AssertRefused(2, "3 known spectra", ["plca", .. common, truth, "--components", "2"]);
        AssertRefused(2, "--beta-a has no effect", ["plca", .. common, truth, "--beta-a", "1.1"]);
        AssertRefused(2, "only the non-negative model", ["parafac2", .. common, truth, "--model", "vmf"]);
    }

    [Fact]
    public void AStartThatSplitsASpectrumIsRejected()
    {
        Decompose("parafac2", Repository.File("tests/cli/Decompose/parafac2-degenerate.npy"), "--components", "3");

        Assert.Equal(0, Summary.GetProperty("repeated_spectra").GetArrayLength());
        Assert.InRange(Summary.GetProperty("r2").GetDouble(), 99.79, 100);
        Assert.InRange(Summary.GetProperty("core_consistency").GetDouble(), 90, 100);
        Assert.All(Details("id"), id => Assert.True(Numbers(Output("amounts.csv"), id.GetString()!).Min() > 0));
    }

    [Fact]
    public void OnlyNonNegativeParafac2TakesMissingCells()
    {
        string runs = WriteArray("gap.npy", [2, 4, 5], i => i == 22 ? double.NaN : (1 + i / 5) * (1 + i % 5));

        AssertRefused(1, "sample 2, scan 1, channel 3 is NaN", "parafac2", runs, "--model", "direct");
        AssertRefused(1, "scan 5, channel 3 is NaN", "plca", runs);
        AssertRefused(1, "scan 5, channel 3 is NaN", "fca", runs);
        Assert.Contains("1 missing cell", Decompose("parafac2", runs).Error);
        Assert.Equal(1, Summary.GetProperty("components").GetInt32());
        Assert.Equal(100, Summary.GetProperty("r2").GetDouble(), 1e-6);
    }

    [Fact]
    public void AStoredRunGivesNamedFactorsWithTheirDailyCycles()
    {
        // In each of 48 hours, one particle in four is salt by night and three in four by day.
        var random = new Random(1);
        string particles = Folder.Write("particles.csv", "id,time,mz,intensity\n" + string.Concat(Enumerable.Range(0, 48 * 20).SelectMany(i =>
        {
            var time = new DateTime(2024, 6, 1).AddHours(i / 20).AddMinutes(59 * random.NextDouble());
            (int Mz, int Height)[] peaks = i % 4 < (time.Hour is >= 6 and < 18 ? 3 : 1)
                ? [(23, 60), (39, 8), (46, 4), (62, 5), (81, 12), (83, 4), (-35, 30), (-37, 10), (-93, 12), (-95, 8)]
                : [(12, 20), (24, 10), (36, 30), (48, 12), (60, 10), (-24, 28), (-36, 18), (-48, 20), (-60, 9)];
            double size = 1 + 100 * random.NextDouble();
            return peaks.Select(peak => Invariant($"p{i},{time:s},{peak.Mz},{size * peak.Height * (0.9 + 0.2 * random.NextDouble())}\n"));
        })));
        Invocation.Succeeding("label", particles, "-o", Folder.PathOf("run.db"));

        var run = Decompose("pmf", Folder.PathOf("run.db"), "--step", "1h", "--label");

        int salt = Details("name").ToList().FindIndex(name => name.GetString()!.Contains("Na+", StringComparison.Ordinal));
        double[] cycle = [.. Enumerable.Range(0, 24).Select(hour => hour is >= 6 and < 18 ? 15.0 : 5)];
        Assert.Contains("960 particles in 48 steps of 1 h", run.Error);
        Assert.Equal(["good", "good"], Details("match").Select(match => match.GetString()));
        Assert.Equal([.. cycle, .. cycle], Numbers(Output("profiles.csv"), $"component_{salt + 1}"), (a, b) => Math.Abs(a - b) < 0.2);
        Assert.Equal(cycle, Numbers(Output("daily.csv"), "median").Skip(24 * salt).Take(24), (a, b) => Math.Abs(a - b) < 0.2);
        Assert.InRange(Summary.GetProperty("unexplained_variation").GetDouble(), 0.001, 0.05);
        Assert.Contains("decompose pmf", Decompose("plca", Folder.PathOf("run.db"), "--components", "2", "--iterations", "5").Error);
    }

    [Fact]
    public void AStepNeedsTimes() => AssertRefused(1, "expected particles with times", "pmf", Folder.Write("p.csv", "id,mz,intensity\na,23,5\nb,39,7\n"), "--step", "1h");

    private string Runs(int samples)
    {
        Invocation.Succeeding("generate", "chromatograms", "--samples", $"{samples}", "--scans", "24", "--out", Folder.Root);
        return Folder.PathOf("samples.npy");
    }
}
