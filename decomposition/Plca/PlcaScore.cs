using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>How well profiles and spectra fit the data. Each scan's fit has the scan's own total, so the zeros need no visit.</summary>
internal sealed class PlcaScore
{
    public PlcaScore(SparseRows data, Matrix intensities, Matrix spectra)
    {
        (Deviances, Totals) = (new double[data.Count], new double[data.Count]);
        double[] work = new double[data.Width];
        double cross = 0, pearson = 0, squares = 0;
        for (int t = 0; t < data.Count; t++)
        {
            var values = data[t].Values;
            var ratios = work.AsSpan(0, values.Length);
            SparseProducts.Dots(data[t].Columns, intensities[t], spectra, ratios);
            cross += TensorPrimitives.Dot<double>(values, ratios);
            squares += TensorPrimitives.SumOfSquares(values);
            Totals[t] = TensorPrimitives.Sum(values);

            TensorPrimitives.Add(ratios, 1e-240, ratios);
            TensorPrimitives.Divide<double>(values, ratios, ratios);
            pearson += TensorPrimitives.Dot<double>(values, ratios) - Totals[t];
            TensorPrimitives.Add(ratios, 1e-240, ratios);
            TensorPrimitives.Log<double>(ratios, ratios);
            Deviances[t] = 2 * TensorPrimitives.Dot<double>(values, ratios);
        }

        Matrix overScans = new(spectra.Columns, spectra.Columns), overChannels = new(spectra.Columns, spectra.Columns);
        overScans.SetColumnDots(intensities, intensities);
        overChannels.SetColumnDots(spectra, spectra);
        R2 = Math.Min(100 * (2 * cross - overScans.Dot(overChannels)) / squares, 100);
        Divergence = Math.Max(Deviances.Sum() / (2 * Totals.Sum()), 0);
        Dispersion = Math.Max(Math.Min(Deviances.Sum() / data.Entries, pearson / ((double)data.Count * data.Width)), 0);
    }

    /// <summary>Twice the Kullback-Leibler divergence of each scan.</summary>
    public double[] Deviances { get; }

    /// <summary>The intensity of each scan.</summary>
    public double[] Totals { get; }

    /// <summary>The Kullback-Leibler divergence for each unit of intensity.</summary>
    public double Divergence { get; }

    /// <summary>The residuals' variance over their mean, which is 1 for ion counts: the lower of the deviance's and Pearson's estimates.</summary>
    public double Dispersion { get; }

    /// <summary>In percent.</summary>
    public double R2 { get; }
}
