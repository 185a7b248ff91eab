using System.Numerics.Tensors;
using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>
/// The leading eigenvectors of X'X by randomised subspace iteration (Halko, Martinsson and Tropp, 2011). It needs only a few
/// products with X, never the channels-by-channels matrix itself.
/// </summary>
internal static class LeadingEigenvectors
{
    /// <summary>Returns orthonormal rows that span nearly the leading subspace, largest eigenvalue first.</summary>
    /// <param name="count">How many rows; at most <paramref name="size"/>.</param>
    /// <param name="size">The number of columns of X.</param>
    /// <param name="passes">How often X'X is applied.</param>
    /// <param name="timesGram">Maps rows Q to Q X'X.</param>
    public static Matrix Find(int count, int size, int passes, Func<Matrix, Matrix> timesGram)
    {
        // The seed is fixed because any start serves: the answer belongs to the data.
        var random = new SeededRandom(0);
        var basis = Matrix.Of(count, size, (_, _) => random.NextDouble(-1, 1));
        var svd = new RowSvd(count, size);
        for (int pass = 0; pass < passes; pass++)
        {
            var image = timesGram(basis);
            double largest = TensorPrimitives.MaxMagnitude<double>(image.Values);
            image.Scale(largest == 0 ? 1 : 1 / Math.Abs(largest));
            svd.Decompose(image);
            int[] order = [.. Enumerable.Range(0, count).OrderByDescending(m => svd.Values[m])];
            for (int m = 0; m < count; m++)
            {
                svd.Right[order[m]].CopyTo(basis[m]);
            }
        }

        return basis;
    }
}
