namespace Labeling.Engine;

/// <summary>
/// Counts the singular values of a sparse matrix A above a tolerance t without computing any. By Sylvester's law of inertia,
/// they are as many as the positive pivots of the LDL' factorisation of AA' - t²I. Signatures are narrow, so that matrix is
/// banded and stays so.
/// </summary>
internal static class SingularValueCount
{
    public static int Above(double tolerance, OverlapComponent component, CancellationToken cancellation)
    {
        // A'A has the same positive eigenvalues as AA', and is the smaller for a few spectra with many channels.
        bool wide = component.RowCount > component.Columns.Length;
        var vectors = wide ? Rows(component) : component.Columns;
        double[][] lower = LowerGram(vectors, wide ? component.Columns.Length : component.RowCount, cancellation);
        double[] pivots = new double[lower.Length];
        for (int i = 0; i < lower.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            pivots[i] = Eliminate(lower, pivots, i) - tolerance * tolerance;

            // A pivot of exactly 0 means a singular value of exactly t, which is not above it.
            pivots[i] = pivots[i] == 0 ? -1e-9 * tolerance * tolerance : pivots[i];
        }

        return pivots.Count(pivot => pivot > 0);
    }

    /// <summary>Turns row i into its row of L, and gives what is left of its diagonal.</summary>
    private static double Eliminate(double[][] lower, double[] pivots, int i)
    {
        double[] row = lower[i];
        int first = i + 1 - row.Length;
        for (int j = first; j < i; j++)
        {
            int shared = Math.Min(j - first, lower[j].Length - 1);
            row[j - first] -= VectorLoops.Dot(row.AsSpan(j - first - shared, shared), lower[j].AsSpan(lower[j].Length - 1 - shared, shared));
        }

        double diagonal = row[^1];
        for (int j = first; j < i; j++)
        {
            double factor = row[j - first] / pivots[j];
            diagonal -= factor * row[j - first];
            row[j - first] = factor;
        }

        return diagonal;
    }

    /// <summary>The sum of the vectors' outer products. Each row runs from its first entry that is not 0 to the diagonal.</summary>
    private static double[][] LowerGram(SparsePattern[] vectors, int size, CancellationToken cancellation)
    {
        int[] first = [.. Enumerable.Range(0, size)];
        foreach (var vector in vectors)
        {
            foreach (int i in vector.Indices)
            {
                first[i] = Math.Min(first[i], vector.Indices[0]);
            }
        }

        double[][] lower = [.. first.Select((start, i) => new double[i - start + 1])];
        foreach (var vector in vectors)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] dense = vector.ToDense();
            int start = vector.Indices[0];
            foreach (int i in vector.Indices)
            {
                VectorLoops.AddMultiple(dense[i - start], dense.AsSpan(0, i - start + 1), lower[i].AsSpan(start - first[i]));
            }
        }

        return lower;
    }

    /// <summary>The rows of the matrix, with the columns put in order of their first row to keep A'A banded.</summary>
    private static SparsePattern[] Rows(OverlapComponent component) =>
    [
        .. component.Columns.OrderBy(column => column.Indices[0])
            .SelectMany((column, place) => column.Indices.Select((row, k) => (Row: row, Place: place, Value: column.Values[k])))
            .GroupBy(entry => entry.Row)
            .Select(row => new SparsePattern([.. row.Select(entry => entry.Place)], [.. row.Select(entry => entry.Value)])),
    ];
}
