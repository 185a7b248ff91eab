namespace Labeling.Cli.Tests;

public sealed class DiscoverCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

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
    [InlineData("needs a --library", "--accept", "all")]
    [InlineData("ends in .txt", "-o", "found.xyz")]
    public void WrongUsageIsExplained(string message, params string[] options)
    {
        var run = Invocation.Of(["discover", folder.Write("s.txt", "a\n23 100 -1\n"), .. options]);

        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }
}
