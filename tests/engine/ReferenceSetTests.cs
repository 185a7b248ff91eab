using System.Text.Json;

namespace Labeling.Engine.Tests;

/// <summary>Compares with label sets that an exhaustive search with another solver (HiGHS) found for real and synthetic spectra.</summary>
public class ReferenceSetTests
{
    public static TheoryData<string, SolverKind, SearchAlgorithm> Cases()
    {
        var cases = new TheoryData<string, SolverKind, SearchAlgorithm>();
        foreach (string set in (string[])["real-auto", "negative-auto", "real-0.02", "synthetic-0.03"])
        {
            foreach (object[] path in Build.EveryPath)
            {
                cases.Add(set, (SolverKind)path[0], (SearchAlgorithm)path[1]);
            }
        }

        return cases;
    }

    [SharedDataTheory]
    [MemberData(nameof(Cases))]
    public void LabelsErrorsAndRangesMatch(string set, SolverKind solver, SearchAlgorithm algorithm)
    {
        var (library, options) = set switch
        {
            "real-auto" => ("pion-sigs.txt", new LabelOptions()),
            "negative-auto" => ("nion-sigs.txt", new LabelOptions()),
            "real-0.02" => ("pion-sigs.txt", new LabelOptions { ErrorBound = 0.02, Thresholds = new Thresholds(0, 0.15, 0.4, 1) }),
            _ => ("sigKnown.txt", new LabelOptions { ErrorBound = 0.03 }),
        };
        using var labeler = new Labeler(Build.SharedLibrary(library), options with { Solver = solver, Algorithm = algorithm, MaxLabels = int.MaxValue });
        string[] lines = File.ReadAllLines(Repository.SharedData($"edam/reference/{set}.jsonl"));
        var results = labeler.LabelAll(Build.SharedSpectra($"reference/{set}.txt")).ToList();

        Assert.Equal(lines.Length, results.Count);
        foreach (var (line, labeled) in lines.Zip(results))
        {
            using var expected = JsonDocument.Parse(line);
            Compare(expected.RootElement, labeled.Result);
        }
    }

    private static void Compare(JsonElement expected, LabelResult result)
    {
        Assert.True(result.Complete);
        Assert.Equal(expected.GetProperty("best_error").GetDouble(), result.BestError!.Value, 1e-6);
        Assert.Equal(expected.GetProperty("error_bound").GetDouble(), result.ErrorBound!.Value, 1e-6);
        var errors = expected.GetProperty("labels").EnumerateArray().ToDictionary(
            label => Build.Key(label.GetProperty("levels").EnumerateObject().Select(level => (level.Name, level.Value.GetInt32()))),
            label => label.GetProperty("error").GetDouble());
        Assert.Equal(errors.Keys.Order(StringComparer.Ordinal), result.Keys());
        Assert.Equal(errors.Count, result.LabelCount);
        Assert.Equal(errors.Count == 0 ? LabelStatus.NoLabel : LabelStatus.Labeled, result.Status);
        Assert.All(result.Labels, label => Assert.Equal(errors[label.Key()], label.Error, 1e-6));
        if (expected.TryGetProperty("ranges", out var ranges))
        {
            Assert.Equal(
                ranges.EnumerateObject().Select(range => range.Name).Order(),
                result.Ions.Where(ion => ion.Presence != Presence.Minor).Select(ion => ion.Name).Order());
            foreach (var range in ranges.EnumerateObject())
            {
                Assert.Equal(range.Value[0].GetDouble(), result.Ion(range.Name).Min!.Value, 1e-5);
                Assert.Equal(range.Value[1].GetDouble(), result.Ion(range.Name).Max!.Value, 1e-5);
            }
        }
    }
}
