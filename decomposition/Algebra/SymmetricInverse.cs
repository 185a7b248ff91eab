namespace Labeling.Decomposition;

/// <summary>Inverts small positive semi-definite matrices in place, by the sweep operator (Goodnight, 1979).</summary>
internal static class SymmetricInverse
{
    /// <summary>A pivot this far below its diagonal entry is rounding noise: the row depends on earlier ones.</summary>
    private const double Dependent = 1e-14;

    /// <summary>
    /// Replaces the matrix by its inverse and returns the logarithm of the determinant it had. A dependent row and its column
    /// become zero, which gives a generalised inverse: it still solves normal equations exactly.
    /// </summary>
    public static double Invert(this Matrix matrix)
    {
        int size = matrix.Rows;
        Span<double> diagonal = stackalloc double[size];
        for (int i = 0; i < size; i++)
        {
            diagonal[i] = matrix[i, i];
        }

        double logDeterminant = 0;
        for (int k = 0; k < size; k++)
        {
            var pivotRow = matrix[k];
            double pivot = pivotRow[k];
            if (!(pivot > Dependent * diagonal[k] && pivot > 1e-200))
            {
                pivotRow.Clear();
                matrix.ScaleColumn(k, 0);
                continue;
            }

            logDeterminant += Math.Log(pivot);
            pivotRow[k] = 1;
            matrix.ScaleRow(k, 1 / pivot);
            for (int i = 0; i < size; i++)
            {
                if (i != k)
                {
                    var row = matrix[i];
                    double factor = row[k];
                    row[k] = 0;
                    for (int j = 0; j < row.Length; j++)
                    {
                        row[j] -= factor * pivotRow[j];
                    }
                }
            }
        }

        return logDeterminant;
    }
}
