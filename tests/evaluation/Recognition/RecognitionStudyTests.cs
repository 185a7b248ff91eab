using Labeling.Common;

namespace Labeling.Evaluation.Tests;

public class RecognitionStudyTests
{
    [Fact]
    public void OverlappingTypesAreRecognisedAboveThePapersRate()
    {
        var findings = new RecognitionStudy { Traces = new() { Samples = 8000 }, Training = 60, Test = 150 }.Run(threads: 2);

        var types = findings.Confusion.TrueTypes;
        Assert.True(types.Count >= 8);
        Assert.All(types, type => Assert.InRange(findings.Confusion.Share(type, type), 0.8, 1));
        Assert.All(types, type => Assert.InRange(findings.LeftOut.Share(type, "unknown"), 0.5, 1));
        Assert.InRange(findings.FixedPointAgreement, 0.99, 1);

        // The task must stay hard: particles scatter about their patterns, and most types pass for another in one polarity.
        Assert.All(findings.Overlaps, type => Assert.InRange((type.Own.Positive!.Value + type.Own.Negative!.Value) / 2, 0.8, 0.93));
        Assert.True(findings.Overlaps.Count(type => type.Rival.Positive > 0.7 || type.Rival.Negative > 0.7) > types.Count / 2);
    }

    [Fact]
    public void TheConfusionMatrixHasARowForEachTrueType()
    {
        var confusion = new TypeConfusion([("a", "a"), ("a", "a"), ("a", "b"), ("a", "unknown"), ("b", "c")]);
        using var csv = new StringWriter();
        confusion.WriteCsv(csv);

        Assert.Equal(0.4, confusion.RecognitionRate);
        Assert.Equal("true_type,particles,recognition_rate,a,b,c,unknown\na,4,0.5,2,1,0,1\nb,1,0,0,0,1,0\n", csv.ToString());
    }

    [Fact]
    public void FilesAreJoinedByIdWithRepeatsInTurn()
    {
        using var folder = new TempFolder();
        string truth = folder.Write("truth.csv", "My sample\nType;ID\nSalt;1\nsoot;1\nsoot;2\nsoot;3\n");
        string results = folder.Write("types.jsonl", """
            {"id": "2", "type": "unknown"}
            {"id": "1", "type": "salt"}
            {"id": "1", "type": "salt"}
            {"id": "9", "type": "salt"}
            """);
        List<string> warnings = [];

        var confusion = TypeTables.Compare(results, truth, warnings.Add);

        Assert.Equal((3, 1, 1, 1), (confusion.Total, confusion.Count("Salt", "Salt"), confusion.Count("soot", "Salt"), confusion.Count("soot", "unknown")));
        Assert.Contains("left out 1 particle(s)", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("id,cluster\n1,2\n", "'id' and 'type'")]
    [InlineData("id,type\n1,\n", "line 2")]
    [InlineData("id,type\n7,salt\n", "none of its particles")]
    [InlineData("{\"id\": \"1\"}\n", "line 1")]
    public void UnusableResultsAreRefused(string text, string expected)
    {
        using var folder = new TempFolder();

        var error = Assert.Throws<InputException>(() => TypeTables.Compare(folder.Write("results", text), folder.Write("truth.csv", "id,type\n1,salt\n")));

        Assert.Contains(expected, error.Message);
    }
}
