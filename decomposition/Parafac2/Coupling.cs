using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>
/// Flexible coupling (Cohen and Bro, 2018). The profiles G_k of each sample are free to be non-negative, and are only drawn
/// towards H_k = P_k F D_k, the nearest ones whose cross-product is the same in all samples.
/// </summary>
/// <param name="scans">The number of scans in each sample.</param>
internal sealed class Coupling(IReadOnlyList<int> scans)
{
    /// <summary>What a departure from the PARAFAC2 structure costs, where a misfit of the same size costs 1.</summary>
    public const double Weight = 0.1;

    private const int StartingRounds = 5;

    private Matrix[] profiles = [], bases = [], work = [], reduced = [];
    private RowSvd[] svds = [];
    private Matrix weights = new(0, 0), drawn = new(0, 0);

    /// <summary>F: a column for each component.</summary>
    public Matrix Shapes { get; private set; } = new(0, 0);

    /// <summary>The diagonals of D_k: a row for each sample.</summary>
    public Matrix Amounts { get; private set; } = new(0, 0);

    /// <param name="all">A row for each component, through the scans of all samples.</param>
    public void Start(Matrix all)
    {
        int rank = all.Rows;
        Matrix[] ByScan() => [.. scans.Select(count => new Matrix(rank, count))];
        (profiles, bases, work, reduced) = (ByScan(), ByScan(), ByScan(), [.. scans.Select(_ => new Matrix(rank, rank))]);
        (svds, weights, drawn) = ([.. scans.Select(count => new RowSvd(rank, count))], new(rank, rank), new(rank, all.Columns));
        Cut(all);
        (Shapes, Amounts) = (Matrix.Identity(rank), Matrix.Of(scans.Count, rank, (k, m) => TensorPrimitives.Norm<double>(profiles[k][m])));
        for (int round = 0; round < StartingRounds; round++)
        {
            Follow(all);
        }
    }

    /// <summary>Moves P, F and D towards these profiles, and returns H in their layout. The next call overwrites it.</summary>
    public Matrix Follow(Matrix all)
    {
        Cut(all);
        for (int k = 0; k < scans.Count; k++)
        {
            // An amount of exactly 0 would leave the basis without a direction, and so could never grow again.
            SetWeights(k, transposed: false, least: 1e-6);
            work[k].SetProduct(weights, profiles[k]);
            svds[k].Decompose(work[k]);
            svds[k].Compose(bases[k]);
            reduced[k].SetRowDots(profiles[k], bases[k]);
        }

        for (int m = 0; m < all.Rows; m++)
        {
            UpdateComponent(m);
        }

        for (int k = 0, start = 0; k < scans.Count; start += scans[k++])
        {
            SetWeights(k, transposed: true, least: 0);
            work[k].SetProduct(weights, bases[k]);
            for (int m = 0; m < all.Rows; m++)
            {
                work[k][m].CopyTo(drawn[m][start..]);
            }
        }

        return drawn;
    }

    /// <summary>The model without the profiles' departures from it.</summary>
    public Factors ToFactors(SampleSet data, Matrix spectra)
    {
        var factors = new Factors(data, spectra.Rows);
        foreach (var (target, source) in factors.P.Zip(bases).Concat([(factors.A, spectra), (factors.F, Shapes), (factors.C, Amounts)]))
        {
            target.CopyFrom(source);
        }

        factors.Project();
        factors.Reduce();
        return factors;
    }

    /// <summary>The profiles of each sample. The next call overwrites them.</summary>
    public Matrix[] Cut(Matrix all)
    {
        for (int k = 0, start = 0; k < scans.Count; start += scans[k++])
        {
            for (int m = 0; m < all.Rows; m++)
            {
                all[m].Slice(start, scans[k]).CopyTo(profiles[k][m]);
            }
        }

        return profiles;
    }

    /// <summary>F D_k, or its transpose.</summary>
    private void SetWeights(int k, bool transposed, double least)
    {
        for (int m = 0; m < weights.Rows; m++)
        {
            for (int n = 0; n < weights.Rows; n++)
            {
                weights[transposed ? m : n, transposed ? n : m] = Shapes[n, m] * Math.Max(Amounts[k, m], least);
            }
        }
    }

    /// <summary>With the bases fixed, one component's shape and amounts are a fit of rank 1.</summary>
    private void UpdateComponent(int m)
    {
        Span<double> shape = stackalloc double[Shapes.Rows];
        for (int k = 0; k < scans.Count; k++)
        {
            TensorPrimitives.MultiplyAdd(reduced[k][m], Amounts[k, m] + 1e-30, shape, shape);
        }

        if (Matrix.Normalize(shape) == 0)
        {
            shape[m] = 1;
        }

        for (int n = 0; n < shape.Length; n++)
        {
            Shapes[n, m] = shape[n];
        }

        for (int k = 0; k < scans.Count; k++)
        {
            Amounts[k, m] = Math.Max(TensorPrimitives.Dot<double>(reduced[k][m], shape), 0);
        }
    }
}
