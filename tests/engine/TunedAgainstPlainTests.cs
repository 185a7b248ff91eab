using System.Globalization;
using Labeling.Common;

namespace Labeling.Engine.Tests;

/// <summary>The plain solver judges every shortcut, on problems too large for testing every cell.</summary>
public class TunedAgainstPlainTests
{
    /// <summary>Set IONLABEL_CASES to 100000 for the long run.</summary>
    private static readonly int Cases = int.Parse(Environment.GetEnvironmentVariable("IONLABEL_CASES") ?? "600", CultureInfo.InvariantCulture);

    [Fact]
    public void SeededProblemsHaveTheSameLabelsErrorsAndRanges() => CompareAll(Cases, seed =>
    {
        var problem = RandomProblem.Of(1_000_000 + seed, 8);
        return seed % 5 == 4 ? problem.WithIntervals(new SeededRandom(seed, 2), 6, tolerance: true) : problem;
    });

    /// <summary>Only wide blocks confine their pivots to stretches and certify by their difference from the best fit.</summary>
    [Fact]
    public void SoHaveDenseSpectra() => CompareAll(Math.Max(16, Cases / 200), seed => RandomProblem.Wide(seed, intervals: seed % 4 >= 2));

    [Fact]
    public void DenseSpectraNeedNoFallback()
    {
        long solves = 0, fallbacks = 0;
        foreach (var problem in Enumerable.Range(0, 40).Select(seed => RandomProblem.Wide(seed, intervals: seed % 2 == 1)))
        {
            using var workspace = new Workspace(new LabelSetup(problem.Library, problem.Options));
            workspace.Label(problem.Spectrum);
            (solves, fallbacks) = (solves + workspace.Work.Solves, fallbacks + workspace.Work.Fallbacks);
        }

        // A wrong pivot would be caught by the certificate and mended by GLOP, which no comparison of results can see.
        Assert.InRange(fallbacks, 0, solves / 500);
    }

    [Theory]
    [InlineData(SolverKind.Auto)]
    [InlineData(SolverKind.Plain)]
    public void ResultsDependNeitherOnThreadsNorOnEarlierSpectra(SolverKind solver)
    {
        var library = Enumerable.Range(0, 100).Select(seed => RandomProblem.Of(seed, 8).Library).First(library => library.Signatures.Count == 8);
        Spectrum[] spectra = [.. Enumerable.Range(0, 150).Select(seed => RandomProblem.Of(seed, 8).Spectrum)];
        using var labeler = new Labeler(library, new LabelOptions { Solver = solver });
        static string Exactly(LabelResult result) =>
            $"{result.BestError:R} {result.LpCalls} {string.Join(',', result.Ions)} {string.Join(',', result.Labels.Select(label => (label.Key(), label.Error)))}";

        Assert.Equal(
            labeler.LabelAll(Enumerable.Reverse(spectra), 1).Reverse().Select(labeled => Exactly(labeled.Result)),
            labeler.LabelAll(spectra, 3).Select(labeled => Exactly(labeled.Result)));
    }

    private static void CompareAll(int cases, Func<int, RandomProblem> problemOf)
    {
        var faults = Enumerable.Range(0, cases).AsParallel()
            .Select(seed => Record.Exception(() => Compare(problemOf(seed), seed)) is { } fault ? $"seed {seed}: {fault.Message.ReplaceLineEndings(" ")}" : null)
            .OfType<string>()
            .ToList();

        Assert.True(faults.Count == 0, $"{faults.Count} of {cases} differ:\n{string.Join('\n', faults.Take(20))}");
    }

    private static void Compare(RandomProblem problem, int seed)
    {
        var algorithm = seed % 2 == 0 ? SearchAlgorithm.DepthFirst : SearchAlgorithm.Crawl;
        LabelResult plain = problem.Label(SolverKind.Plain, algorithm), tuned = problem.Label(SolverKind.Auto, algorithm);
        Assert.True(plain.Complete && tuned.Complete, "a search met the work limit, so the label sets cannot be compared");
        Assert.Equal(plain.BestError!.Value, tuned.BestError!.Value, 1e-9);

        // Both solvers place a cell's error to within a quarter of the tolerance, so one that near the edge may go either way.
        double edge = plain.ErrorBound!.Value + 1e-9 - 5e-10;
        Dictionary<string, double> plainErrors = plain.Labels.ToDictionary(Build.Key, label => label.Error), tunedErrors = tuned.Labels.ToDictionary(Build.Key, label => label.Error);
        Assert.Empty(plainErrors.Where(label => label.Value < edge).Select(label => label.Key).Except(tunedErrors.Keys));
        Assert.Empty(tunedErrors.Where(label => label.Value < edge).Select(label => label.Key).Except(plainErrors.Keys));
        Assert.All(plainErrors.Keys.Intersect(tunedErrors.Keys), key => Assert.Equal(plainErrors[key], tunedErrors[key], 1e-8));
        if (!plain.Keys().SequenceEqual(tuned.Keys()))
        {
            return;
        }

        Assert.Equal(plain.Ions.Select(ion => (ion.Name, ion.Presence)), tuned.Ions.Select(ion => (ion.Name, ion.Presence)));

        if (plain.ErrorBound - plain.BestError > 1e-4)
        {
            Assert.All(plain.Ions, ion => Assert.Equal(ion.Min!.Value, tuned.Ion(ion.Name).Min!.Value, 1e-6));
            Assert.All(plain.Ions, ion => Assert.Equal(ion.Max!.Value, tuned.Ion(ion.Name).Max!.Value, 1e-6));
        }
        else if (plain.Status == LabelStatus.Labeled && plain.ErrorBound >= plain.BestError)
        {
            // With hardly any room, a nearly dependent library magnifies rounding in the error. So each end is held between
            // the plain solver's ends at a little less and a little more room.
            double bound = plain.ErrorBound.Value;
            LabelResult At(double shift) => (problem with { Options = problem.Options with { ErrorBound = Math.Max(bound + shift, 0) } }).Label(SolverKind.Plain, algorithm);
            LabelResult inner = At(-5e-10), outer = At(5e-10);
            Assert.All(tuned.Ions, ion => Assert.True(ion.Min >= outer.Ion(ion.Name).Min - 1e-6 && ion.Max <= outer.Ion(ion.Name).Max + 1e-6, $"{ion} is too wide"));
            Assert.All(bound < 5e-10 ? [] : inner.Ions.Where(ion => ion.Min is not null), ion =>
                Assert.True(tuned.Ion(ion.Name).Min <= ion.Min + 1e-6 && tuned.Ion(ion.Name).Max >= ion.Max - 1e-6, $"{tuned.Ion(ion.Name)} is narrower than {ion}"));
        }
    }
}
