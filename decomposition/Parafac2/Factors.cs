using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>
/// The factors of X_k = A D_k F' P_k' with D_k = diag(row k of C), and the steps that all three fits share. Matrices with a long
/// side are stored transposed, a row for each component, so that loops run along memory.
/// </summary>
internal sealed class Factors
{
    private readonly SampleSet data;
    private readonly Matrix[] work;
    private readonly Matrix weights;

    public Factors(SampleSet data, int rank)
    {
        (this.data, Rank) = (data, rank);
        A = new Matrix(rank, data.Channels);
        F = Matrix.Identity(rank);
        C = Matrix.Of(data.Count, rank, (_, _) => 1);
        (P, Z, work) = (data.NewByScan(rank), data.NewByScan(rank), data.NewByScan(rank));
        N = [.. data.Slices.Select(_ => new Matrix(rank, rank))];
        Svd = [.. data.Slices.Select(slice => new RowSvd(rank, slice.Rows))];
        weights = new Matrix(rank, rank);
    }

    public int Rank { get; }

    /// <summary>The spectra, transposed.</summary>
    public Matrix A { get; }

    /// <summary>The elution profiles in the samples' own bases, a column for each component.</summary>
    public Matrix F { get; }

    /// <summary>The amounts, a row for each sample.</summary>
    public Matrix C { get; }

    /// <summary>The bases, transposed.</summary>
    public Matrix[] P { get; }

    /// <summary>A' X_k. With it, everything but A is updated without touching the data.</summary>
    public Matrix[] Z { get; }

    /// <summary>P_k' X_k' A.</summary>
    public Matrix[] N { get; }

    /// <summary>The decomposition of F D_k A' X_k, from which P_k is made.</summary>
    public RowSvd[] Svd { get; }

    /// <summary>Recomputes <see cref="Z"/> after A has changed.</summary>
    public void Project()
    {
        for (int k = 0; k < data.Count; k++)
        {
            Z[k].SetRowDots(A, data.Slices[k]);
        }
    }

    /// <summary>Recomputes <see cref="N"/> after P or Z has changed.</summary>
    public void Reduce()
    {
        for (int k = 0; k < data.Count; k++)
        {
            N[k].SetRowDots(P[k], Z[k]);
        }
    }

    public RowSvd DecomposeTarget(int k)
    {
        for (int m = 0; m < Rank; m++)
        {
            for (int n = 0; n < Rank; n++)
            {
                weights[m, n] = F[m, n] * C[k, n];
            }
        }

        work[k].SetProduct(weights, Z[k]);
        Svd[k].Decompose(work[k]);
        return Svd[k];
    }

    /// <summary>scale (P_k F D_k)': the elution profiles of a sample times their amounts. The next call may overwrite it.</summary>
    public Matrix Profiles(int k, double scale = 1)
    {
        for (int m = 0; m < Rank; m++)
        {
            for (int n = 0; n < Rank; n++)
            {
                weights[m, n] = scale * C[k, m] * F[n, m];
            }
        }

        work[k].SetProduct(weights, P[k]);
        return work[k];
    }

    /// <summary>The right-hand side for A, the sum of w_k X_k P_k F D_k, transposed. No weights mean 1.</summary>
    public void SpectraTarget(Matrix result, ReadOnlySpan<double> sampleWeights = default)
    {
        result.Clear();
        for (int k = 0; k < data.Count; k++)
        {
            result.AddProduct(Profiles(k, sampleWeights.IsEmpty ? 1 : sampleWeights[k]), data.Slices[k]);
        }
    }

    /// <summary>The right-hand side for F, the sum of w_k N_k D_k.</summary>
    public void ShapesTarget(Matrix result, ReadOnlySpan<double> sampleWeights = default)
    {
        result.Clear();
        for (int k = 0; k < data.Count; k++)
        {
            double weight = sampleWeights.IsEmpty ? 1 : sampleWeights[k];
            for (int m = 0; m < Rank; m++)
            {
                for (int n = 0; n < Rank; n++)
                {
                    result[m, n] += weight * N[k][m, n] * C[k, n];
                }
            }
        }
    }

    /// <summary>The right-hand sides for C: row k is the diagonal of F' N_k.</summary>
    public void AmountsTarget(Matrix result)
    {
        result.Clear();
        for (int k = 0; k < data.Count; k++)
        {
            for (int m = 0; m < Rank; m++)
            {
                for (int n = 0; n < Rank; n++)
                {
                    result[k, n] += N[k][m, n] * F[m, n];
                }
            }
        }
    }

    /// <summary>Gives the columns of A and F these lengths and moves their scale to C. The model stays the same.</summary>
    public void Rescale(double spectrumLength, double shapeLength)
    {
        for (int m = 0; m < Rank; m++)
        {
            double a = TensorPrimitives.Norm<double>(A[m]) / spectrumLength, f = F.ColumnLength(m) / shapeLength;
            if (a > 1e-100 && f > 1e-100)
            {
                A.ScaleRow(m, 1 / a);
                F.ScaleColumn(m, 1 / f);
                C.ScaleColumn(m, a * f);
                for (int k = 0; k < data.Count; k++)
                {
                    Z[k].ScaleRow(m, 1 / a);
                    N[k].ScaleColumn(m, 1 / a);
                }
            }
        }
    }
}
