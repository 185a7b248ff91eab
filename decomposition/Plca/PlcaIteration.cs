using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>
/// The state of one PLCA start, x(t,m) ~ P(t) sum_k a(t,k) b(k,m), and its update (eqs. 4 to 8 of the paper). The responsibilities
/// of eq. 4 are never stored, and only non-zero x are visited. Every matrix has a column for each component, padded with zeros.
/// </summary>
internal sealed class PlcaIteration
{
    private readonly SparseRows data;
    private readonly PlcaOptions options;
    private readonly Matrix evidence;
    private readonly double[] ratios;
    private readonly double[] totals;
    private readonly double[] sums;
    private readonly double floor;

    /// <param name="data">Entries above 0.</param>
    /// <param name="count">The number of components.</param>
    /// <param name="options">The rule and the priors.</param>
    public PlcaIteration(SparseRows data, int count, PlcaOptions options)
    {
        (this.data, this.options, Count) = (data, options, count);
        int width = SparseProducts.Padded(count);
        Shares = new Matrix(data.Count, width);
        Intensities = new Matrix(data.Count, width);
        Spectra = new Matrix(data.Width, width);
        evidence = new Matrix(data.Width, width);
        (ratios, totals, sums) = (new double[data.Width], new double[width], new double[width]);
        Total = data.Total();
        OverlapPenalty = options.OverlapPenalty ?? Math.Min(0.4, 1e-5 * Total);

        // Eq. 7 goes negative where the penalty exceeds the evidence, and eq. 8 would then take a power of it.
        floor = 1e-18 * Total;
    }

    public int Count { get; }

    public ActivationRule Rule => options.Rule ?? ActivationRule.Background;

    public double Total { get; }

    public double OverlapPenalty { get; }

    /// <summary>a: a row for each scan, summing to 1.</summary>
    public Matrix Shares { get; }

    /// <summary>c: a row for each scan, summing to its total intensity.</summary>
    public Matrix Intensities { get; }

    /// <summary>b transposed: a row for each channel, each column summing to 1.</summary>
    public Matrix Spectra { get; }

    /// <summary>Shares one scan's intensity out among the components, and leaves x / fit in <paramref name="ratios"/>.</summary>
    public static void Apportion(ReadOnlySpan<int> channels, ReadOnlySpan<double> values, ReadOnlySpan<double> shares, Matrix spectra, Span<double> ratios, Span<double> intensities)
    {
        SparseProducts.Dots(channels, shares, spectra, ratios);
        TensorPrimitives.Divide<double>(values, ratios, ratios);
        SparseProducts.Gather(channels, ratios, spectra, intensities);
        TensorPrimitives.Multiply<double>(intensities, shares, intensities);
    }

    public void StartAtRandom(SeededRandom random) => Start((_, _) => random.NextDouble(), (_, _) => random.NextDouble());

    /// <summary>Takes non-negative weights by scan and component, and by channel and component, on any scale.</summary>
    public void Start(Func<int, int, double> share, Func<int, int, double> spectrum)
    {
        for (int t = 0; t < Shares.Rows; t++)
        {
            var row = Shares[t][..Count];
            for (int k = 0; k < Count; k++)
            {
                row[k] = share(t, k);
            }

            ToDistribution(row);
        }

        for (int k = 0; k < Count; k++)
        {
            for (int m = 0; m < ratios.Length; m++)
            {
                ratios[m] = spectrum(m, k);
            }

            ToDistribution(ratios);
            for (int m = 0; m < ratios.Length; m++)
            {
                Spectra[m, k] = ratios[m];
            }
        }
    }

    /// <summary>One iteration. Returns how far the spectra moved: their L1 distances, weighted by the components' shares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Step()
    {
        evidence.Clear();
        for (int t = 0; t < data.Count; t++)
        {
            var scan = data[t];
            var scanRatios = ratios.AsSpan(0, scan.Columns.Length);
            Apportion(scan.Columns, scan.Values, Shares[t], Spectra, scanRatios, Intensities[t]);
            SparseProducts.Scatter(scan.Columns, scanRatios, Shares[t], evidence);
        }

        Activations.Update(Shares, Intensities, Count, Rule, options.ScanSparsity);
        return UpdateSpectra();
    }

    public PlcaScore Score() => new(data, Intensities, Spectra);

    /// <summary>A start from this state with one component left out. A little of each scan is spread evenly, so that any other can take its place.</summary>
    public PlcaIteration Without(int component)
    {
        var next = new PlcaIteration(data, Count - 1, options);
        next.Start((t, k) => Shares[t, Old(k)] + 1e-3, (m, k) => Spectra[m, Old(k)]);
        return next;

        int Old(int k) => k < component ? k : k + 1;
    }

    /// <summary>A start from this state under the plain rule. A little is spread evenly, so that what the priors have emptied can grow again.</summary>
    public PlcaIteration UnderPlainRule()
    {
        var next = new PlcaIteration(data, Count, options with { Rule = ActivationRule.Plain });
        next.Start((t, k) => Shares[t, k] + 0.1, (m, k) => Spectra[m, k] + 1e-3 / Spectra.Rows);
        return next;
    }

    private static void ToDistribution(Span<double> weights)
    {
        double total = TensorPrimitives.Sum<double>(weights), least = total > 0 ? 1e-12 * total : 1;
        TensorPrimitives.Add(weights, least, weights);
        TensorPrimitives.Divide(weights, total + least * weights.Length, weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double UpdateSpectra()
    {
        Array.Clear(totals);
        Array.Clear(sums);
        for (int m = 0; m < Spectra.Rows; m++)
        {
            Span<double> b = Spectra[m], s = evidence[m];
            double all = TensorPrimitives.Sum<double>(b);
            for (int k = 0; k < b.Length; k++)
            {
                double gained = b[k] * s[k];
                totals[k] += gained;
                s[k] = double.MaxNative(gained - OverlapPenalty * (all - b[k]), floor) / Total;
            }
        }

        Activations.Raise(evidence.Values, options.PeakSparsity);
        for (int m = 0; m < Spectra.Rows; m++)
        {
            TensorPrimitives.Add<double>(sums, evidence[m], sums);
        }

        double change = 0;
        for (int m = 0; m < Spectra.Rows; m++)
        {
            Span<double> b = Spectra[m][..Count], s = evidence[m];
            for (int k = 0; k < b.Length; k++)
            {
                double next = s[k] / sums[k];
                change += totals[k] * Math.Abs(next - b[k]);
                b[k] = next;
            }
        }

        return change / Total;
    }
}
