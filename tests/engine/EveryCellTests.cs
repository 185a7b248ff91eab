using Labeling.Common;

namespace Labeling.Engine.Tests;

/// <summary>On small seeded problems, every path through the engine must agree with testing every cell.</summary>
public class EveryCellTests
{
    [Fact]
    public void TheDefaultProblemAgrees() => Check(400, 4, (_, problem) => problem.Options);

    [Fact]
    public void TheEuclideanDistanceAgrees() => Check(150, 3, (_, problem) => problem.Options with { Distance = Distance.Euclidean });

    [Fact]
    public void DriftAgrees() => Check(200, 4, WithDrift);

    [Fact]
    public void RulesAgree() => Check(200, 4, WithRules);

    [Fact]
    public void IntervalsAgree() => Check(300, 4, (_, problem) => problem.Options, (random, problem) => problem.WithIntervals(random, 4, tolerance: true));

    [Fact]
    public void IntervalsAgreeWithDrift() => Check(100, 4, WithDrift, (random, problem) => problem.WithIntervals(random, 4, tolerance: true));

    [Fact]
    public void IntervalsAgreeWithRules() => Check(100, 4, WithRules, (random, problem) => problem.WithIntervals(random, 4, tolerance: true));

    [Fact]
    public void IntervalsAgreeWithTheEuclideanDistance() =>
        Check(60, 3, (_, problem) => problem.Options with { Distance = Distance.Euclidean }, (random, problem) => problem.WithIntervals(random, 2, tolerance: false));

    private static LabelOptions? WithDrift(SeededRandom random, RandomProblem problem) =>
        PeakSpread.Candidates(problem.Spectrum).Any() ? null : problem.Options with { DriftCost = random.NextDouble(0.05, 0.9) };

    private static LabelOptions? WithRules(SeededRandom random, RandomProblem problem)
    {
        string[] names = [.. problem.Library.Signatures.Select(signature => signature.Name)];
        var knowledge = new DomainKnowledge([], Enumerable.Range(0, names.Length < 2 ? 0 : 1 + random.Next(2)).Select(_ =>
        {
            random.Shuffle<string>(names);
            return random.Next(3) switch
            {
                0 => IonRule.Needs(names[0], names[1], random.NextDouble(0.01, 0.2)),
                1 => IonRule.Excludes(names[0], names[1]),
                _ => IonRule.Ratio(names[0], names[1], random.Next(2) * random.NextDouble(), random.NextDouble(1, 4)),
            };
        }));
        return knowledge.Rules.Count == 0 || knowledge.Contradictions().Count > 0 ? null : problem.Options with { Knowledge = knowledge };
    }

    private static void Check(int seeds, int mostSignatures, Func<SeededRandom, RandomProblem, LabelOptions?> vary, Func<SeededRandom, RandomProblem, RandomProblem>? widen = null)
    {
        int ambiguous = 0;
        for (int seed = 0; seed < seeds; seed++)
        {
            var problem = RandomProblem.Of(seed, mostSignatures);
            problem = widen?.Invoke(new SeededRandom(seed, 2), problem) ?? problem;
            if (vary(new SeededRandom(seed, 1), problem) is not { } options)
            {
                continue;
            }

            problem = problem with { Options = options };
            var exhaustive = new Exhaustive(problem);
            var cells = exhaustive.Cells();
            bool convex = options.Knowledge.Rules.All(rule => rule.Kind == RuleKind.Ratio);
            foreach (object[] path in Build.EveryPath.Where(path => convex || path[1] is not SearchAlgorithm.Crawl))
            {
                var result = problem.Label((SolverKind)path[0], (SearchAlgorithm)path[1]);
                var fault = Record.Exception(() => Compare(problem, exhaustive, cells, result));
                Assert.True(fault is null, $"seed {seed}, {path[0]}, {path[1]}: {fault}");
                ambiguous += result.LabelCount > 1 ? 1 : 0;
            }
        }

        Assert.True(ambiguous > seeds / 5, $"only {ambiguous} results had several labels");
    }

    private static void Compare(RandomProblem problem, Exhaustive exhaustive, Dictionary<string, double> cells, LabelResult result)
    {
        // A cell this near the edge is within the two solvers' rounding of it, and may go either way.
        const double Edge = 5e-10;
        double bound = problem.Options.ErrorBound ?? exhaustive.BestError + problem.Options.Slack;
        Assert.Equal(exhaustive.BestError, result.BestError!.Value, 1e-9);
        Assert.True(result.Complete);
        Assert.Equal(result.Labels.Count, result.LabelCount);
        Assert.Distinct(result.Keys());
        Assert.Empty(cells.Where(cell => cell.Value <= bound + 1e-9 - Edge).Select(cell => cell.Key).Except(result.Keys()));
        Assert.All(result.Labels, label => Assert.True(cells[label.Key()] <= bound + 1e-9 + Edge, label.Key()));
        Assert.All(result.Labels, label => Assert.Equal(cells[label.Key()], label.Error, 1e-8));
        Assert.All(result.Labels.Zip(result.Labels.Skip(1)), pair => Assert.True(pair.First.Error <= pair.Second.Error + 1e-8));
        if (result.LabelCount == 0)
        {
            Assert.Equal(LabelStatus.NoLabel, result.Status);
            return;
        }

        foreach (string name in problem.Options.Ions ?? problem.Library.Signatures.Select(signature => signature.Name))
        {
            int[] levels = [.. result.Labels.Select(label => label.Levels.FirstOrDefault(ion => ion.Name == name).Level)];
            var ion = result.Ions.FirstOrDefault(ion => ion.Name == name);
            var expected = levels.Min() == problem.Options.Thresholds.RangeCount - 1 ? Presence.Present
                : levels.Max() > 0 ? Presence.Uncertain
                : ion.Quantity > 0 ? Presence.Minor : Presence.Absent;
            Assert.Equal(expected, ion.Presence);
            if (expected != Presence.Absent)
            {
                CheckEnd(exhaustive, name, ion.Max!.Value, 1, bound);
                CheckEnd(exhaustive, name, ion.Min!.Value, -1, bound);
                Assert.InRange(exhaustive.ErrorWith(name, ion.Quantity), 0, exhaustive.BestError + 1e-8);
            }
        }
    }

    /// <summary>The end of a range fits, and a little beyond it nothing does.</summary>
    private static void CheckEnd(Exhaustive exhaustive, string name, double end, int direction, double bound)
    {
        Assert.InRange(exhaustive.ErrorWith(name, end), 0, bound + 1e-8);
        double beyond = end + direction * 1e-5;
        Assert.True(beyond < 0 || exhaustive.ErrorWith(name, beyond) > Math.Max(bound, exhaustive.BestError) - 1e-11, $"{name} fits at {beyond}");
    }
}
