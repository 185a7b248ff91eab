using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Labeling.Decomposition;

/// <summary>
/// The non-zero entries of a matrix, row after row. Its products take a dense factor with one row for each of its columns,
/// padded to whole vectors (see <see cref="Padded"/>), so that the work on one entry is a few vector operations.
/// </summary>
internal sealed class SparseRows(int[] starts, int[] columns, double[] values, int columnCount)
{
    public int Rows => starts.Length - 1;

    public int Columns => columnCount;

    public ReadOnlySpan<double> AllValues => values;

    /// <summary>The least whole number of vectors that holds this many numbers, counted in numbers.</summary>
    public static int Padded(int count) => (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>result(i) = weights . factor(columns(i)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dots(ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, Matrix factor, Span<double> result)
    {
        var rows = MemoryMarshal.Cast<double, Vector<double>>(factor.Values.AsSpan());
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(weights);
        for (int i = 0; i < columns.Length; i++)
        {
            int start = columns[i] * vectors.Length;
            var sum = vectors[0] * rows[start];
            for (int v = 1; v < vectors.Length; v++)
            {
                sum = Vector.MultiplyAddEstimate(vectors[v], rows[start + v], sum);
            }

            result[i] = Vector.Sum(sum);
        }
    }

    /// <summary>result = sum over i of values(i) factor(columns(i)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, Matrix factor, Span<double> result)
    {
        var rows = MemoryMarshal.Cast<double, Vector<double>>(factor.Values.AsSpan());
        var sums = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (int v = 0; v < sums.Length; v++)
        {
            var sum = Vector<double>.Zero;
            for (int i = 0; i < columns.Length; i++)
            {
                sum = Vector.MultiplyAddEstimate(new Vector<double>(values[i]), rows[columns[i] * sums.Length + v], sum);
            }

            sums[v] = sum;
        }
    }

    /// <summary>factor(columns(i)) += values(i) weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, ReadOnlySpan<double> weights, Matrix factor)
    {
        var rows = MemoryMarshal.Cast<double, Vector<double>>(factor.Values.AsSpan());
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(weights);
        for (int v = 0; v < vectors.Length; v++)
        {
            var weight = vectors[v];
            for (int i = 0; i < columns.Length; i++)
            {
                ref var target = ref rows[columns[i] * vectors.Length + v];
                target = Vector.MultiplyAddEstimate(new Vector<double>(values[i]), weight, target);
            }
        }
    }

    public ReadOnlySpan<int> ColumnsOf(int row) => columns.AsSpan(starts[row], starts[row + 1] - starts[row]);

    public ReadOnlySpan<double> ValuesOf(int row) => values.AsSpan(starts[row], starts[row + 1] - starts[row]);

    /// <summary>The same matrix with its negative entries set to 0.</summary>
    public SparseRows Clipped()
    {
        var builder = new Builder();
        for (int row = 0; row < Rows; row++)
        {
            for (int i = starts[row]; i < starts[row + 1]; i++)
            {
                builder.Add(columns[i], Math.Max(values[i], 0));
            }

            builder.EndRow();
        }

        return builder.Build(columnCount);
    }

    public Matrix ToDense()
    {
        var dense = new Matrix(Rows, columnCount);
        for (int row = 0; row < Rows; row++)
        {
            for (int i = starts[row]; i < starts[row + 1]; i++)
            {
                dense[row, columns[i]] = values[i];
            }
        }

        return dense;
    }

    /// <summary>Collects entries row by row, leaving out zeros. A column may come once in a row.</summary>
    internal sealed class Builder
    {
        private readonly List<int> starts = [0];
        private readonly List<int> columns = [];
        private readonly List<double> values = [];

        /// <summary>The column of each entry so far, which may be renumbered before <see cref="Build"/>.</summary>
        public Span<int> Columns => CollectionsMarshal.AsSpan(columns);

        public void Add(int column, double value)
        {
            if (value != 0)
            {
                columns.Add(column);
                values.Add(value);
            }
        }

        public void EndRow() => starts.Add(columns.Count);

        public SparseRows Build(int columnCount) => new([.. starts], [.. columns], [.. values], columnCount);
    }
}
