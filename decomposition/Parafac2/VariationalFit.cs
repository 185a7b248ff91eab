using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>
/// Mean-field variational Bayes for probabilistic PARAFAC2, started from a direct fit, whose factors become the posterior means.
/// The rows of A and F have standard normal priors, and column m of C has precision alpha_m, which grows without bound for a
/// surplus component. Each update maximises the ELBO over one factor. Names with G are second moments, those with S covariances.
/// </summary>
internal sealed class VariationalFit
{
    private readonly SampleSet data;
    private readonly Factors x;
    private readonly bool vonMisesFisher;
    private readonly int rank;
    private readonly Matrix gA, sA, h, scratch, scratch2, shapesTarget, amountsTarget, spectraTarget;
    private readonly Matrix[] gC, gP, gF, sF;
    private readonly double[] alpha, residuals, z, shrinkage, vector;

    public VariationalFit(SampleSet data, DirectFit start, Parafac2Options options)
    {
        (this.data, x, rank) = (data, start.Factors, start.Factors.Rank);
        vonMisesFisher = options.Model != Parafac2Model.ConstrainedMatrixNormal;
        Noise = new NoisePrecision(data, options.Noise, start.SquaredError);
        (gA, sA, h, scratch, scratch2, shapesTarget) = (Square(), Square(), Square(), Square(), Square(), Square());
        (amountsTarget, spectraTarget) = (new(data.Count, rank), new(rank, data.Channels));
        (gC, gF, sF) = (Squares(data.Count), Squares(data.Count), Squares(rank));
        gP = [.. data.Slices.Select(_ => Matrix.Identity(rank))];
        (alpha, residuals, z, shrinkage, vector) = (new double[rank], new double[data.Count], new double[rank], new double[rank], new double[rank]);

        // These are the lengths that the priors expect.
        x.Rescale(Math.Sqrt(data.Channels), Math.Sqrt(rank));
        gA.SetRowDots(x.A, x.A);
        for (int k = 0; k < data.Count; k++)
        {
            AddOuterProduct(gC[k], x.C[k]);
        }

        UpdateRelevance();

        Matrix Square() => new(rank, rank);
        Matrix[] Squares(int count) => [.. Enumerable.Range(0, count).Select(_ => Square())];
    }

    public NoisePrecision Noise { get; }

    /// <summary>The evidence lower bound after the last sweep.</summary>
    public double Elbo { get; private set; } = double.NegativeInfinity;

    private double[] Tau => Noise.Means;

    /// <summary>One sweep. Returns the share by which the ELBO changed.</summary>
    public double Step()
    {
        double before = Elbo;
        double divergence = UpdateBases() + UpdateShapes() + UpdateAmounts() + UpdateSpectra() + UpdateRelevance();
        x.AmountsTarget(amountsTarget);
        for (int k = 0; k < data.Count; k++)
        {
            h.SetHadamard(gC[k], gA);
            residuals[k] = data.Squares[k] - 2 * TensorPrimitives.Dot<double>(amountsTarget[k], x.C[k]) + h.Dot(gF[k]);
        }

        Elbo = Noise.Update(residuals) - divergence;
        return Math.Abs((Elbo - before) / Elbo);
    }

    private static void AddOuterProduct(Matrix target, ReadOnlySpan<double> values)
    {
        for (int m = 0; m < values.Length; m++)
        {
            TensorPrimitives.MultiplyAdd(values, values[m], target[m], target[m]);
        }
    }

    /// <summary>Like the other updates, it returns its factor's divergence from the prior.</summary>
    private double UpdateBases()
    {
        double divergence = 0;
        for (int k = 0; k < data.Count; k++)
        {
            var svd = x.DecomposeTarget(k);
            int scans = data.Slices[k].Rows;
            if (vonMisesFisher)
            {
                TensorPrimitives.Multiply(svd.Values, Tau[k], z);
                divergence -= StiefelNormalizer.Evaluate(scans, z, shrinkage);
                divergence += TensorPrimitives.Dot<double>(z, shrinkage);
                svd.Compose(x.P[k], shrinkage);
            }
            else
            {
                svd.Compose(x.P[k]);
                divergence += UpdateBasisCovariance(k, scans);
            }
        }

        x.Reduce();
        return divergence;
    }

    private double UpdateBasisCovariance(int k, int scans)
    {
        var sP = gP[k];
        h.SetHadamard(gC[k], gA);
        scratch.SetProduct(x.F, h);
        sP.SetRowDots(scratch, x.F);
        for (int m = 0; m < rank; m++)
        {
            sP[m, m] += h.Dot(sF[m]);
        }

        sP.Scale(Tau[k]);
        sP.AddToDiagonal(1);
        double divergence = (rank + scans * (sP.Invert() + sP.Trace() - rank)) / 2;
        gP[k].Scale(scans);
        gP[k].AddToDiagonal(1);
        return divergence;
    }

    private double UpdateShapes()
    {
        double divergence = 0;
        x.ShapesTarget(shapesTarget, Tau);
        for (int m = 0; m < rank; m++)
        {
            var target = shapesTarget[m];
            for (int n = 0; n < rank && !vonMisesFisher; n++)
            {
                if (n != m)
                {
                    Coupling(m, n, scratch);
                    Multiply(scratch, x.F[n], vector);
                    TensorPrimitives.Subtract<double>(target, vector, target);
                }
            }

            Coupling(m, m, sF[m]);
            sF[m].AddToDiagonal(1);
            divergence += (sF[m].Invert() + sF[m].Trace() - rank) / 2;
            Multiply(sF[m], target, x.F[m]);
        }

        for (int k = 0; k < data.Count; k++)
        {
            scratch2.SetProduct(gP[k], x.F);
            gF[k].SetColumnDots(x.F, scratch2);
            for (int m = 0; m < rank; m++)
            {
                gF[k].AddScaled(sF[m], gP[k][m, m]);
            }
        }

        return divergence + x.F.SumOfSquares() / 2;
    }

    /// <summary>How rows m and n of F interact: the sum of tau_k GP_k(m,n) GC_k o GA.</summary>
    private void Coupling(int m, int n, Matrix result)
    {
        result.Clear();
        for (int k = 0; k < data.Count; k++)
        {
            result.AddScaled(gC[k], Tau[k] * gP[k][m, n]);
        }

        result.SetHadamard(result, gA);
    }

    /// <summary>Returns only the entropy part of the divergence; the part with alpha is <see cref="UpdateRelevance"/>'s.</summary>
    private double UpdateAmounts()
    {
        double divergence = 0;
        x.AmountsTarget(amountsTarget);
        for (int k = 0; k < data.Count; k++)
        {
            var sC = gC[k];
            sC.SetHadamard(gA, gF[k]);
            sC.Scale(Tau[k]);
            for (int m = 0; m < rank; m++)
            {
                sC[m, m] += alpha[m];
            }

            divergence += sC.Invert() / 2;
            amountsTarget.ScaleRow(k, Tau[k]);
            Multiply(sC, amountsTarget[k], x.C[k]);
            AddOuterProduct(gC[k], x.C[k]);
        }

        return divergence;
    }

    private double UpdateSpectra()
    {
        sA.Clear();
        for (int k = 0; k < data.Count; k++)
        {
            scratch.SetHadamard(gC[k], gF[k]);
            sA.AddScaled(scratch, Tau[k]);
        }

        sA.AddToDiagonal(1);
        double logPrecision = sA.Invert();
        x.SpectraTarget(spectraTarget, Tau);
        x.A.SetProduct(sA, spectraTarget);
        gA.SetRowDots(x.A, x.A);
        gA.AddScaled(sA, data.Channels);
        x.Project();
        x.Reduce();
        return (gA.Trace() + data.Channels * (logPrecision - rank)) / 2;
    }

    private double UpdateRelevance()
    {
        double divergence = 0;
        for (int m = 0; m < rank; m++)
        {
            double sum = 0;
            foreach (var moment in gC)
            {
                sum += moment[m, m];
            }

            alpha[m] = data.Count / Math.Max(sum, 1e-100);
            divergence += (alpha[m] * sum - data.Count * (1 + Math.Log(alpha[m]))) / 2;
        }

        return divergence;
    }

    private void Multiply(Matrix matrix, ReadOnlySpan<double> values, Span<double> result)
    {
        for (int m = 0; m < rank; m++)
        {
            result[m] = TensorPrimitives.Dot<double>(matrix[m], values);
        }
    }
}
