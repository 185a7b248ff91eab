namespace Labeling.Cli.Tests;

public sealed class FailedOutputTests : IDisposable
{
    private readonly CampaignFiles files = new(30);

    public void Dispose() => files.Dispose();

    [UnixFact]
    public void AClosedPipeStopsAnEndlessInputQuietly()
    {
        var run = Bash.Run(files.Folder.Root, """yes 'a 23 100 39 50 -1' 2>/dev/null | timeout 60 "$IONLABEL" label - --format jsonl | head -1; exit ${PIPESTATUS[1]}""");

        Assert.Equal((141, 1, ""), (run.Status, run.OutLines.Length, run.Error));
    }

    [UnixFact]
    public void ALimitOnFileSizeIsAPlainErrorThatLeavesNothingBehind()
    {
        foreach (string output in (string[])["-o out.csv", "-o out.parquet", "-o out.db"])
        {
            // The runtime itself keeps its code in a file, unless told not to.
            var run = Bash.Run(files.Folder.Root, $"""ulimit -f 8; DOTNET_EnableWriteXorExecute=0 "$IONLABEL" label particles.csv {output}""");

            Assert.Equal(1, run.Status);
            Assert.Matches($"^error: cannot (write|use) {output[3..]}: .*limit", Assert.Single(run.ErrorLines));
            Assert.Equal([files.Input], Directory.GetFileSystemEntries(files.Folder.Root));
        }
    }

    [Fact]
    public void AFullDiskIsNamed()
    {
        using var stream = new Common.OutputStream(new FullDisk(), "out.csv");

        Assert.Equal("cannot write out.csv: the disk is full", Assert.Throws<IOException>(() => stream.WriteByte(1)).Message);
    }

    [Fact]
    public void ThePartialFileOfADeadProcessIsRemovedAndThatOfALiveOneIsNot()
    {
        files.Folder.Write(Common.PartialFiles.NameFor(int.MaxValue), "dead");
        string live = files.Folder.Write(Common.PartialFiles.NameFor(Environment.ProcessId), "live");
        files.Label("out.csv");

        Assert.Equal([live], Directory.GetFiles(files.Folder.Root, ".ionlabel-*"));
    }

    /// <summary>A file of a first run is made impossible to write, by a folder of its name.</summary>
    [Theory]
    [InlineData("generate spectra --count 3 --seeds 12 --groups 1 --unknowns 2 -m 3", "--noise 0.1")]
    [InlineData("cluster INPUT --plots 1", "--vigilance 0.95")]
    public void ACommandThatFailsLeavesItsFolderAsItWas(string command, string change)
    {
        string folder = files.Folder.PathOf("out");
        string[] words = [.. command.Split(' ').Select(word => word == "INPUT" ? files.Input : word), "--out", folder];
        Invocation.Succeeding(words);
        string[] written = [.. Directory.GetFiles(folder, "*.csv", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
        foreach (string path in (string[])[written[0], written[^1]])
        {
            File.Move(path, files.Folder.PathOf("aside"));
            Directory.CreateDirectory(path);
            var before = Contents(folder);

            Assert.Equal(1, Invocation.Of([.. words, .. change.Split(' ')]).Status);
            Assert.Equal(before, Contents(folder));
            Directory.Delete(path);
            File.Move(files.Folder.PathOf("aside"), path);
        }
    }

    private static List<string> Contents(string folder) => [.. Directory.GetFileSystemEntries(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        .Select(path => File.Exists(path) ? $"{path} {File.GetLastWriteTimeUtc(path).Ticks} {new FileInfo(path).Length}" : path)];

    private sealed class FullDisk : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) => throw new IOException("No space left on device : '/data/.partial'", 28);
    }
}
