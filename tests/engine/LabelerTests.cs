using static Labeling.Engine.Tests.Build;

namespace Labeling.Engine.Tests;

/// <summary>Cases small enough to solve by hand.</summary>
public class LabelerTests
{
    private static readonly SignatureLibrary Two = Library("A 10 1", "B 20 1");

    [Theory]
    [MemberData(nameof(EveryPath), MemberType = typeof(Build))]
    public void EveryPathFindsTheLabelsThatTheLastSignatureAloneSeparates(SolverKind solver, SearchAlgorithm algorithm)
    {
        // B is 0.1: reaching 0.08 costs 0.02, and reaching 0.18 costs 0.08. Ranges have the labels' tolerance of 1e-9.
        var result = Label(Two, "10 0.9 20 0.1", new LabelOptions { ErrorBound = 0.1, Solver = solver, Algorithm = algorithm });

        Assert.Equal(["A=2 B=1", "A=2", "A=2 B=2"], result.Labels.Select(Build.Key));
        Assert.Equal([0, 0.02, 0.08], result.Labels.Select(label => Math.Round(label.Error, 9)));
        Assert.Equal((Presence.Present, 0.799999999, 1.000000001), (result.Ion("A").Presence, Math.Round(result.Ion("A").Min!.Value, 9), Math.Round(result.Ion("A").Max!.Value, 9)));
        Assert.Equal(Presence.Uncertain, result.Ion("B").Presence);
        Assert.True(result.LpCalls > 0);
    }

    [Theory]
    [MemberData(nameof(EveryPath), MemberType = typeof(Build))]
    public void AQuantityOnAThresholdLiesInBothRanges(SolverKind solver, SearchAlgorithm algorithm) =>
        Assert.Equal(["A=2", "A=2 B=1"], Label(Two, "10 92 20 8", new LabelOptions { ErrorBound = 0, Solver = solver, Algorithm = algorithm }).Keys());

    [Fact]
    public void TheTopRangeHasNoUpperEnd()
    {
        // With a = 1/0.99 the peak is met, and only the satellite's 0.0101 is error.
        var result = Label(Library("C+ 12 0.99 13 0.01"), "12 500");

        Assert.Equal(1 / 0.99, result.Ion("C+").Quantity, 1e-12);
        Assert.Equal(0.01 / 0.99, result.BestError!.Value, 1e-12);
    }

    [Fact]
    public void APeakThatNoSignatureCoversIsErrorAndIsListed()
    {
        var result = Label(Two, "10 70 842 20 900 10");

        Assert.Equal(0.3, result.BestError!.Value, 1e-12);
        Assert.Equal(0.31, result.ErrorBound!.Value, 1e-12);
        Assert.Equal([new UnexplainedPeak(842, 0.2), new UnexplainedPeak(900, 0.1)], result.Unexplained);
    }

    [Fact]
    public void WithNoLabelTheBestFitIsGivenAndNothingIsClaimed()
    {
        var result = Label(Two, "10 70 842 30", new LabelOptions { ErrorBound = 0.01 });

        Assert.Equal((LabelStatus.NoLabel, 0), (result.Status, result.LabelCount));
        Assert.Equal([new IonResult("A", Presence.Uncertain, 0.7, null, null)], result.Ions);
    }

    [Fact]
    public void ASmallIonIsMinorAndItsRangeProvesItIsNeeded()
    {
        var ion = Label(Two, "10 95 20 5").Ion("B");

        Assert.Equal(Presence.Minor, ion.Presence);
        Assert.Equal(0.04 - 1e-9, ion.Min!.Value, 1e-10);
        Assert.Equal(0.06 + 1e-9, ion.Max!.Value, 1e-10);
    }

    [Fact]
    public void ASpectrumWithNoSignalIsEmpty() => Assert.Equal(LabelStatus.Empty, Label(Two, "10 0").Status);

    [Theory]
    [InlineData(SolverKind.Auto)]
    [InlineData(SolverKind.Plain)]
    public void OfIdenticalSignaturesTheEarlierGetsTheFit(SolverKind solver)
    {
        var result = Label(Library("first 10 1", "second 10 1", "third 10 1"), "10 1", new LabelOptions { Solver = solver });

        Assert.Equal([("first", 1.0), ("second", 0), ("third", 0)], result.Ions.Select(ion => (ion.Name, ion.Quantity)));
        Assert.Equal("first=2", result.Labels[0].Key());
    }

    [Fact]
    public void ASignatureAppliesOnlyToItsOwnPolarity()
    {
        using var labeler = new Labeler(new SignatureLibrary([new("O+", Polarity.Positive, [16], [1]), new("O-", Polarity.Negative, [16], [1])]));

        Assert.Equal("O-", Assert.Single(labeler.Label(Spectrum("16 1", Polarity.Negative)).Ions).Name);
        Assert.Equal("O+", Assert.Single(labeler.Label(Spectrum("16 1")).Ions).Name);
    }

    [Theory]
    [InlineData(SolverKind.Auto)]
    [InlineData(SolverKind.Plain)]
    public void WithNoSignatureOfThePolarityAllIsUnexplained(SolverKind solver)
    {
        using var labeler = new Labeler(new SignatureLibrary([new("O+", Polarity.Positive, [16], [1])]), new LabelOptions { Solver = solver });
        var result = labeler.Label(Spectrum("16 1", Polarity.Negative));

        Assert.Equal((1, 1), (result.BestError, result.LabelCount));
        Assert.Empty(result.Labels[0].Levels);
    }

    [Fact]
    public void PartialLabelingLeavesTheOthersFreeAndUnlisted()
    {
        var result = Label(Library("A 10 1", "B 20 1", "B2 20 1"), "10 50 20 50", new LabelOptions { Ions = ["A"] });

        Assert.Equal(["A=2"], result.Keys());
        Assert.Equal(0, result.BestError);
        Assert.Equal("A", Assert.Single(result.Ions).Name);
    }

    [Fact]
    public void AnUnknownIonIsRefusedWithTheNearestName() => Assert.Contains(
        "did you mean 'Na+'", Assert.Throws<ArgumentException>(() => new Labeler(Library("K+ 39 1", "Na+ 23 1"), new LabelOptions { Ions = ["na"] })).Message);

    [Theory]
    [InlineData(new[] { 0.0, 1 })]
    [InlineData(new[] { 0.1, 0.2, 1 })]
    [InlineData(new[] { 0, 0.2, 0.2, 1 })]
    [InlineData(new[] { 0, double.NaN, 1 })]
    public void BadThresholdsAreRefused(double[] values) => Assert.Throws<ArgumentException>(() => new Thresholds(values));

    [Fact]
    public void EachLabelHasItsOwnBestQuantities()
    {
        using var labeler = new Labeler(Two, new LabelOptions { ErrorBound = 0.1 });
        var spectrum = Spectrum("10 0.9 20 0.1");

        Assert.Equal([0.1, 0.08, 0.18], labeler.Label(spectrum).Labels.Select(label => Math.Round(labeler.BestFit(spectrum, label)[1], 9)));
    }

    [Fact]
    public void TheEuclideanDistanceIsLeastSquares()
    {
        // (0.5a - 0.75)^2 + (0.5a - 0.25)^2 is least at a = 1, where it is 2/16.
        var result = Label(Library("A 10 1 11 1"), "10 3 11 1", new LabelOptions { Distance = Distance.Euclidean });

        Assert.Equal(1, result.Ion("A").Quantity, 1e-12);
        Assert.Equal(Math.Sqrt(0.125), result.BestError!.Value, 1e-12);
    }
}
