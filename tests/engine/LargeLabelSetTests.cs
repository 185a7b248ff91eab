using static Labeling.Engine.Tests.Build;

namespace Labeling.Engine.Tests;

public class LargeLabelSetTests
{
    [Fact]
    public void MillionsOfLabelsAreCountedWithoutBeingListed()
    {
        // Each of 200 unrelated ions can be forced to 0.08, and 0.33 pays for up to four of them.
        var library = Library([.. Enumerable.Range(0, 200).Select(j => $"X{j} {100 + j} 1"), "A 10 1"]);
        var result = Label(library, "10 1", new LabelOptions { ErrorBound = 0.33, Thresholds = new Thresholds(0, 0.08, 1) });

        Assert.Equal(1 + 200 + 19_900 + 1_313_400 + 64_684_950, result.LabelCount);
        Assert.True(result.Complete);
        Assert.Equal(["A=1", "A=1 X0=1", "A=1 X1=1"], result.Labels.Take(3).Select(Build.Key));
        Assert.True(result.LpCalls < 2000);
    }

    [Fact]
    public void ACountPastWhatADoubleHoldsIsIncomplete()
    {
        var result = Label(Library([.. Enumerable.Range(0, 100).Select(j => $"X{j} {100 + j} 1")]), "100 1", new LabelOptions { ErrorBound = 50 });

        Assert.False(result.Complete);
        Assert.Equal(1L << 53, result.LabelCount);
    }

    [Theory]
    [MemberData(nameof(EveryPath), MemberType = typeof(Build))]
    public void AtTheWorkLimitOnlyWhatIsProvenIsClaimed(SolverKind solver, SearchAlgorithm algorithm)
    {
        var library = Library([.. Enumerable.Range(0, 6).Select(j => $"X{j} 10 1"), "sure 20 1", "small 30 1"]);
        var options = new LabelOptions { Solver = solver, Algorithm = algorithm, MaxLabels = int.MaxValue };
        var whole = Label(library, "10 60 20 37 30 3", options);
        var cut = Label(library, "10 60 20 37 30 3", options with { WorkLimit = 20 });

        Assert.True(whole.Complete);
        Assert.False(cut.Complete);
        Assert.InRange(cut.LabelCount, 1, whole.LabelCount - 1);
        Assert.Empty(cut.Keys().Except(whole.Keys()));
        Assert.Equal(whole.Ions.Select(ion => (ion.Name, ion.Presence)), cut.Ions.Select(ion => (ion.Name, ion.Presence)));
    }

    [Theory]
    [InlineData(Ranking.Error)]
    [InlineData(Ranking.Parsimony)]
    [InlineData(Ranking.Priors)]
    public void TheFewBestLabelsAreTheFirstOfAll(Ranking ranking)
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var problem = RandomProblem.Of(seed, 8);
            var priors = problem.Library.Signatures.Select((signature, j) => KeyValuePair.Create(signature.Name, 1.0 / (1 + j * 7 % 5)));
            problem = problem with { Options = problem.Options with { Ranking = ranking, Knowledge = new DomainKnowledge(priors, []) } };
            var all = problem.Label(SolverKind.Auto, SearchAlgorithm.Auto);
            var few = (problem with { Options = problem.Options with { MaxLabels = 3 } }).Label(SolverKind.Auto, SearchAlgorithm.Auto);

            Assert.Equal(all.Labels.Take(3).Select(Build.Key), few.Labels.Select(Build.Key));
            Assert.Equal(all.Labels.Count, few.LabelCount);
        }
    }
}
