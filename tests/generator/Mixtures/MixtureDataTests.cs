using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Labeling.Generator.Tests;

public sealed class MixtureDataTests
{
    [Fact]
    public void ThePortalsCountsArePoissonAboutTheirRecipe()
    {
        var recording = PortalRecording.Generate(1);
        double At(int scan, int mz) => recording.Counts.Span[scan * PortalRecording.Channels + mz];
        double[] deviations = [.. Enumerable.Range(0, PortalRecording.Scans).Select(t =>
        {
            double mean = 50.05 * (1 + 0.1 * Math.Sin(2 * Math.PI * t / 1100));
            return (At(t, 75) - mean) / Math.Sqrt(mean);
        })];

        Assert.Equal(0, deviations.Mean(), 0.06);
        Assert.Equal(1, deviations.Variance(), 0.08);
        Assert.Equal(0.4 * 1200, At(1950, 76), 80.0);
        Assert.InRange(At(1949, 76), 0, 2);
    }

    [Fact]
    public void TheFirstMixtureTakesTheCosines()
    {
        var mixtures = InfraredMixtures.Mix([[1, 0], [0, 2]], [0, 30]);

        Assert.Equal([1, Math.Sqrt(3), 0, 1], mixtures.SelectMany(mixture => mixture), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData(-4, false)]
    [InlineData(10, true)]
    public void ThreeWayDataHaveTheirNoiseAndTheirRank(double snr, bool heteroscedastic)
    {
        var data = ThreeWayData.Generate(new ThreeWayOptions { SnrDecibels = snr, Heteroscedastic = heteroscedastic }, 1);
        double[] noise = [.. data.Noisy.Zip(data.Clean, (noisy, clean) => noisy.ToArray().Zip(clean.ToArray(), (a, b) => (a - b) * (a - b)).Sum())];

        Assert.Equal(snr, 10 * Math.Log10(data.Clean.Sum(clean => clean.ToArray().Sum(value => value * value)) / noise.Sum()), 0.15);
        Assert.Equal(heteroscedastic, noise.Max() > 2 * noise.Min());
        Assert.Equal(4, Matrix<double>.Build.DenseOfRowMajor(50, 50, data.Clean[0].ToArray()).Svd(false).S.Count(value => value > 1e-9));
    }

    [Fact]
    public void ImpossibleRecipesAreRefused()
    {
        Assert.Throws<ArgumentException>(() => PortalRecording.Generate(1, 0));
        Assert.Throws<ArgumentException>(() => InfraredMixtures.Mix([[1]], [91]));
        Assert.Throws<ArgumentException>(() => ThreeWayData.Generate(new ThreeWayOptions { Scans = 3 }, 1));
    }
}
