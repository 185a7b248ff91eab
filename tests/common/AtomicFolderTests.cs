namespace Labeling.Common.Tests;

public sealed class AtomicFolderTests : IDisposable
{
    private static readonly string[] Before = ["a.csv=old", "notes.txt=mine", "plot-9.png=old", "sub/b.csv=old"];
    private readonly TempFolder folder = new();
    private readonly string root;

    public AtomicFolderTests()
    {
        root = folder.PathOf("out");
        Array.ForEach(Before, file => folder.Write($"out/{file.Split('=')[0]}", file.Split('=')[1]));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ACommitReplacesTheEarlierRunAndKeepsOtherFiles()
    {
        folder.Write("out/a.csv-journal", "old");
        using (var output = Staged("a.csv", "sub/b.csv", "plot-1.png"))
        {
            output.Commit();
        }

        Assert.Equal(["a.csv=new", "notes.txt=mine", "plot-1.png=new", "sub/b.csv=new"], Files());
        Assert.Equal([Path.Join(root, "sub")], Directory.GetDirectories(root));
    }

    [Fact]
    public void WithoutACommitNothingChangesAndNoFolderIsLeft()
    {
        Staged("a.csv").Dispose();
        new AtomicFolder(folder.PathOf("new/deeper")).Dispose();

        Assert.Equal(Before, Files());
        Assert.Equal([root], Directory.GetDirectories(folder.Root));
    }

    [Theory]
    [InlineData("sub")]
    [InlineData("notes.txt/c.csv")]
    public void ACommitThatFailsIsUndone(string blocked)
    {
        using (var output = Staged("a.csv", "z.csv", blocked))
        {
            Assert.ThrowsAny<IOException>(output.Commit);
        }

        Assert.Equal(Before, Files());
    }

    [Fact]
    public void WhatAKilledCommitLeavesIsUndoneByTheNextWriter()
    {
        // A failed commit that is not yet disposed of is in the state that a kill leaves.
        using (var output = Staged("a.csv", "z.csv", "notes.txt/c.csv"))
        {
            Assert.ThrowsAny<IOException>(output.Commit);
            foreach (string path in Directory.GetFiles(root, "*", SearchOption.AllDirectories).Where(path => Path.GetFileName(path) != "lock"))
            {
                folder.Write(Path.Join("killed", Path.GetRelativePath(root, path)).Replace(Path.Join("new", "out"), Path.Join("new", "killed"), StringComparison.Ordinal), File.ReadAllBytes(path));
            }
        }

        Assert.NotEqual(Before, Files("killed"));
        new AtomicFolder(folder.PathOf("killed")).Dispose();
        Assert.Equal(Before, Files("killed"));
    }

    [Fact]
    public void AnInputIsNeitherReplacedNorRemoved()
    {
        using (var output = new AtomicFolder(root, "*.png") { Inputs = [Path.Join(root, "a.csv"), Path.Join(root, "plot-9.png"), null] })
        {
            File.WriteAllText(output.PathOf("a.csv"), "new");
            Assert.Contains("it is an input", Assert.Throws<IOException>(output.Commit).Message, StringComparison.Ordinal);
            File.Delete(output.PathOf("a.csv"));
            output.Commit();
        }

        Assert.Equal(Before, Files());
    }

    [Fact]
    public void ASecondWriterIsRefused()
    {
        using var first = Staged("a.csv");

        Assert.Contains("another program", Assert.Throws<IOException>(() => new AtomicFolder(root)).Message, StringComparison.Ordinal);
        Assert.Equal($"cannot write {Path.Join(root, "a.csv")}: full", AtomicFolder.WithFinalNames($"cannot write {first.PathOf("a.csv")}: full"));
    }

    private AtomicFolder Staged(params string[] names)
    {
        var output = new AtomicFolder(root, "plot-*.png");
        Array.ForEach(names, name => File.WriteAllText(output.PathOf(name), "new"));
        return output;
    }

    private IEnumerable<string> Files(string name = "out") => Directory.GetFiles(folder.PathOf(name), "*", SearchOption.AllDirectories)
        .Select(path => $"{Path.GetRelativePath(folder.PathOf(name), path).Replace('\\', '/')}={File.ReadAllText(path)}").Order(StringComparer.Ordinal);
}
