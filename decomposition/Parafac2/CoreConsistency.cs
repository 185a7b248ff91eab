namespace Labeling.Decomposition;

/// <summary>The core consistency diagnostic of Bro and Kiers (2003), on the samples projected onto their bases.</summary>
internal static class CoreConsistency
{
    /// <summary>In percent: near 100 where the components do not interact. Null with more components than samples, where it is not defined.</summary>
    public static double? Of(Factors factors)
    {
        int rank = factors.Rank, samples = factors.C.Rows;
        if (rank > samples)
        {
            return null;
        }

        // The value depends on how scale is spread over the three factors; each component gets columns of equal length.
        var (a, f, c) = (factors.A.Transposed().ToMathNet(), factors.F.ToMathNet(), factors.C.ToMathNet());
        var (lengthsA, lengthsF, lengthsC) = (a.ColumnNorms(2), f.ColumnNorms(2), c.ColumnNorms(2));
        double[] common = [.. Enumerable.Range(0, rank).Select(m => Math.Cbrt(lengthsA[m] * lengthsF[m] * lengthsC[m]))];
        if (common.Min() <= 1e-30)
        {
            return null;
        }

        // pinv(A) X_k P_k is (A'A)^-1 N_k', so the data need no visit.
        var (inverseA, inverseF, inverseC) = (a.TransposeThisAndMultiply(a).PseudoInverse(), f.PseudoInverse(), c.TransposeThisAndMultiply(c).PseudoInverse().TransposeAndMultiply(c));
        var slices = factors.N.Select(n => inverseA.TransposeAndMultiply(inverseF * n.ToMathNet())).ToList();
        double squares = 0;
        for (int r = 0; r < rank; r++)
        {
            foreach (var (p, q, value) in slices.Select((slice, k) => slice * inverseC[r, k]).Aggregate((sum, slice) => sum + slice).EnumerateIndexed())
            {
                double core = value * lengthsA[p] / common[p] * lengthsF[q] / common[q] * lengthsC[r] / common[r];
                squares += Math.Pow(core - (p == q && q == r ? 1 : 0), 2);
            }
        }

        return double.IsFinite(squares) ? 100 * (1 - squares / rank) : null;
    }
}
