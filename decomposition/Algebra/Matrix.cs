using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Labeling.Decomposition;

/// <summary>
/// A dense row-major matrix that is overwritten in place. The iterations use it because Math.NET allocates in every product
/// and does not vectorise; work that is done once goes to Math.NET.
/// </summary>
internal sealed class Matrix(int rows, int columns)
{
    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Values { get; } = new double[checked(rows * columns)];

    public ref double this[int row, int column] => ref Values[row * Columns + column];

    public Span<double> this[int row] => Values.AsSpan(row * Columns, Columns);

    public static Matrix Of(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new Matrix(rows, columns);
        for (int i = 0; i < matrix.Values.Length; i++)
        {
            matrix.Values[i] = entry(i / columns, i % columns);
        }

        return matrix;
    }

    public static Matrix Of(Matrix<double> source) => Of(source.RowCount, source.ColumnCount, source.At);

    public static Matrix Identity(int size) => Of(size, size, (row, column) => row == column ? 1 : 0);

    /// <summary>Scales a vector to unit length, unless it is zero, and returns the length it had.</summary>
    public static double Normalize(Span<double> vector)
    {
        double length = TensorPrimitives.Norm<double>(vector);
        if (length > 0)
        {
            TensorPrimitives.Divide(vector, length, vector);
        }

        return length;
    }

    public Matrix<double> ToMathNet() => Matrix<double>.Build.DenseOfRowMajor(Rows, Columns, Values);

    public Matrix Transposed() => Of(Columns, Rows, (row, column) => this[column, row]);

    public Matrix Clone()
    {
        var copy = new Matrix(Rows, Columns);
        copy.CopyFrom(this);
        return copy;
    }

    public void CopyFrom(Matrix source) => source.Values.AsSpan().CopyTo(Values);

    public void Clear() => Array.Clear(Values);

    public void Scale(double factor) => TensorPrimitives.Multiply(Values, factor, Values);

    public void ScaleRow(int row, double factor) => TensorPrimitives.Multiply(this[row], factor, this[row]);

    public void ScaleColumn(int column, double factor)
    {
        for (int row = 0; row < Rows; row++)
        {
            this[row, column] *= factor;
        }
    }

    public double ColumnLength(int column)
    {
        double sum = 0;
        for (int row = 0; row < Rows; row++)
        {
            sum += this[row, column] * this[row, column];
        }

        return Math.Sqrt(sum);
    }

    public double[] Column(int column) => [.. Enumerable.Range(0, Rows).Select(row => this[row, column])];

    public void AddScaled(Matrix other, double factor) => TensorPrimitives.MultiplyAdd(other.Values, factor, Values, Values);

    public void AddToDiagonal(double value)
    {
        for (int i = 0; i < Rows; i++)
        {
            this[i, i] += value;
        }
    }

    /// <summary>Becomes the element-wise product.</summary>
    public void SetHadamard(Matrix left, Matrix right) => TensorPrimitives.Multiply<double>(left.Values, right.Values, Values);

    /// <summary>The sum of the element-wise product.</summary>
    public double Dot(Matrix other) => TensorPrimitives.Dot<double>(Values, other.Values);

    public double SumOfSquares() => Dot(this);

    public double Trace()
    {
        double sum = 0;
        for (int i = 0; i < Rows; i++)
        {
            sum += this[i, i];
        }

        return sum;
    }
}
