using System.Numerics.Tensors;
using Labeling.Engine;

namespace Labeling.Decomposition;

/// <summary>What <see cref="Fca"/> found. Each profile has unit length over the mixtures, so the spectra carry the units of the data.</summary>
public sealed record FcaFit : MixtureFit
{
    /// <summary>The clustering function and the number of components that it suggests.</summary>
    public required MixingClusters Clusters { get; init; }
}

/// <summary>
/// Flexible component analysis (Kopriva, Jerić and Cichocki, 2009): pure spectra from two or more mixtures, which may be fewer than
/// the compounds in them. The mixtures must add linearly, as absorbances do, on an evenly spaced axis.
/// </summary>
public static class Fca
{
    /// <summary>Separates the mixtures. The components come by falling share.</summary>
    /// <exception cref="InvalidDataException">There are fewer than two mixtures, or they have no positive signal.</exception>
    /// <exception cref="ArgumentException">There are more components than channels.</exception>
    public static FcaFit Fit(SpectrumSeries mixtures, FcaOptions? options = null, Action<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new FcaOptions();
        var (data, unit) = Scaled(mixtures);
        var function = new ClusteringFunction(data, options.Level);
        var clusters = function.Evaluate(options.Dispersion);
        int count = options.Components ?? Math.Min(clusters.SuggestedComponents, data.Columns);
        FitOptions.RequireRank(count, data.Columns, $"the mixtures have {data.Columns} channels");

        var directions = MixingStarts.FromClusters(data, function, options.Dispersion, count);
        options = options with { Smoothness = options.Smoothness ?? (mixtures.Axis.Unit == AxisUnit.MassToCharge ? 0 : 0.1) };
        var ((mixing, spectra), convergence) = Separate(data, directions, options, progress, cancellation);

        double squares = data.SumOfSquares();
        data.Scale(-1);
        data.AddProduct(mixing.Transposed(), spectra);
        spectra.Scale(unit);
        var components = Component.Of([.. Enumerable.Range(0, count).Select(m => new Term(spectra[m].ToArray(), mixing[m].ToArray()))], options.Known);
        return new FcaFit { Axis = mixtures.Axis, Components = components, R2 = 100 * (1 - data.SumOfSquares() / squares), Convergence = convergence, Clusters = clusters };
    }

    /// <summary>The mixtures as rows with a largest magnitude of 1, and what they were divided by.</summary>
    internal static (Matrix Data, double Unit) Scaled(SpectrumSeries mixtures)
    {
        SpectrumSeries.RequireSignal([mixtures], positive: true);
        SpectrumSeries.RequireNoGaps([mixtures]);
        SpectrumSeries.RequireDenseFits([mixtures]);
        if (mixtures.Count < 2)
        {
            throw new InvalidDataException("there is one spectrum; expected two mixtures or more");
        }

        var data = mixtures.Entries.ToDense();
        double unit = Math.Abs(TensorPrimitives.MaxMagnitude<double>(data.Values));
        data.Scale(1 / unit);
        return (data, unit);
    }

    private static ((Matrix Mixing, Matrix Spectra), Convergence) Separate(Matrix data, Matrix directions, FcaOptions options, Action<FitProgress>? progress, CancellationToken cancellation)
    {
        if (options.Method is FcaMethod.LinearProgram or FcaMethod.WaveletLinearProgram)
        {
            var spectra = options.Method == FcaMethod.LinearProgram
                ? SparsestAmounts.Solve(directions, data, signed: false, cancellation)
                : MapRows(SparsestAmounts.Solve(directions, MapRows(data, row => Symlet.Forward(row)), signed: true, cancellation), row => Symlet.Inverse(row, data.Columns));
            return ((directions, spectra), new Convergence(StopReason.Solved, 0, 1, 1));
        }

        // With its mixing matrix fixed and no smoothing, HALS is coordinate descent on l1-regularised least squares.
        bool refines = options.Method == FcaMethod.Hals;
        var update = options.GlobalMixingUpdate ? MixingUpdate.Global : MixingUpdate.Local;
        int limit = options.MaxIterations ?? (refines ? 1000 : 5000);
        return new StartRunner(options, refines ? options.Starts ?? 4 : 1, limit, progress, cancellation).Best(start =>
        {
            var mixing = start.Index switch
            {
                0 => directions,
                1 => MixingStarts.FromPurestChannels(data, directions.Rows),
                _ => MixingStarts.AtRandom(data.Rows, directions.Rows, start.Random),
            };
            var hals = refines
                ? new Hals(data, MixingStarts.WithKnown(mixing, data, options.Known), options.Sparseness ?? 0.03, options.Smoothness!.Value, update) { Known = options.Known }
                : new Hals(data, mixing, options.Sparseness ?? 0.001, 0, MixingUpdate.Fixed);
            start.Iterate(limit, options.Tolerance ?? 1e-7, hals.Step);
            return ((hals.Mixing, hals.Spectra), hals.Objective);
        });
    }

    private static Matrix MapRows(Matrix matrix, Func<double[], double[]> map)
    {
        double[][] rows = [.. Enumerable.Range(0, matrix.Rows).Select(row => map(matrix[row].ToArray()))];
        return Matrix.Of(rows.Length, rows[0].Length, (row, column) => rows[row][column]);
    }
}
