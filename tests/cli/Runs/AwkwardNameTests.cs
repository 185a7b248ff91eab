namespace Labeling.Cli.Tests;

public sealed class AwkwardNameTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ColumnsThatDifferOnlyInCaseAreNamed()
    {
        string run = folder.PathOf("run.db");
        Invocation.Succeeding("label", folder.Write("co.csv", "id,mz,intensity\na,28,100\na,59,100\n"), "--library", folder.Write("ions.txt", "CO+\nCo+\n"), "-o", run);

        Assert.Contains("letter case (CO+ and Co+)", Invocation.Succeeding("export", run, "--table", "matrix").Error, StringComparison.Ordinal);
        Assert.DoesNotContain("warning", Invocation.Succeeding("export", run, "--table", "matrix", "--ions", "Co+").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AVeryLongIdIsCutAndLeavesRoomForTheTime()
    {
        string input = folder.Write("long.csv", $"id,time,mz,intensity\n{string.Concat(Enumerable.Repeat("x ", 100_000))}y,2024-03-10 02:30:00,23,100\n");
        var run = Invocation.Succeeding("plot", input, "--index", "0", "-o", folder.PathOf("a.svg"));

        Assert.InRange(run.Error.Length, 1, 5000);
        Assert.Contains("x… · 2024-03-10", File.ReadAllText(folder.PathOf("a.svg")), StringComparison.Ordinal);
    }

    [Fact]
    public void AChargeFusedIntoACountGetsAWarning()
    {
        var run = Invocation.Succeeding("library", "export", folder.Write("ions.txt", "SO42-\nCO32-\nC10H22+\nP4O12-\nSO4^2-\nNaC12+\n"), "--format", "json");

        Assert.Equal(2, run.ErrorLines.Count(line => line.StartsWith("warning", StringComparison.Ordinal)));
        Assert.Contains("SO42- has 42 oxygens and one charge; for a charge of 2-, write SO4^2-", run.Error, StringComparison.Ordinal);
    }
}
