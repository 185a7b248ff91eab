using Labeling.Engine;

namespace Labeling.Decomposition.Tests;

public sealed class SpectrumSeriesTests
{
    [Fact]
    public void TheTwoPolaritiesOfAParticleBecomeOneRow()
    {
        var series = SpectrumSeries.FromSpectra(
        [
            new("a", Polarity.Positive, [23], [5]), new("a", Polarity.Negative, [35, 37], [3, 1]),
            new("b", Polarity.Negative, [35], [2]),
            new("c", Polarity.Negative, [37], [4]), new("c", Polarity.Positive, [24], [6]),
        ]);

        Assert.Equal([-37, -36, -35, 23, 24], series.Axis.Positions);
        Assert.Equal(["a", "b", "c"], series.Ids);
        Assert.Equal([0, 2, 3], series.Origins);
        Assert.Equal([1, 0, 3, 5, 0], series.Row(0));
        Assert.Equal([4, 0, 0, 0, 6], series.Row(2));
    }

    [Fact]
    public void NegativeIonsAloneKeepUnsignedMasses()
    {
        var series = SpectrumSeries.FromSpectra([new("a", Polarity.Negative, [35, 37], [3, 1]), new("a", Polarity.Negative, [36], [2])]);

        Assert.Equal([35, 36, 37], series.Axis.Positions);
        Assert.Equal(Polarity.Negative, series.Axis.Polarity);
        Assert.Equal([0, 2, 0], series.Row(1));
    }

    [Fact]
    public void AStrayPeakFarAwayDoesNotStretchTheAxis() =>
        Assert.Equal([12, 9_000_000], SpectrumSeries.FromSpectra([new("a", Polarity.Positive, [12, 9_000_000], [1, 1])]).Axis.Positions);

    [Fact]
    public void RunsShareOneAxis()
    {
        var runs = SpectrumSeries.FromRuns([[new("1", Polarity.Positive, [10], [1])], [new("1", Polarity.Positive, [12], [2])]]);

        Assert.Equal([1, 0, 0], runs[0].Row(0));
        Assert.Equal([0, 0, 2], runs[1].Row(0));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void AValueThatIsNotFiniteIsRefusedWithItsPlace(double value) =>
        Assert.Matches("spectrum 2 has .* in channel 1", Assert.Throws<InvalidDataException>(() => Sketch.Series([1.0, 2], [value, 3])).Message);

    [Fact]
    public void AnAxisThatTurnsBackIsRefused() =>
        Assert.Contains("point 3", Assert.Throws<InvalidDataException>(() => new ChannelAxis(AxisUnit.Wavenumber, [600, 604, 602, 606])).Message);

    [Theory]
    [InlineData(0, "all intensities are zero")]
    [InlineData(1e200, "largest intensity")]
    [InlineData(1e-200, "largest intensity")]
    public void EveryMethodRefusesDataItCannotComputeWith(double value, string message)
    {
        var series = Sketch.Series([value, value], [value, 0]);

        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Plca.Fit(series)).Message);
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Fca.Fit(series)).Message);
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Parafac2.Fit([series, series], 1)).Message);
    }

    [Fact]
    public void EveryMethodRefusesARankThatIsTooLarge()
    {
        var series = Sketch.Series(Sketch.Uniform(3, 5, 1));

        Assert.Contains("at most 3", Assert.Throws<ArgumentException>(() => Plca.Fit(series, new PlcaOptions { Components = 4 })).Message);
        Assert.Contains("at most 5", Assert.Throws<ArgumentException>(() => Fca.Fit(series, new FcaOptions { Components = 6 })).Message);
        Assert.Contains("at most 3", Assert.Throws<ArgumentException>(() => Parafac2.Fit([series, series], 4)).Message);
    }

    [Fact]
    public void DegenerateDataGiveFiniteResultsInEveryMethod()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            int rows = random.Next(2, 7), columns = random.Next(1, 10), rank = random.Next(1, Math.Min(rows, columns) + 1);
            double scale = Math.Pow(10, random.Next(-50, 51));
            var samples = Enumerable.Range(0, 3).Select(k =>
            {
                // In turn: nearly all zeros, all entries alike, and signed noise.
                var matrix = Sketch.Uniform(rows, columns, 3 * seed + k, seed % 3 == 0 ? 0.95 : 0.3);
                return Sketch.Series(Matrix.Of(rows, columns, (t, m) => scale * (seed % 3 == 1 || t + m + k == 0 ? 1 : matrix[t, m] - (seed % 3) * 0.2)));
            }).ToList();

            Sketch.AssertFinite(Plca.Fit(samples[0], new PlcaOptions { Components = rank, Start = (PlcaStart)(seed / 3 % 3), Rule = (ActivationRule)(seed % 2), MaxIterations = 100 }));
            Sketch.AssertFinite(Fca.Fit(samples[0], new FcaOptions { Components = rank, Method = (FcaMethod)(seed % 4), MaxIterations = 100 }));
            var fit = Parafac2.Fit(samples, rank, new Parafac2Options { Model = (Parafac2Model)(seed / 3 % 3), Noise = (NoiseModel)(seed % 2), Starts = 1, MaxIterations = 100 });
            Sketch.AssertFinite(fit);
            Assert.All(fit.ElboTrace.Concat(fit.NoiseLevels).Append(fit.CoreConsistency ?? 0), value => Assert.True(double.IsFinite(value)));
        }
    }
}
