using Labeling.Common;
using Labeling.Generator;
using MathNet.Numerics.Statistics;

namespace Labeling.Decomposition.Tests;

public sealed class NonNegativeParafac2Tests
{
    private static readonly Parafac2Options Options = new() { Model = Parafac2Model.NonNegative };

    [Fact]
    public void NothingIsNegativeEvenWithSurplusComponentsAndNegativeData()
    {
        var noise = Sketch.Uniform(30, Chromatograms.Channels, 1);
        SpectrumSeries[] runs = [.. CountTests.Runs(Chromatograms.Generate(2, 4, 30, 1)).Select(run => run.Map((t, m, value) => value - 200 * noise[t, m]))];

        var fit = Parafac2.Fit(runs, 4, Options);

        Assert.InRange(fit.Components.SelectMany(component => component.Spectrum.Concat(component.Profile)).Concat(fit.Amounts.SelectMany(amounts => amounts)).Min(), 0, double.MaxValue);
        Assert.Equal(Sketch.R2(fit, runs), fit.R2, 1e-8);
    }

    [Fact]
    public void MissingCellsAreLeftOutAndNotTakenForZeros()
    {
        var data = Chromatograms.Generate(3, 6, 30, 2);
        var random = new Random(1);
        Chromatograms With(double hole) => data with { Samples = [.. data.Samples.Select(run => Array.ConvertAll(run, value => random.NextDouble() < 0.2 ? hole : value))] };
        double Total(Chromatograms set) => Parafac2.Fit(CountTests.Runs(set), 3, Options).Components.Sum(component => component.Profile.Sum() * component.Spectrum.Sum());

        var fit = Parafac2.Fit(CountTests.Runs(With(double.NaN)), 3, Options);

        Assert.All(data.Amounts, truth => Assert.InRange(fit.Amounts.Max(found => Correlation.Pearson(truth, found)), 0.98, 1));
        Assert.Equal(1, Total(With(double.NaN)) / data.Amounts.Sum(amounts => amounts.Sum()), 0.01);
        Assert.InRange(Total(With(0)) / data.Amounts.Sum(amounts => amounts.Sum()), 0.7, 0.9);
    }

    [Fact]
    public void TheObjectiveNeverRisesAndIsTheSquaredErrorWithoutCoupling()
    {
        var runs = CountTests.Runs(Chromatograms.Generate(3, 4, 20, 3));
        var rows = new GroupedRows(SpectrumSeries.Concatenate(runs), 1e3, new SeededRandom(1));
        foreach (var coupling in new[] { new Coupling([20, 20, 20, 20]), null })
        {
            var fit = new NonNegativeFit(rows, [], coupling).GrownTo(4, new SeededRandom(1), default);
            for (int i = 0; i < 100; i++)
            {
                double before = fit.Objective;
                fit.Iterate();
                Assert.True(fit.Objective <= before * (1 + 1e-9), $"iteration {i}");
            }

            Assert.InRange(fit.Objective / fit.Errors(heldOut: false).Sum(), 1 - 1e-8, coupling is null ? 1 + 1e-8 : 2);
        }
    }
}
