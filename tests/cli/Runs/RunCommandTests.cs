using System.Xml.Linq;
using Labeling.Results;

namespace Labeling.Cli.Tests;

public sealed class RunCommandTests : IDisposable
{
    private readonly CampaignFiles files = new(12);

    public void Dispose() => files.Dispose();

    private string PathOf(string name) => files.Folder.PathOf(name);

    [Theory]
    [InlineData("csv")]
    [InlineData("jsonl")]
    [InlineData("parquet")]
    [InlineData("jsonl", "--ions", "K+,Cl-", "--no-ranges", "--error", "0.05")]
    public void AnExportHasTheBytesThatLabelWrites(string format, params string[] options)
    {
        Invocation.Succeeding("export", files.Label("run.db", options), "-o", PathOf($"export.{format}"));

        Assert.Equal(File.ReadAllBytes(files.Label($"direct.{format}", options)), File.ReadAllBytes(PathOf($"export.{format}")));
    }

    [SharedDataFact]
    public void RealParticlesInSevenShardsExportWhatOneRunGives()
    {
        string input = Repository.SharedData("atofms/tsi-b/b");
        Directory.CreateDirectory(PathOf("shards"));
        for (int shard = 0; shard < 7; shard++)
        {
            Invocation.Succeeding("label", input, "--shard", $"{shard}/7", "-o", PathOf($"shards/{shard}.db"));
        }

        Invocation.Succeeding("merge", PathOf("shards"), "-o", PathOf("run.db"));

        Assert.Equal(Invocation.Succeeding("label", input, "--format", "jsonl").Out, Invocation.Succeeding("export", PathOf("run.db"), "--format", "jsonl").Out);
        Assert.Equal(1 + 10, Invocation.Succeeding("export", PathOf("run.db"), "--table", "matrix").OutLines.Length);
    }

    [Fact]
    public void AShardKeepsTheIndicesOfTheWholeInputAndAnExportOfItWarns()
    {
        var export = Invocation.Succeeding("export", files.Label("part.db", "--shard", "5/6"), "--format", "jsonl");

        Assert.Equal([10, 11, 22, 23], ResultFile.Read(files.Label("part.jsonl", "--shard", "5/6")).Select(item => item.Index));
        Assert.Equal(File.ReadAllText(PathOf("part.jsonl")), export.Out);
        Assert.Contains("only shard 5/6", export.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ResumeRefusesAnEditedInputOrAnotherReadingOption()
    {
        string run = files.Label("run.db");
        files.Label("run.db", "--resume", "--threads", "3");

        Assert.Contains("polarity positive, not negative", Invocation.Of("label", files.Input, "-o", run, "--resume", "--polarity", "negative").Error, StringComparison.Ordinal);
        File.AppendAllText(files.Input, "late,positive,,,23,1\n");
        var refused = Invocation.Of("label", files.Input, "-o", run, "--resume");
        Assert.Equal(1, refused.Status);
        Assert.Contains("other contents of the input", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ExportSelectsByTimeAndSizeAndTakesAnyStep()
    {
        string run = files.Label("run.db");

        var matrix = Invocation.Succeeding("export", run, "--table", "matrix", "--from", "2024-03-01 0:10", "--until", "2024-03-01T01:00", "--min-size", "1", "--max-size", "2.5");
        var series = Invocation.Succeeding("export", run, "--step", "1.5h", "--ions", "Na+");

        Assert.Equal(["id", "'=1+1", "<script>", "p5"], matrix.OutLines.Select(line => line.Split(',')[1]));
        Assert.Equal(["2024-03-01T00:00:00 9", "2024-03-01T01:30:00 3"], series.OutLines.Skip(1).Select(line => line.Split(',')).Select(cells => $"{cells[0]} {cells[2]}"));
    }

    [Fact]
    public void PlotDrawsTheSameParticleFromARunAndFromItsSpectra()
    {
        string[] Words(string input, string picture, params string[] choice)
        {
            Invocation.Succeeding(["plot", input, "-o", PathOf(picture), "--residual", .. choice]);
            return [.. XDocument.Load(PathOf(picture)).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value)];
        }

        string[] stored = Words(files.Label("run.db"), "a.svg", "--id", "<script>");

        Assert.Equal(stored, Words(files.Input, "b.svg", "--index", "5"));
        Assert.Subset(stored.ToHashSet(), new HashSet<string> { "<script> · 2024-03-01 00:20:00 · 2.5 µm", "Positive ions", "Negative ions", "Residual (%)", "m/z", "+", "−" });
    }

    [Fact]
    public void ReportCoversTheSelectedParticles() =>
        Assert.EndsWith(": 3 particles\n", Invocation.Succeeding("report", files.Label("run.db"), "--min-size", "3", "-o", PathOf("report.html")).Error, StringComparison.Ordinal);

    [Theory]
    [InlineData(2, "expected -o RUN.db", "label", "INPUT", "--resume", "-o", "@out.csv")]
    [InlineData(2, "the shard is '7/7'", "label", "INPUT", "--shard", "7/7", "-o", "@out.db")]
    [InlineData(1, "not a stored run", "export", "INPUT", "-o", "@out.csv")]
    [InlineData(1, "no such file", "report", "@missing.db", "-o", "@out.html")]
    [InlineData(2, "would overwrite", "export", "RUN", "--format", "csv", "-o", "RUN")]
    [InlineData(2, "would overwrite", "export", "RUN", "-o", "INPUT")]
    [InlineData(2, "one of the shards", "merge", "RUN", "-o", "RUN")]
    [InlineData(2, "cannot tell the format", "export", "RUN", "-o", "@out.xlsx")]
    [InlineData(2, "--step is '5'", "export", "RUN", "--step", "5")]
    [InlineData(2, "only with --table time", "export", "RUN", "--table", "matrix", "--step", "1h")]
    [InlineData(2, "--from is '01/02/2024'", "export", "RUN", "--from", "01/02/2024")]
    [InlineData(2, "did you mean 'Pb+'", "export", "RUN", "--where", "PB+ present", "-o", "@out.csv")]
    [InlineData(2, "ending in .html", "report", "RUN", "-o", "@out.db")]
    [InlineData(1, "no spectrum has the id 'p99'", "plot", "RUN", "--id", "p99", "-o", "@out.svg")]
    [InlineData(2, ".png or .svg", "plot", "RUN", "-o", "@out.jpg")]
    [InlineData(2, "--slack has no effect", "plot", "RUN", "--slack", "0.1", "-o", "@out.svg")]
    public void AMistakeGetsOneLineAndWritesNothing(int status, string expected, params string[] words)
    {
        string[] command = [.. words.Select(word => word switch { "INPUT" => files.Input, "RUN" => files.Label("run.db", "--no-ranges"), ['@', .. var name] => PathOf(name), _ => word })];
        string[] before = Directory.GetFiles(files.Folder.Root);

        var refused = Invocation.Of(command);

        Assert.Contains(expected, Assert.Single(refused.ErrorLines), StringComparison.Ordinal);
        Assert.Equal(status, refused.Status);
        Assert.Equal(before, Directory.GetFiles(files.Folder.Root));
    }
}
