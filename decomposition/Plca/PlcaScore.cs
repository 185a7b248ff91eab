using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>How well profiles and spectra fit the data. Each scan's fit has the scan's own total, so the zeros need no visit.</summary>
internal sealed class PlcaScore
{
    public PlcaScore(SparseRows data, Matrix intensities, Matrix spectra)
    {
        (Deviances, Totals) = (new double[data.Rows], new double[data.Rows]);
        double[] ratios = new double[data.AllValues.Length];
        double cross = 0;
        for (int t = 0, start = 0; t < data.Rows; start += data.ValuesOf(t++).Length)
        {
            var fitted = ratios.AsSpan(start, data.ValuesOf(t).Length);
            SparseRows.Dots(data.ColumnsOf(t), intensities[t], spectra, fitted);
            cross += TensorPrimitives.Dot<double>(data.ValuesOf(t), fitted);
        }

        TensorPrimitives.Add(ratios, 1e-240, ratios);
        TensorPrimitives.Divide<double>(data.AllValues, ratios, ratios);
        double total = TensorPrimitives.Sum(data.AllValues), pearson = TensorPrimitives.Dot<double>(data.AllValues, ratios) - total;
        TensorPrimitives.Add(ratios, 1e-240, ratios);
        TensorPrimitives.Log<double>(ratios, ratios);
        for (int t = 0, start = 0; t < data.Rows; start += data.ValuesOf(t++).Length)
        {
            Totals[t] = TensorPrimitives.Sum(data.ValuesOf(t));
            Deviances[t] = 2 * TensorPrimitives.Dot<double>(data.ValuesOf(t), ratios.AsSpan(start, data.ValuesOf(t).Length));
        }

        Matrix overScans = new(spectra.Columns, spectra.Columns), overChannels = new(spectra.Columns, spectra.Columns);
        overScans.SetColumnDots(intensities, intensities);
        overChannels.SetColumnDots(spectra, spectra);
        R2 = Math.Min(100 * (2 * cross - overScans.Dot(overChannels)) / TensorPrimitives.SumOfSquares(data.AllValues), 100);
        Divergence = Math.Max(Deviances.Sum() / (2 * total), 0);
        Dispersion = Math.Max(Math.Min(Deviances.Sum() / ratios.Length, pearson / ((double)data.Rows * data.Columns)), 0);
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
