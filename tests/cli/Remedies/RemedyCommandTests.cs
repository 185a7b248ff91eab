using System.Text.Json;

namespace Labeling.Cli.Tests;

public sealed class RemedyCommandTests : IDisposable
{
    private const string Timed = "id,time,mz,intensity\na,2024-06-01T08:00:00,23,5\nb,2024-06-01T08:30:00,23,7\nc,2024-06-01T09:00:00,7,1\n";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheSampleIsWhatItsCommandGenerates()
    {
        Invocation.Succeeding("generate", "campaign", "--count", "20", "--out", folder.Root);

        Assert.Equal(File.ReadAllLines(Repository.File("samples/particles/particles.csv")), File.ReadAllLines(folder.PathOf("particles.csv")));
        Assert.Equal(2, Invocation.Of("generate", "campaign", "--out", folder.Root).Status);
    }

    [Fact]
    public void ADiscoveredIonIsSavedAndAcceptedInOneStep()
    {
        string spectra = folder.PathOf("particles.csv"), library = folder.PathOf("ions.db"), found = folder.PathOf("found.txt");
        Invocation.Succeeding("generate", "campaign", "--count", "400", "--withhold", "Pb+", "--out", folder.Root);
        Invocation.Succeeding("library", "init", library, "--from", folder.PathOf("library.csv"));

        Assert.Equal(2, Invocation.Of("discover", spectra, "--library", library, "--accept", "mz208+=Pb-").Status);
        var run = Invocation.Succeeding("discover", spectra, "--library", library, "-o", found, "--accept", "mz208+=Pb+");

        Assert.Matches(@"^mz208\+ .* Pb\+ \(", run.OutLines[1]);
        Assert.Matches(@"^mz208\+ (\d+ \S+ )+-1\n$", File.ReadAllText(found));
        Assert.Contains("discovered", Invocation.Succeeding("library", "show", "Pb+", "--library", library).Out, StringComparison.Ordinal);
        Assert.Empty(Invocation.Succeeding("discover", spectra, "--library", library).Out);
    }

    [Theory]
    [InlineData(3, 2)]
    [InlineData(2, 2, "--until", "2024-06-01T09:00")]
    [InlineData(2, 1, "--from", "2024-06-01 08:30")]
    [InlineData(1, 1, "--members", "members.csv", "--cluster", "2")]
    public void AGroupIsAFileAWindowOrACluster(int size, int commonest, params string[] choice)
    {
        string members = folder.Write("members.csv", "Clusters of June\nID;Cluster\na;1\nb;2,0\nc;1\n");

        var run = Invocation.Succeeding(["group", folder.Write("s.csv", Timed), "--support", "0.5", "--format", "jsonl", .. choice.Select(word => word == "members.csv" ? members : word)]);

        var group = JsonElement.Parse(Assert.Single(run.OutLines));
        Assert.Equal(size, group.GetProperty("spectra").GetInt32());
        Assert.Equal(commonest, group.GetProperty("labels")[0].GetProperty("count").GetInt32());
        Assert.Equal(2, group.GetProperty("labels")[0].GetProperty("levels").GetProperty("Na+").GetInt32());
    }

    [Theory]
    [InlineData("expected a share", "group", "--support", "50")]
    [InlineData("go together", "group", "--support", "0.5", "--cluster", "1")]
    [InlineData("has no spectra", "group", "--support", "0.5", "--from", "2030-01-01")]
    [InlineData("needs a --library", "discover", "--accept", "all")]
    [InlineData("ends in .txt", "discover", "-o", "found.xyz")]
    public void WrongUsageIsExplained(string message, string verb, params string[] options)
    {
        var run = Invocation.Of([verb, folder.Write("s.csv", Timed), .. options]);

        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void DriftIsAddedToAnySpectra()
    {
        Invocation.Succeeding("generate", "drift", folder.Write("s.txt", "a\n23 100 -1\n"), "--leak", "0.2", "-o", folder.PathOf("d.csv"));

        Assert.Equal(["a,positive,22,10", "a,positive,23,80", "a,positive,24,10"], File.ReadAllLines(folder.PathOf("d.csv"))[1..]);
    }
}
