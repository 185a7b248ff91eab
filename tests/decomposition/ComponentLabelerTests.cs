using Labeling.Engine;

namespace Labeling.Decomposition.Tests;

public sealed class ComponentLabelerTests
{
    private static readonly Signature Alpha = new("alpha", null, [50, 70, 90], [6, 3, 1]), Beta = new("beta", null, [55, 70, 99], [1, 2, 7]);

    [Fact]
    public void AComponentIsNamedAfterTheCompoundItResembles()
    {
        var label = Label([Alpha, Beta], (55, 1), (70, 2), (99, 7), (60, -2.5));

        Assert.Equal(("beta", MatchQuality.Good), (label.Name, label.Quality));
        Assert.Equal(1, label.Cosine, 1e-12);
        Assert.Equal(0.2, label.ClippedShare, 1e-12);
        Assert.Equal(1, label.Matches[0].Quantity, 1e-6);
        Assert.Equal(6 / Math.Sqrt(46 * 54), label.Matches[1].Cosine, 1e-12);
    }

    [Fact]
    public void AComponentThatResemblesNothingHasNoNameThoughTheEngineFitsSomething()
    {
        var label = Label([Alpha, Beta], (50, 6), (70, 3), (90, 1), (80, 12));

        Assert.Equal("alpha", label.Results[0].Result.Ions[0].Name);
        Assert.Equal((null, MatchQuality.None), (label.Name, label.Quality));
    }

    [Fact]
    public void TwoCompoundsThatFitAlikeAreBothNamed()
    {
        var label = Label([Alpha, new("isomer", null, [50, 70, 90], [6, 3, 1.2]), Beta], (50, 6), (70, 3), (90, 1));

        Assert.Equal(("alpha or isomer", MatchQuality.Ambiguous), (label.Name, label.Quality));
    }

    [Fact]
    public void PeaksBelowTheScannedRangeDoNotCountAgainstACompound() =>
        Assert.Equal(1, Label([new("light", null, [29, 43, 57, 71], [5, 10, 4, 2]), Beta], (57, 4), (71, 2)).Cosine, 1e-12);

    [Fact]
    public void ACompoundIsNotNamedOnATraceOfItself() => Assert.Null(Label([new("heavy", null, [57, 300], [1, 100]), Beta], (57, 4)).Name);

    [Fact]
    public void IgnoredChannelsAreLeftOutOfBothSides()
    {
        var library = new SignatureLibrary([new("silylated", null, [60, 73, 95], [2, 10, 3]), Beta]);
        var fit = Fit(ChannelAxis.UnitMass(50, 50), MassSpectrum((60, 2), (95, 3)));

        Assert.Null(ComponentLabeler.Label(fit, library)[0].Name);
        Assert.Equal("silylated", ComponentLabeler.Label(fit, library, null, [73])[0].Name);
    }

    [Fact]
    public void AParticleIsNamedByItsMainIonsOfBothPolarities()
    {
        Signature[] ions = [new("Na+", Polarity.Positive, [23], [1]), new("K+", Polarity.Positive, [39], [1]), new("C3H3+", Polarity.Positive, [39], [1]), new("Cl-", Polarity.Negative, [35], [1])];

        var label = ComponentLabeler.Label(Fit(new ChannelAxis(AxisUnit.MassToCharge, [-35, 23, 39]), [3, 5, 2]), new SignatureLibrary(ions))[0];

        Assert.Equal("Na+ Cl- K+", label.Name);
        Assert.Equal(["K+", "C3H3+"], label.Results[0].Result.Peaks![1].Ions.Select(ion => ion.Name));
        Assert.Equal([(0, Polarity.Positive), (1, Polarity.Negative)], label.Results.Select(result => (result.Index, result.Spectrum.Polarity)));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(-3.73)]
    public void AnInfraredComponentIsResampledOntoTheLibrary(double step)
    {
        static double Band(double x, double centre) => Math.Exp(-Math.Pow((x - centre) / 25, 2));
        int[] channels = [.. Enumerable.Range(450, 400)];
        Signature Compound(string name, double centre) => new(name, null, channels, [.. channels.Select(c => Band(2 * c, centre) + Band(2 * c, 1650))]);
        var library = new SignatureLibrary([Compound("low", 1100), Compound("high", 1200)], new Axis(AxisUnit.Wavenumber, 2));
        double[] positions = [.. Enumerable.Range(0, (int)(400 / Math.Abs(step))).Select(i => (step > 0 ? 1000 : 1400) + i * step)];

        var label = ComponentLabeler.Label(Fit(new ChannelAxis(AxisUnit.Wavenumber, positions), [.. positions.Select(x => Band(x, 1200))]), library)[0];

        Assert.Equal("high", label.Name);
        Assert.InRange(label.Cosine, 0.999, 1);
    }

    [Fact]
    public void ComponentsWithOneNameAddUpAndEmptyOnesHaveNone()
    {
        double[] spectrum = MassSpectrum((50, 6), (70, 3), (90, 1));
        var fit = Fit(ChannelAxis.UnitMass(50, 50), spectrum);
        fit = fit with { Components = [fit.Components[0], new("b", ComponentKind.Active, spectrum, [3, 0], 0), new("c", ComponentKind.Empty, spectrum, [9, 9], 0)] };

        var labels = ComponentLabeler.Label(fit, new SignatureLibrary([Alpha, Beta]));

        Assert.Equal(LabelStatus.Empty, labels[2].Results[0].Result.Status);
        Assert.Equal([40, 20], Assert.Single(ComponentLabeler.ProfilesByName(labels)).Intensities);
    }

    [Fact]
    public void APerfectFitByOneOfFiveRivalsIsOnlyAGuess()
    {
        var label = Label([.. "ABCDE".Select(letter => new Signature($"{letter}+", Polarity.Positive, [60], [1]))], (60, 1));

        Assert.Equal((1, "A+?", MatchQuality.Ambiguous), (label.Cosine, label.Name, label.Quality));
    }

    [Fact]
    public void ASplinterThatJustMissesTheLibraryCountsTowardsItsCompound()
    {
        var fit = Fit(ChannelAxis.UnitMass(50, 50), MassSpectrum((50, 6), (70, 3), (90, 1), (80, 4)));
        fit = fit with { Components = [fit.Components[0], new("b", ComponentKind.Active, MassSpectrum((50, 6), (70, 3), (90, 1), (80, 6)), [7, 0], 0)] };

        var labels = ComponentLabeler.Label(fit, new SignatureLibrary([Alpha, Beta]));

        Assert.InRange(labels[1].Cosine, 0, 0.8);
        Assert.Equal([14 + 7 * 16, 28], Assert.Single(ComponentLabeler.ProfilesByName(labels)).Intensities);
    }

    [Fact]
    public void ALibraryOfAnotherKindIsRefused() => Assert.Contains(
        "the data are in wavenumbers",
        Assert.Throws<ArgumentException>(() => ComponentLabeler.Label(Fit(new ChannelAxis(AxisUnit.Wavenumber, [600]), [1]), new SignatureLibrary([Alpha]))).Message);

    private static double[] MassSpectrum(params (int Mz, double Value)[] peaks) => [.. Enumerable.Range(50, 50).Select(mz => peaks.Where(peak => peak.Mz == mz).Sum(peak => peak.Value))];

    private static LabeledComponent Label(Signature[] library, params (int Mz, double Value)[] peaks) =>
        ComponentLabeler.Label(Fit(ChannelAxis.UnitMass(50, 50), MassSpectrum(peaks)), new SignatureLibrary(library))[0];

    private static Parafac2Fit Fit(ChannelAxis axis, double[] spectrum) =>
        new() { Axis = axis, Components = [new("a", ComponentKind.Active, spectrum, [1, 2], 1)], R2 = 100, Convergence = default, Amounts = [] };
}
