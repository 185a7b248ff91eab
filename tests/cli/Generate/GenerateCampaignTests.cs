namespace Labeling.Cli.Tests;

public sealed class GenerateCampaignTests : IDisposable
{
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
    public void DriftIsAddedToAnySpectra()
    {
        Invocation.Succeeding("generate", "drift", folder.Write("s.txt", "a\n23 100 -1\n"), "--leak", "0.2", "-o", folder.PathOf("d.csv"));

        Assert.Equal(["a,positive,22,10", "a,positive,23,80", "a,positive,24,10"], File.ReadAllLines(folder.PathOf("d.csv"))[1..]);
    }
}
