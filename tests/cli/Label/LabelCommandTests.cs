using System.Diagnostics;
using System.Text.Json;

namespace Labeling.Cli.Tests;

public sealed class LabelCommandTests : IDisposable
{
    private static readonly string Sample = Repository.File("samples/particles/particles.csv");
    private readonly TempFolder folder = new();

    [Fact]
    public void TheTableShowsSharesRangesAndRivals()
    {
        string library = folder.Write("sigs.txt", "Na+ 23 1 -1\nK+ 39 1 -1\nC3H3+ 39 1 -1\n");
        var run = Invocation.Succeeding("label", folder.Write("s.txt", "p1\n23 60 39 38 500 2 -1\n"), "--library", library, "--labels");

        Assert.Equal("p1 (positive): 5 labels, best error 2.00 %, bound 3.00 %", run.OutLines[0]);
        Assert.Contains("     23  Na+     60.0 %   59.0 -  61.0 %  present", run.OutLines);
        Assert.Contains("  m/z 39: K+ or C3H3+", run.OutLines);
        Assert.Contains("  unexplained: m/z 500 (2.0 %)", run.OutLines);
        Assert.Contains("1 labeled", run.Error);
    }

    [Fact]
    public void EverySpectrumKeepsItsLineAndItsPolarity()
    {
        string edam = folder.Write("s.txt", "a\n23 1 -1\na\n-1\n"), table = folder.Write("t.csv", "id,mz,intensity\nb,-34.97,76\nb,-36.97,24\n");

        Assert.Equal(
            ["0 a positive labeled Na+", "1 a positive empty ", "2 b negative labeled Cl-"],
            Lines(Invocation.Succeeding("label", edam, table, "--format", "jsonl")).Select(line =>
                $"{line.GetProperty("index")} {line.GetProperty("id")} {line.GetProperty("polarity")} {line.GetProperty("status")} "
                + line.GetProperty("ions").EnumerateArray().Select(ion => ion.GetProperty("name").GetString()).FirstOrDefault()));
    }

    [Theory]
    [InlineData("23 -5 -1")]
    [InlineData("23 abc -1")]
    [InlineData("23 5 39")]
    public void ABadRecordIsReportedAndSkipped(string peaks)
    {
        var run = Invocation.Of("label", folder.Write("s.txt", $"a\n23 1 -1\nb\n{peaks}\nc\n39 1 -1\n"), "--format", "jsonl");

        Assert.Equal(3, run.Status);
        Assert.Equal(["a", "c"], Lines(run).Select(line => line.GetProperty("id").GetString()));
        Assert.Matches(@"^skipped: .*s\.txt, line \d", run.ErrorLines[0]);
    }

    [Theory]
    [InlineData("--thresholds 0,0.5,0.2,1", "bad thresholds 0,0.5,0.2,1")]
    [InlineData("--thresholds 0,x,1", "--thresholds has 'x'")]
    [InlineData("--ions Na+,Kk+", "did you mean 'K+'")]
    [InlineData("--error -0.1", "the error bound is -0.1")]
    [InlineData("--slack 0,5", "--slack has '0,5'")]
    [InlineData("--max-labels some", "--max-labels is 'some'")]
    [InlineData("--algorithm bfs", "expected auto|dfs|crawl")]
    [InlineData("--treads 2", "did you mean '--threads'")]
    [InlineData("-o out.xlsx", "expected .csv")]
    [InlineData("--drift --distance euclidean", "drift needs the Manhattan distance")]
    [InlineData("--rule Na+/Xx+>=1", "no ion 'Xx+'")]
    public void WrongUsageGetsOneLine(string options, string expected)
    {
        var run = Invocation.Of(["label", Sample, .. options.Split(' ')]);

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains(expected, Assert.Single(run.ErrorLines));
    }

    [Fact]
    public void AMissingFileFailsAndLeavesAnOlderOutputAlone()
    {
        string output = folder.Write("out.csv", "earlier");
        var run = Invocation.Of("label", folder.PathOf("missing.txt"), "-o", output);

        Assert.Equal(1, run.Status);
        Assert.Contains("missing.txt", Assert.Single(run.ErrorLines));
        Assert.Equal("earlier", File.ReadAllText(output));
    }

    [Fact]
    public void AnInputIsNeverOverwritten()
    {
        string input = folder.Write("s.csv", "23,1\n");

        Assert.Equal(2, Invocation.Of("label", input, "-o", Path.Combine(folder.Root, ".", "s.csv")).Status);
        Assert.Equal("23,1\n", File.ReadAllText(input));
    }

    [Fact]
    public void RulesKeptInALibraryApplyUnlessLeftAside()
    {
        string library = folder.PathOf("lib.db"), input = folder.Write("s.txt", "a\n113 1 -1\n");
        Invocation.Succeeding("library", "init", library, "--empty");
        Invocation.Succeeding("library", "import", library, folder.Write("sigs.txt", "K2Cl+ 113 1 -1\nrival 113 1 -1\nK+ 39 1 -1\n"));
        Invocation.Succeeding("library", "rule", "add", library, "K2Cl+ needs K+");
        long Count(params string[] options) =>
            Lines(Invocation.Succeeding(["label", input, "--library", library, "--format", "jsonl", .. options]))[0].GetProperty("label_count").GetInt64();

        Assert.Equal((1, 5), (Count(), Count("--no-library-rules")));
    }

    [Fact]
    public void SavedPriorsRankAsTheLearntOnesDo()
    {
        string priors = folder.PathOf("priors.csv"), substances = folder.PathOf("substances.csv");
        var learning = Invocation.Succeeding("label", Sample, "--save-priors", priors, "--save-substances", substances, "--format", "jsonl");

        Assert.Contains("\"likely\":[{", learning.Out);
        Assert.Equal(learning.Out, Invocation.Succeeding("label", Sample, "--priors", priors, "--substances", substances, "--format", "jsonl").Out);
    }

    [Fact]
    public async Task ResultsAreTheSameWithoutVectorInstructions()
    {
        var start = new ProcessStartInfo(Invocation.Executable, ["label", Sample, "--format", "jsonl"]) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["DOTNET_EnableHWIntrinsic"] = "0";
        using var process = Process.Start(start)!;

        Assert.Equal(Invocation.Succeeding("label", Sample, "--format", "jsonl").Out, await process.StandardOutput.ReadToEndAsync());
    }

    [SharedDataFact]
    public void AllRealSpectraAreLabeledCompletelyAndAlikeOnAnyNumberOfThreads()
    {
        string input = Repository.SharedData("edam/spc_positive.txt");
        var run = Invocation.Succeeding("label", input, "-o", folder.PathOf("a.csv"), "--threads", "3");
        Invocation.Succeeding("label", input, "-o", folder.PathOf("b.csv"), "--threads", "1");

        Assert.Matches(@"4,000 spectra .*: 3,958 labeled .* 0 no label, 42 empty, 0 incomplete", run.Error);
        Assert.Equal(File.ReadAllBytes(folder.PathOf("a.csv")), File.ReadAllBytes(folder.PathOf("b.csv")));
    }

    public void Dispose() => folder.Dispose();

    private static JsonElement[] Lines(Invocation run) => [.. run.OutLines.Select(line => JsonElement.Parse(line))];
}
