namespace Labeling.Engine.Tests;

/// <summary>Hand-solved cases of peaks as intervals. S has a fifth of its signal on channel 12, and P has none.</summary>
public class IntervalTests
{
    private static readonly SignatureLibrary Library = Build.Library("P 10 1", "S 10 4 12 1", "N 20 1");

    public static TheoryData<SolverKind, SearchAlgorithm> EveryPath => Build.EveryPath;

    [Theory]
    [MemberData(nameof(EveryPath))]
    public void ALostIsotopeProvesNothing(SolverKind solver, SearchAlgorithm algorithm)
    {
        var spectrum = new Spectrum("s", Polarity.Positive, [10], [100]) { Headroom = [new(12, 25, Clipped: false)] };
        var options = new LabelOptions { Solver = solver, Algorithm = algorithm };

        Assert.Equal(Presence.Present, Label(spectrum, options with { Intervals = false }).Ion("P").Presence);
        Assert.Equal((Presence.Uncertain, 0.0), Label(spectrum, options).Ion("P") is var ion ? (ion.Presence, ion.Min!.Value) : default);
        Assert.Equal(1.26, Label(spectrum, options).Ion("S").Max!.Value, 1e-7);
    }

    [Theory]
    [MemberData(nameof(EveryPath))]
    public void AClippedPeakIsAtLeastWhatWasRecorded(SolverKind solver, SearchAlgorithm algorithm)
    {
        // The isotope shows that S is 2.5, so its main peak was 2 and not 0.5.
        var spectrum = new Spectrum("s", Polarity.Positive, [10, 12], [50, 50]) { Headroom = [new(10, 450, Clipped: true)] };
        var result = Label(spectrum, new LabelOptions { Solver = solver, Algorithm = algorithm });

        Assert.Equal(0, result.BestError!.Value, 1e-9);
        Assert.Equal(2.5, result.Ion("S").Quantity, 1e-7);
        Assert.Equal(0, result.Ion("P").Quantity, 1e-7);
        Assert.Equal([true, false], result.Peaks!.Select(peak => peak.Clipped));
    }

    [Theory]
    [InlineData(Distance.Manhattan)]
    [InlineData(Distance.Euclidean)]
    public void AToleranceWidensTheRangeAndLeavesTheQuantityAsRecorded(Distance distance)
    {
        var ion = Build.Label(Library, "20 1", new LabelOptions { PeakTolerance = 0.2, Distance = distance }).Ion("N");

        Assert.Equal(1, ion.Quantity, 1e-9);
        Assert.Equal(0.79, ion.Min!.Value, 1e-7);
        Assert.Equal(1.21, ion.Max!.Value, 1e-7);
    }

    private static LabelResult Label(Spectrum spectrum, LabelOptions options)
    {
        using var labeler = new Labeler(Library, options);
        return labeler.Label(spectrum);
    }
}
