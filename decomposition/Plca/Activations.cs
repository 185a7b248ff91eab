using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Labeling.Decomposition;

/// <summary>The update of P(k|t), the share of component k in scan t (eq. 6 of the paper).</summary>
internal static class Activations
{
    /// <summary>The least share. A share of exactly 0 could never grow, and a much smaller one would make products subnormal and slow.</summary>
    public const double Floor = 1e-30;

    /// <summary>An intensity below this share of the total is only what <see cref="Floor"/> left, and is reported as 0.</summary>
    public const double Trace = 1e-24;

    /// <summary>Rows are taken in blocks that stay in the first-level cache through the several passes over them.</summary>
    private const int BlockLength = 1024;

    /// <summary>Sets the shares from the intensity that each component got. Columns from <paramref name="count"/> on are padding and become 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Update(Matrix shares, Matrix intensities, int count, ActivationRule rule, double sparsity)
    {
        int width = shares.Columns, blockRows = Math.Max(BlockLength / width, 1);
        for (int first = 0; first < shares.Rows; first += blockRows)
        {
            int end = Math.Min(first + blockRows, shares.Rows);
            for (int t = first; t < end; t++)
            {
                // Dividing by the total changes nothing but the range of the powers.
                Span<double> source = intensities[t], target = shares[t];
                double scale = 1 / (Sum(source) + 1e-300);
                for (int k = 0; k < target.Length; k++)
                {
                    target[k] = source[k] * scale + Floor;
                }
            }

            Raise(shares.Values.AsSpan(first * width, (end - first) * width), sparsity);
            for (int t = first; t < end; t++)
            {
                Normalize(shares[t], count, rule);
            }
        }
    }

    /// <summary>Raises positive numbers to a power.</summary>
    public static void Raise(Span<double> values, double exponent)
    {
        if (exponent != 1)
        {
            TensorPrimitives.Log<double>(values, values);
            TensorPrimitives.Multiply(values, exponent, values);
            TensorPrimitives.Exp<double>(values, values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Normalize(Span<double> row, int count, ActivationRule rule)
    {
        // With g = row / sum, the background rule is a = (1, g2, g3, ...) / (1 + g2 + g3 + ...).
        double others = Sum(row[1..count]);
        row[0] += rule == ActivationRule.Background ? others : 0;
        double scale = 1 / (row[0] + others);
        for (int k = 0; k < row.Length; k++)
        {
            row[k] *= k < count ? scale : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }
}
