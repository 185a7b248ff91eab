using System.Text.Json;

namespace Labeling.Cli.Tests;

public sealed class EvaluateLabelsTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Data => folder.PathOf("data");

    [Theory]
    [InlineData("csv", "labels.jsonl")]
    [InlineData("edam", "labels.db")]
    [InlineData("arff", "labels.jsonl")]
    public void ExactSpectraAtBoundZeroScorePerfectly(string format, string results)
    {
        Generate("--format", format);
        var scores = Scores(Label(results, "--error", "0", "--max-labels", "all"), "--truth", Data);
        Assert.Equal((1, 0, 1, 0), Ratios(scores));
        Assert.True(scores.GetProperty("correct_labels").GetInt32() > 12);
    }

    [Theory]
    [InlineData("labels.jsonl")]
    [InlineData("labels.csv")]
    public void BothPolaritiesOfAGeneratedCampaignAreScored(string name)
    {
        string results = folder.PathOf(name);
        Invocation.Succeeding("generate", "campaign", "--count", "5", "--noise", "0", "--stray-peaks", "0", "--detection-limit", "0", "--out", Data);
        Invocation.Succeeding("label", Path.Combine(Data, "particles.csv"), "--slack", "0", "--max-labels", "all", "-o", results);

        var scores = Scores(results, "--truth", Data);

        Assert.Equal(10, scores.GetProperty("spectra").GetInt32());
        Assert.Equal(1, Ratios(scores).PartialHit);
    }

    [Fact]
    public void SpectraWithNoLabelCountAgainstTheHitRatio()
    {
        Generate("--noise", "0.05");
        var scores = Scores(Label("labels.jsonl", "--error", "0.01"), "--truth", Data);
        Assert.Equal((0, null, 0, null), Ratios(scores));
        Assert.Equal(12, scores.GetProperty("no_label").GetInt32());
    }

    [Fact]
    public void ACsvTableGetsThePartialRatiosOfTheSameRun()
    {
        Generate("--noise", "0.02");
        var whole = Ratios(Scores(Label("labels.jsonl", "--max-labels", "all"), "--truth", Data));
        Assert.Equal((null, null, whole.PartialHit, whole.PartialFalse), Ratios(Scores(Label("labels.csv"), "--truth", Data)));
    }

    [Fact]
    public void ArffLabelsAreScoredAgainstATableOfQuantities()
    {
        string library = folder.Write("library.txt", "A 1 1 -1\nB 2 1 -1\n");
        string truth = folder.Write("truth.csv", "My mixtures\nID;Signature;Quantity\nx;A;0,9\nx;B;0,1\ny;A;1\nz;B;1\n");
        string labels = folder.Write("labels.arff", "@relation label\n@attribute specID real\n@attribute sigValue1 real\n@attribute sigValue2 real\n@data\n1,2,1\n1,2,0\n1,2,2\n3,0,2\n");

        // x and z are hit and y has no label; two of the four labels are false; y's ion is the only one of four to be missed.
        Assert.Equal((2.0 / 3, 0.5, 0.75, 0), Ratios(Scores(labels, "--truth", truth, "--library", library)));
    }

    [Fact]
    public void ACutListIsScoredOnlyOnRequest()
    {
        Generate();
        string results = Label("labels.jsonl", "--max-labels", "1");
        Assert.Contains("--max-labels all", Failure(results), StringComparison.Ordinal);
        Assert.Equal(12, Scores(results, "--truth", Data, "--listed-only").GetProperty("found_labels").GetInt32());
    }

    [Fact]
    public void ResultsThatDoNotFitTheTruthAreRefused()
    {
        Generate();
        string[] lines = File.ReadAllLines(Label("labels.jsonl", "--max-labels", "all"));
        Assert.Contains("have no result", Failure(folder.Write("few.jsonl", string.Join('\n', lines[1..]))), StringComparison.Ordinal);
        Assert.Contains("two results", Failure(folder.Write("twice.jsonl", string.Join('\n', [.. lines, lines[0]]))), StringComparison.Ordinal);
        Assert.Contains("is not in", Failure(folder.Write("other.jsonl", lines[0].Replace("set-1", "other-1", StringComparison.Ordinal))), StringComparison.Ordinal);
        Assert.Contains("thresholds", Failure(Label("wide.jsonl", "--max-labels", "all", "--thresholds", "0,0.15,0.4,1")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("id,status,presence\nset-1,labeled,present", "no column 'ion'")]
    [InlineData("id,ion,presence\nset-1,,present", "line 2: ion is ''")]
    [InlineData("id,ion,presence\nset-1,Li,3", "line 2: presence is '3'")]
    public void ADamagedTableIsExplained(string table, string words)
    {
        Generate();
        Assert.Contains(words, Failure(folder.Write("labels.csv", table)), StringComparison.Ordinal);
    }

    [Fact]
    public void JsonLinesWithBlanksAreNotTakenForATable()
    {
        Generate();
        string spaced = File.ReadAllText(Label("labels.jsonl", "--error", "0", "--max-labels", "all")).Replace("\":", "\": ", StringComparison.Ordinal).Replace(",", ", ", StringComparison.Ordinal);
        Assert.Equal((1, 0, 1, 0), Ratios(Scores(folder.Write("spaced.jsonl", spaced), "--truth", Data)));
    }

    [Fact]
    public void PartialLabelingIsScoredOnItsIons()
    {
        Generate();
        string results = Label("labels.jsonl", "--ions", "Li,Be", "--error", "0");
        Assert.Equal((1, 0, 1, 0), Ratios(Scores(results, "--truth", Data, "--ions", "Li,Be")));
        Assert.Contains("--ions", Invocation.Of("evaluate", "labels", results, "--truth", Data).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheScoresNeverReplaceTheTruth()
    {
        Generate();
        Assert.Equal(2, Invocation.Of("evaluate", "labels", Label("labels.csv"), "--truth", Data, "-o", Path.Combine(Data, "quantities", "set.csv")).Status);
    }

    public void Dispose() => folder.Dispose();

    private static JsonElement Scores(params string[] arguments) =>
        JsonElement.Parse(Invocation.Succeeding(["evaluate", "labels", .. arguments, "--format", "json"]).Out).EnumerateArray().Single();

    private static (double? Hit, double? False, double? PartialHit, double? PartialFalse) Ratios(JsonElement scores)
    {
        return (Of("hit"), Of("false"), Of("partial_hit"), Of("partial_false"));

        double? Of(string name) => scores.GetProperty(name) is { ValueKind: JsonValueKind.Object } ratio ? ratio.GetProperty("value").GetDouble() : null;
    }

    private void Generate(params string[] options) => Invocation.Succeeding(["generate", "spectra", "--out", Data, "--count", "12", "--group", "2", .. options]);

    private string Label(string name, params string[] options)
    {
        Invocation.Succeeding(["label", Path.Combine(Data, "spectra"), "--library", Path.Combine(Data, "library.txt"), "-o", folder.PathOf(name), .. options]);
        return folder.PathOf(name);
    }

    private string Failure(string results)
    {
        var run = Invocation.Of("evaluate", "labels", results, "--truth", Data);
        Assert.Equal((1, ""), (run.Status, run.Out));
        return Assert.Single(run.ErrorLines);
    }
}
