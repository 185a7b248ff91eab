using Labeling.Generator;
using MathNet.Numerics.Statistics;

namespace Labeling.Decomposition.Tests;

/// <summary>Short ways to make test data and to judge components.</summary>
internal static class Sketch
{
    public static SpectrumSeries Series(params IEnumerable<IReadOnlyList<double>> rows) =>
        SpectrumSeries.FromRows([.. rows.SelectMany(row => row)], ChannelAxis.UnitMass(1, rows.First().Count));

    public static SpectrumSeries Series(Matrix matrix) => SpectrumSeries.FromRows(matrix.Values, ChannelAxis.UnitMass(1, matrix.Columns));

    public static SpectrumSeries[] Samples(ThreeWayData data) => [.. data.Noisy.Select(sample => SpectrumSeries.FromRows(sample.Span, ChannelAxis.UnitMass(1, data.Spectra[0].Count)))];

    /// <summary>Uniform in (0, 1), with about the given share of entries set to 0.</summary>
    public static Matrix Uniform(int rows, int columns, int seed, double zeros = 0)
    {
        var random = new Random(seed);
        return Matrix.Of(rows, columns, (_, _) => random.NextDouble() < zeros ? 0 : random.NextDouble());
    }

    public static double BestCorrelation(IReadOnlyList<double> truth, MixtureFit fit) =>
        fit.Components.Where(component => component.Kind != ComponentKind.Empty).Max(component => Math.Round(Math.Abs(Correlation.Pearson(truth, component.Spectrum)), 12));

    /// <summary>R2 worked out entry by entry from the components as they are reported.</summary>
    public static double R2(MixtureFit fit, params IEnumerable<SpectrumSeries> samples)
    {
        var entries = samples.SelectMany(sample => Enumerable.Range(0, sample.Count).Select(sample.Row))
            .SelectMany((row, t) => row.Select((value, m) => (Value: value, Fitted: fit.Components.Sum(c => c.Profile[t] * c.Spectrum[m]))))
            .ToList();
        return 100 * (1 - entries.Sum(entry => Math.Pow(entry.Value - entry.Fitted, 2)) / entries.Sum(entry => entry.Value * entry.Value));
    }

    public static void AssertFinite(MixtureFit fit) =>
        Assert.All(fit.Components.SelectMany(c => c.Spectrum.Concat(c.Profile).Append(c.Share)).Append(fit.R2), value => Assert.True(double.IsFinite(value)));

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) <= tolerance);

    /// <summary>The bytes that a step allocates once it has been compiled.</summary>
    public static long Allocated(Func<double> step)
    {
        step();
        step();
        long before = GC.GetAllocatedBytesForCurrentThread();
        step();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
