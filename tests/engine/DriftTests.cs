using static Labeling.Engine.Tests.Build;

namespace Labeling.Engine.Tests;

public class DriftTests
{
    private static readonly LabelOptions Drifting = new() { DriftCost = 0.25 };

    [Theory]
    [InlineData(SolverKind.Auto)]
    [InlineData(SolverKind.Plain)]
    public void AStrayPeakMovesToItsIonAtTheStatedCost(SolverKind solver)
    {
        var result = Label(Library("Na+ 23 1", "K+ 39 1"), "24 40 39 60", Drifting with { Solver = solver });

        Assert.Equal(0.1, result.BestError!.Value, 1e-9);
        Assert.Equal(Presence.Present, result.Ion("Na+").Presence);
        Assert.Equal([new DriftMove(24, 23, 0.4)], result.Moves);
    }

    [Fact]
    public void ASpreadThatAllPeaksShareIsUndoneEvenWhereANeighbourCouldExplainIt()
    {
        var result = Label(Library("Na+ 23 1", "Mg+ 24 1", "K+ 39 1"), "22 9 23 72 24 9 38 1 39 8 40 1", Drifting);

        Assert.Equal(0, result.BestError!.Value, 1e-6);
        Assert.Equal(["K+=1 Na+=2"], result.Keys());
        Assert.Equal(0.09, result.Moves!.Single(move => move is { From: 24, To: 23 }).Fraction, 1e-6);
        Assert.Equal(0.2, result.Moves!.Sum(move => move.Fraction), 1e-6);
    }

    [Fact]
    public void AnIsotopeIsNotTakenForDrift()
    {
        var result = Label(Library("C3+ 36 97 37 3", "neighbour 35 1"), "36 97 37 3", Drifting);

        Assert.Empty(result.Moves!);
        Assert.Equal(["C3+=2"], result.Keys());
    }

    [Fact]
    public void DriftAndTheEuclideanDistanceDoNotGoTogether() =>
        Assert.Throws<ArgumentException>(() => new Labeler(Library("a 1 1"), Drifting with { Distance = Distance.Euclidean }));
}
