namespace Labeling.Common.Tests;

public sealed class AtomicFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNothingElse()
    {
        string path = folder.Write("out.csv", "old");

        Assert.Throws<InvalidOperationException>(() => AtomicFile.WriteText(path, writer =>
        {
            writer.Write("half");
            writer.Flush();
            throw new InvalidOperationException();
        }));

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void AMissingFolderIsNamed() =>
        Assert.Contains("nowhere does not exist", Assert.Throws<IOException>(() => new AtomicFile(folder.PathOf("nowhere/out.csv"))).Message);

    [Fact]
    public void ALinkIsFollowedAndKnownForTheSameFile()
    {
        string target = folder.Write("real/data.txt", "old");
        Directory.CreateSymbolicLink(folder.PathOf("alias"), folder.PathOf("real"));
        File.CreateSymbolicLink(folder.PathOf("link.txt"), folder.PathOf("alias/data.txt"));

        AtomicFile.WriteText(folder.PathOf("link.txt"), writer => writer.Write("new"));

        Assert.Equal("new", File.ReadAllText(target));
        Assert.True(RealPath.Same(folder.PathOf("link.txt"), target));
        Assert.False(RealPath.Same(folder.PathOf("other.txt"), target));
    }

    public void Dispose() => folder.Dispose();
}
