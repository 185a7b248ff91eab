using Labeling.Generator;
using Labeling.Plots;

namespace Labeling.Evaluation.Tests;

public sealed class PaperExperimentTests : IDisposable
{
    private readonly TempFolder folder = new();

    private ExperimentSettings Quick => new() { OutputFolder = folder.Root, Quick = true };

    [Theory]
    [InlineData("noise-000", 1)]
    [InlineData("noise-120", 1)]
    [InlineData("noise-360", 0)]
    [InlineData("unknown-080", 1)]
    [InlineData("hybrid-5-320", 0)]
    public void TheFixedBoundFailsPastItsLimitAndTheAutomaticOneDoesNot(string set, double fixedHit)
    {
        var trials = new QualityTrials(Quick).Run(PaperDataSets.All.Where(recipe => recipe.Name == set), [Method.FixedBound, Method.AutomaticBound]);
        Assert.Equal(fixedHit, trials[0].Scores.Hit!.Value.Value, 0.05);
        Assert.InRange(trials[1].Scores.Hit!.Value.Value, 0.95, 1);
    }

    [Fact]
    public void AnExperimentWritesItsTableAndPlot()
    {
        var findings = Experiment.All.Single(experiment => experiment.Name == "slack").Run(Quick);
        Assert.Equal(9, findings.Count);
        Assert.Equal(1 + 4 * 9, File.ReadAllLines(folder.PathOf("slack.csv")).Length);
        Assert.Equal(Figure.CanDraw, File.Exists(folder.PathOf("slack.png")));
    }

    [Fact]
    public void ACancelledExperimentWritesNothing()
    {
        Assert.Throws<OperationCanceledException>(() => new NoiseExperiment().Run(Quick with { Cancellation = new CancellationToken(canceled: true) }));
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    public void Dispose() => folder.Dispose();
}
