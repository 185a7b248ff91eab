using System.Text.Json;

namespace Labeling.Cli.Tests;

public sealed class GroupCommandTests : IDisposable
{
    private const string Timed = "id,time,mz,intensity\na,2024-06-01T08:00:00,23,5\nb,2024-06-01T08:30:00,23,7\nc,2024-06-01T09:00:00,7,1\n";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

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
    [InlineData("expected a share", "--support", "50")]
    [InlineData("go together", "--support", "0.5", "--cluster", "1")]
    [InlineData("has no spectra", "--support", "0.5", "--from", "2030-01-01")]
    public void WrongUsageIsExplained(string message, params string[] options)
    {
        var run = Invocation.Of(["group", folder.Write("s.csv", Timed), .. options]);

        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }
}
