using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Labeling.Decomposition;

/// <summary>
/// The thin singular value decomposition B = Left' diag(Values) Right of a wide matrix, by one-sided Jacobi rotations. It starts
/// from the rotation of the call before, so a matrix that has hardly changed takes a sweep or two. Values are in no order.
/// </summary>
internal sealed class RowSvd(int rows, int columns)
{
    private const int MaxSweeps = 40;

    /// <summary>Rows count as orthogonal when their cosine is below this.</summary>
    private const double Orthogonal = 1e-13;

    /// <summary>A row whose squared length is below this share of the total has no direction of its own.</summary>
    private const double Negligible = 1e-40;

    private readonly Matrix weighted = new(rows, rows);
    private readonly double[] squares = new double[rows];

    public Matrix Left { get; } = Matrix.Identity(rows);

    public double[] Values { get; } = new double[rows];

    /// <summary>Orthonormal rows, also where a singular value is 0.</summary>
    public Matrix Right { get; } = new(rows, columns);

    public void Decompose(Matrix matrix)
    {
        Right.SetProduct(Left, matrix);
        double floor = Math.Max(Negligible * Right.SumOfSquares(), 1e-280);
        int sweeps = 0;
        while (Sweep(floor) && sweeps < MaxSweeps)
        {
            sweeps++;
        }

        for (int m = 0; m < rows; m++)
        {
            Values[m] = squares[m] > floor ? Math.Sqrt(squares[m]) : 0;
            Right.ScaleRow(m, Values[m] > 0 ? 1 / Values[m] : 0);
        }

        for (int m = 0; m < rows; m++)
        {
            if (Values[m] == 0)
            {
                Complete(m);
            }
        }
    }

    /// <summary>Left' diag(weights) Right. With no weights it is the matrix with orthonormal rows that is nearest to B.</summary>
    public void Compose(Matrix result, ReadOnlySpan<double> weights = default)
    {
        for (int m = 0; m < rows; m++)
        {
            for (int n = 0; n < rows; n++)
            {
                weighted[n, m] = Left[m, n] * (weights.IsEmpty ? 1 : weights[m]);
            }
        }

        result.SetProduct(weighted, Right);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(Span<double> first, Span<double> second, double cos, double sin)
    {
        int i = 0;
        for (; i <= first.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> x = new(first[i..]), y = new(second[i..]);
            (cos * x - sin * y).CopyTo(first[i..]);
            (sin * x + cos * y).CopyTo(second[i..]);
        }

        for (; i < first.Length; i++)
        {
            (first[i], second[i]) = (cos * first[i] - sin * second[i], sin * first[i] + cos * second[i]);
        }
    }

    /// <summary>Makes each pair of rows orthogonal in turn, and returns whether any pair needed it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sweep(double floor)
    {
        for (int m = 0; m < rows; m++)
        {
            squares[m] = TensorPrimitives.Dot<double>(Right[m], Right[m]);
        }

        bool rotated = false;
        for (int p = 0; p < rows; p++)
        {
            for (int q = p + 1; q < rows; q++)
            {
                double dot = squares[p] > floor && squares[q] > floor ? TensorPrimitives.Dot<double>(Right[p], Right[q]) : 0;
                if (dot != 0 && Math.Abs(dot) > Orthogonal * Math.Sqrt(squares[p]) * Math.Sqrt(squares[q]))
                {
                    double zeta = (squares[q] - squares[p]) / (2 * dot);
                    double tan = Math.CopySign(1, zeta) / (Math.Abs(zeta) + Math.Sqrt(1 + zeta * zeta)), cos = 1 / Math.Sqrt(1 + tan * tan);
                    Rotate(Right[p], Right[q], cos, cos * tan);
                    Rotate(Left[p], Left[q], cos, cos * tan);
                    squares[p] -= tan * dot;
                    squares[q] += tan * dot;
                    rotated = true;
                }
            }
        }

        return rotated;
    }

    /// <summary>Fills a zero row with the coordinate direction that the other rows cover least, made orthogonal to them.</summary>
    private void Complete(int row)
    {
        int least = 0;
        double leastLength = double.PositiveInfinity;
        for (int j = 0; j < columns; j++)
        {
            double length = Right.ColumnLength(j);
            (least, leastLength) = length < leastLength ? (j, length) : (least, leastLength);
        }

        Right[row, least] = 1;
        for (int m = 0; m < rows; m++)
        {
            if (m != row)
            {
                TensorPrimitives.MultiplyAdd(Right[m], -TensorPrimitives.Dot<double>(Right[m], Right[row]), Right[row], Right[row]);
            }
        }

        Matrix.Normalize(Right[row]);
    }
}
