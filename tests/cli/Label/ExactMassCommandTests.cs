namespace Labeling.Cli.Tests;

public sealed class ExactMassCommandTests : IDisposable
{
    private const string Accurate = "id,mz,intensity\np,22.9892,20\np,38.9632,40\np,39.0229,20\np,40.9613,2.9\np,43.0178,10\np,91.0542,7\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AStoredRunKeepsTheExactPeaksForEveryView()
    {
        string input = folder.Write("s.csv", Accurate), run = folder.PathOf("run.db");
        string direct = Invocation.Succeeding("label", input, "--mass-tolerance", "5mDa", "--format", "jsonl").Out;
        Invocation.Succeeding("label", input, "--mass-tolerance", "5mDa", "-o", run);
        Invocation.Succeeding("report", run, "-o", folder.PathOf("r.html"));

        Assert.Contains("\"mass_offset\":", direct, StringComparison.Ordinal);
        Assert.Equal(direct, Invocation.Succeeding("export", run, "--format", "jsonl").Out);
        Assert.Equal(direct, Invocation.Succeeding("label", run, "--mass-tolerance", "5mDa", "--format", "jsonl").Out);
        Assert.Contains("38.9632,39.0229", File.ReadAllText(folder.PathOf("r.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void OnlyAnAccurateFileGetsAHint()
    {
        Assert.Contains("--mass-tolerance 5mDa would use them", Invocation.Succeeding("label", folder.Write("s.csv", Accurate)).Error, StringComparison.Ordinal);
        Assert.DoesNotContain("--mass-tolerance", Invocation.Succeeding("label", folder.Write("t.csv", "mz,intensity\n23.11,20\n39.13,40\n41.09,3\n43.2,9\n")).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("23,20\n39,40\n41,3\n", "1 of 1 spectra have only whole-number m/z")]
    [InlineData("23.11,20\n39.13,40\n41.19,3\n", "widen --mass-tolerance or leave it out")]
    public void DataThatATightToleranceDoesNotSuitGetAClearMessage(string rows, string message) =>
        Assert.Contains(message, Invocation.Succeeding("label", folder.Write("s.csv", "mz,intensity\n" + rows), "--mass-tolerance", "10ppm").Error, StringComparison.Ordinal);

    [Fact]
    public void DiscoveryNamesAFindByItsMass()
    {
        // C7H5O2+ is 121.0284, and C8H9O+ on the same whole mass is 121.0648.
        string rows = string.Concat(Enumerable.Range(0, 20).Select(k => $"p{k},22.9892,50\np{k},43.0178,20\np{k},121.0284,{100 + k * 100}\np{k},122.0318,{8 + k * 8}\n"));

        Assert.Matches(@"mz121\+.*at 121\.0284.* C7H5O2\+ \(1\.000\)", Invocation.Succeeding("discover", folder.Write("s.csv", "id,mz,intensity\n" + rows)).Out);
    }

    [Fact]
    public void WithDriftAPeakIsNamedWhereItBelongs() =>
        Assert.Matches(@" 23 +100\.0 % +Na\+", Invocation.Succeeding("label", folder.Write("s.txt", "p\n22 100 -1\n"), "--drift").Out);
}
