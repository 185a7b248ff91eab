using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Decomposition;

/// <summary>FCA with its count chosen and its stability measured.</summary>
internal static class FcaSeparation
{
    private const int UsualMost = 12, RoughIterations = 300;

    /// <summary>Resampling draws a weight at so many places along the axis and goes evenly from each to the next, so that bands stay smooth.</summary>
    private const int Knots = 32;

    public static FcaFit Run(SpectrumSeries mixtures, CountRange? counts, FcaOptions options, Action<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        var (data, unit) = Fca.Scaled(mixtures);
        var range = CountRange.Of(counts, UsualMost, options.Known.Count, data.Columns, $"the mixtures have {data.Columns} channels");
        if (options.Known.Count > 0 && options.Method != FcaMethod.Hals)
        {
            throw new ArgumentException("only HALS holds known spectra fixed");
        }

        var stages = new Stages(progress);
        var fit = range.IsSingle ? Fit(range.Least) : ChooseCount(new ClusteringFunction(data, options.Level)).Fit(trial => Fit(trial.Count), Likeness.HasCopies);
        return fit.WithStability(options, Knots + 1, Refit, stages.Resampling);

        FcaFit Fit(int count) => Fca.Fit(mixtures, options with { Components = count }, stages.Fitting, cancellation);

        CountEvidence ChooseCount(ClusteringFunction function)
        {
            int dimensions = mixtures.Axis.Unit == AxisUnit.MassToCharge || function.SmoothDimensions == 0 ? function.Dimensions : function.SmoothDimensions;
            if (dimensions < mixtures.Count || function.Points.Count == 0)
            {
                return new CountSearch(mixtures.Entries.Entries, options, 50, 1e-4).Run(ByCells, range with { Most = Math.Clamp(mixtures.Count - 1, range.Least, range.Most) }, stages.Counting, cancellation);
            }

            return new CountSearch(function.Points.Count, options, 0, 0)
                .Run(random => ByStretches(function, random), range with { Least = Math.Clamp(dimensions, range.Least, range.Most) }, stages.Counting, cancellation);
        }

        Func<int, IGrowingFit> ByCells(SeededRandom random)
        {
            var rows = new GroupedRows(mixtures, unit, random);
            return fold => new NonNegativeFit(rows, options.Known, null, fold);
        }

        Func<int, IGrowingFit> ByStretches(ClusteringFunction function, SeededRandom random)
        {
            int[] folds = HeldOutCells.Deal(data.Columns / DirectionFit.Stretch + 1, function.Points.Select(point => point.Channel / DirectionFit.Stretch).Distinct().Order(), random);
            return fold => new DirectionFit(function.Points, options.Dispersion, folds, fold);
        }

        IEnumerable<IReadOnlyList<double>> Refit(double[] weights, SeededRandom random)
        {
            double[] scales = [.. Enumerable.Range(0, data.Columns).Select(t => (double)t * Knots / data.Columns)
                .Select(place => Math.Sqrt(double.Lerp(weights[(int)place], weights[(int)place + 1], place % 1)))];
            var again = options with
            {
                Components = fit.Components.Count,
                Starts = 1,
                MaxIterations = Math.Min(options.MaxIterations ?? RoughIterations, RoughIterations),
                Threads = 1,
                Tolerance = 1e-6,
                Known = [.. options.Known.Select(known => known with { Values = [.. known.Values.Zip(scales, (value, scale) => value * scale)] })],
            };
            return Fca.Fit(mixtures.Map((_, t, value) => scales[t] * value), again, null, cancellation).Components
                .Select(component => component.Spectrum.Zip(scales, (value, scale) => value / scale).ToArray());
        }
    }
}
