using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Labeling.Decomposition;

/// <summary>
/// Matrix products, vectorised along rows and taking four rows at a time so that each load is used more than once. Shapes are
/// checked on entry, which is what lets the loops read without bounds checks. The result must not be an operand.
/// </summary>
internal static class Products
{
    /// <summary>result = left right.</summary>
    public static void SetProduct(this Matrix result, Matrix left, Matrix right)
    {
        result.Clear();
        result.AddProduct(left, right);
    }

    /// <summary>result += left right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(this Matrix result, Matrix left, Matrix right)
    {
        Require(left.Columns == right.Rows && result.Rows == left.Rows && result.Columns == right.Columns);
        int length = right.Columns, last = right.Rows - 1;
        for (int j = 0; j <= last; j += 4)
        {
            // Past the last row, that row is read again with a weight of 0.
            ref double b0 = ref Start(right, j), b1 = ref Start(right, Math.Min(j + 1, last));
            ref double b2 = ref Start(right, Math.Min(j + 2, last)), b3 = ref Start(right, Math.Min(j + 3, last));
            for (int row = 0; row < left.Rows; row++)
            {
                var weights = left[row][j..];
                double w0 = weights[0], w1 = weights.Length > 1 ? weights[1] : 0, w2 = weights.Length > 2 ? weights[2] : 0, w3 = weights.Length > 3 ? weights[3] : 0;
                Vector<double> v0 = new(w0), v1 = new(w1), v2 = new(w2), v3 = new(w3);
                ref double target = ref Start(result, row);
                int i = 0;
                for (; i <= length - Vector<double>.Count; i += Vector<double>.Count)
                {
                    var sum = Vector.MultiplyAddEstimate(v0, Load(ref b0, i), Load(ref target, i));
                    sum = Vector.MultiplyAddEstimate(v1, Load(ref b1, i), sum);
                    sum = Vector.MultiplyAddEstimate(v2, Load(ref b2, i), sum);
                    Vector.MultiplyAddEstimate(v3, Load(ref b3, i), sum).StoreUnsafe(ref target, (nuint)i);
                }

                for (; i < length; i++)
                {
                    Unsafe.Add(ref target, i) += w0 * Unsafe.Add(ref b0, i) + w1 * Unsafe.Add(ref b1, i) + w2 * Unsafe.Add(ref b2, i) + w3 * Unsafe.Add(ref b3, i);
                }
            }
        }
    }

    /// <summary>result = left right': the dot product of every row of one with every row of the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SetRowDots(this Matrix result, Matrix left, Matrix right)
    {
        Require(left.Columns == right.Columns && result.Rows == left.Rows && result.Columns == right.Rows);
        int length = right.Columns, last = right.Rows - 1;
        for (int j = 0; j <= last; j += 4)
        {
            // Past the last row, that row is computed again and stored in its own place.
            int j1 = Math.Min(j + 1, last), j2 = Math.Min(j + 2, last), j3 = Math.Min(j + 3, last);
            ref double b0 = ref Start(right, j), b1 = ref Start(right, j1), b2 = ref Start(right, j2), b3 = ref Start(right, j3);
            for (int row = 0; row < left.Rows; row++)
            {
                ref double a = ref Start(left, row);
                Vector<double> v0 = default, v1 = default, v2 = default, v3 = default;
                int i = 0;
                for (; i <= length - Vector<double>.Count; i += Vector<double>.Count)
                {
                    var values = Load(ref a, i);
                    v0 = Vector.MultiplyAddEstimate(values, Load(ref b0, i), v0);
                    v1 = Vector.MultiplyAddEstimate(values, Load(ref b1, i), v1);
                    v2 = Vector.MultiplyAddEstimate(values, Load(ref b2, i), v2);
                    v3 = Vector.MultiplyAddEstimate(values, Load(ref b3, i), v3);
                }

                double s0 = Vector.Sum(v0), s1 = Vector.Sum(v1), s2 = Vector.Sum(v2), s3 = Vector.Sum(v3);
                for (; i < length; i++)
                {
                    double value = Unsafe.Add(ref a, i);
                    s0 += value * Unsafe.Add(ref b0, i);
                    s1 += value * Unsafe.Add(ref b1, i);
                    s2 += value * Unsafe.Add(ref b2, i);
                    s3 += value * Unsafe.Add(ref b3, i);
                }

                var target = result[row];
                (target[j], target[j1], target[j2], target[j3]) = (s0, s1, s2, s3);
            }
        }
    }

    /// <summary>result = left' right, for small matrices: it is not vectorised.</summary>
    public static void SetColumnDots(this Matrix result, Matrix left, Matrix right)
    {
        Require(left.Rows == right.Rows && result.Rows == left.Columns && result.Columns == right.Columns);
        result.Clear();
        for (int k = 0; k < left.Rows; k++)
        {
            var source = right[k];
            for (int row = 0; row < result.Rows; row++)
            {
                var target = result[row];
                double weight = left[k, row];
                for (int column = 0; column < target.Length; column++)
                {
                    target[column] += weight * source[column];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Start(Matrix matrix, int row) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(matrix.Values), row * matrix.Columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ref double start, int offset) => Vector.LoadUnsafe(ref start, (nuint)offset);

    private static void Require(bool shapesAgree)
    {
        if (!shapesAgree)
        {
            throw new InvalidOperationException("The shapes of a matrix product do not agree.");
        }
    }
}
