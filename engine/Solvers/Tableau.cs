using System.Numerics;
using System.Runtime.InteropServices;

namespace Labeling.Engine;

/// <summary>
/// A fit together with the simplex basis that gave it, in condensed form. The variables are the block's n columns (0 to n - 1)
/// and its m residuals (n onwards). Of these, n are held at a bound or, for a residual, at 0; the other m are basic and follow
/// from them linearly. A basic residual has a side, the sign that its cost assumes.
/// </summary>
/// <remarks>Vector instructions only ever work element by element, so results are the same without them.</remarks>
internal sealed class Tableau : Fit
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>How far a variable may lie outside its bounds, or a reduced cost outside its interval.</summary>
    private const double Feasibility = 1e-13;

    /// <summary>Smaller entries are rounding noise and never become pivots.</summary>
    private const double SmallestPivot = 1e-11;

    // One array each, so that a copy is two block moves. Sections are found through the properties below.
    private double[] numbers = [];
    private int[] variables = [];
    private int m, n, stride;

    /// <summary>Whether the basis belongs to the current block.</summary>
    public bool HasBasis { get; set; }

    /// <summary>The dual objective as the pivots have tracked it. It steers the iteration and proves nothing.</summary>
    public double Estimate { get; private set; }

    // For each held variable: its reduced cost, the interval in which that is optimal, and its value.
    private Span<double> Reduced => numbers.AsSpan(0, stride);

    private Span<double> ReducedLow => numbers.AsSpan(stride, stride);

    private Span<double> ReducedHigh => numbers.AsSpan(2 * stride, stride);

    private Span<double> HeldValue => numbers.AsSpan(3 * stride, stride);

    // For each basic variable: its value and bounds.
    private Span<double> BasicValue => numbers.AsSpan(4 * stride, m);

    private Span<double> BasicLow => numbers.AsSpan(4 * stride + m, m);

    private Span<double> BasicHigh => numbers.AsSpan(4 * stride + 2 * m, m);

    /// <summary>Row i holds the change of basic variable i for each unit of each held variable.</summary>
    private Span<double> Matrix => numbers.AsSpan(4 * stride + 3 * m, m * stride);

    private Span<int> Held => variables.AsSpan(0, n);

    private Span<int> Basic => variables.AsSpan(n, m);

    /// <summary>Starts with all quantities at 0 and every residual taken as positive, which is dual feasible for any block.</summary>
    public void Start(Block block)
    {
        Resize(block.RowCount, block.ColumnCount);
        numbers.AsSpan(0, Length).Clear();
        var observed = block.Observed;
        double estimate = 0;
        for (int i = 0; i < observed.Length; i++)
        {
            Basic[i] = n + i;
            BasicValue[i] = -observed[i];
            BasicHigh[i] = Infinity;
            estimate -= observed[i];
        }

        var matrix = Matrix;
        ReadOnlySpan<int> start = block.Start, rows = block.Row;
        var values = block.Value;
        for (int j = 0; j < n; j++)
        {
            double reduced = block.LinearCost[j];
            for (int e = start[j]; e < start[j + 1]; e++)
            {
                matrix[rows[e] * stride + j] = values[e];
                reduced += values[e];
            }

            Held[j] = j;
            Reduced[j] = reduced;
            ReducedHigh[j] = Infinity;
        }

        Estimate = estimate;
    }

    public void CopyFrom(Tableau other)
    {
        Resize(other.m, other.n);
        other.numbers.AsSpan(0, Length).CopyTo(numbers);
        other.variables.AsSpan(0, n + m).CopyTo(variables);
        Estimate = other.Estimate;
    }

    /// <summary>Moves to another box, staying dual feasible: each held column goes to the bound that its reduced cost prefers.</summary>
    public void SetBox(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> ceiling)
    {
        ReadOnlySpan<int> held = Held, basic = Basic;
        Span<double> reduced = Reduced, heldValue = HeldValue, basicValue = BasicValue, reducedLow = ReducedLow;
        for (int k = 0; k < held.Length; k++)
        {
            int j = held[k];
            if (j >= n)
            {
                continue;
            }

            double target = reducedLow[k] == 0 ? lower[j] : double.MinNative(upper[j], ceiling[j]), shift = target - heldValue[k];
            if (shift != 0)
            {
                var matrix = Matrix;
                for (int i = 0; i < basicValue.Length; i++)
                {
                    basicValue[i] += matrix[i * stride + k] * shift;
                }

                heldValue[k] = target;
                Estimate += reduced[k] * shift;
            }
        }

        Span<double> basicLow = BasicLow, basicHigh = BasicHigh;
        for (int i = 0; i < basic.Length; i++)
        {
            if (basic[i] < n)
            {
                basicLow[i] = lower[basic[i]];
                basicHigh[i] = double.MinNative(upper[basic[i]], ceiling[basic[i]]);
            }
        }
    }

    /// <summary>The basic variable furthest outside its bounds, or -1 when the basis is optimal.</summary>
    public int WorstRow()
    {
        ReadOnlySpan<double> value = BasicValue, low = BasicLow, high = BasicHigh;
        int worst = -1;
        double most = Feasibility;
        for (int i = 0; i < value.Length; i++)
        {
            double violation = double.MaxNative(low[i] - value[i], value[i] - high[i]);
            if (violation > most)
            {
                (worst, most) = (i, violation);
            }
        }

        return worst;
    }

    /// <summary>One step of the dual simplex method on a violated row. Returns false if rounding has left no pivot.</summary>
    public bool Step(int p, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> ceiling)
    {
        Span<double> row = Matrix.Slice(p * stride, stride), reduced = Reduced;
        double value = BasicValue[p];
        double sense = value < BasicLow[p] ? 1 : -1, target = sense > 0 ? BasicLow[p] : BasicHigh[p];
        int leaving = Basic[p];
        double longest = LongestStep(row, sense);

        // A residual's price runs from 1 to -1. If it can go all the way, the residual just changes side.
        if (leaving >= n && longest >= 2)
        {
            AddScaled(reduced, row, -2 * sense);
            (BasicLow[p], BasicHigh[p]) = sense > 0 ? (-Infinity, 0.0) : (0.0, Infinity);
            Estimate += 2 * Math.Abs(value);
            return true;
        }

        int q = Entering(row, sense, longest, out double step);
        if (q < 0)
        {
            return false;
        }

        int entering = Held[q];
        double pivot = row[q], shift = (target - value) / pivot, enteringValue = HeldValue[q] + shift;
        Estimate += step * Math.Abs(target - value);
        AddScaled(reduced, row, -sense * step);
        Exchange(p, q, shift);

        Basic[p] = entering;
        BasicValue[p] = enteringValue;
        (BasicLow[p], BasicHigh[p]) = entering < n ? (lower[entering], double.MinNative(upper[entering], ceiling[entering]))
            : sense * pivot > 0 ? (0.0, Infinity) : (-Infinity, 0.0);

        Held[q] = leaving;
        HeldValue[q] = target;
        reduced[q] = leaving < n ? sense * step : sense * (step - 1);
        (ReducedLow[q], ReducedHigh[q]) = leaving >= n ? (-1.0, 1.0) : sense > 0 ? (0.0, Infinity) : (-Infinity, 0.0);
        return true;
    }

    /// <summary>Writes the quantities into <see cref="Fit.Point"/>, forced into the box.</summary>
    public void ReadPoint()
    {
        ReadOnlySpan<int> held = Held, basic = Basic;
        ReadOnlySpan<double> heldValue = HeldValue, value = BasicValue, low = BasicLow, high = BasicHigh;
        double[] point = Point;
        for (int k = 0; k < held.Length; k++)
        {
            if (held[k] < n)
            {
                point[held[k]] = heldValue[k];
            }
        }

        for (int i = 0; i < basic.Length; i++)
        {
            if (basic[i] < n)
            {
                point[basic[i]] = double.MinNative(double.MaxNative(value[i], low[i]), high[i]);
            }
        }
    }

    /// <summary>Writes each row's dual price, forced between -1 and 1.</summary>
    public void ReadPrices(Span<double> prices)
    {
        ReadOnlySpan<int> held = Held, basic = Basic;
        ReadOnlySpan<double> reduced = Reduced, low = BasicLow;
        for (int k = 0; k < held.Length; k++)
        {
            if (held[k] >= n)
            {
                prices[held[k] - n] = double.MinNative(double.MaxNative(-reduced[k], -1), 1);
            }
        }

        for (int i = 0; i < basic.Length; i++)
        {
            if (basic[i] >= n)
            {
                prices[basic[i] - n] = low[i] == 0 ? 1 : -1;
            }
        }
    }

    private int Length => 4 * stride + 3 * m + m * stride;

    private static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source)[..targets.Length];
        for (int v = 0; v < targets.Length; v++)
        {
            targets[v] += sources[v] * factor;
        }
    }

    private void Resize(int rows, int columns)
    {
        (m, n) = (rows, columns);
        stride = (n + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        Buffers.Reserve(ref numbers, Length);
        Buffers.Reserve(ref variables, n + m);
        HasBasis = true;
    }

    /// <summary>The first pass of Harris's ratio test: the longest dual step that keeps every reduced cost within tolerance.</summary>
    private double LongestStep(ReadOnlySpan<double> row, double sense)
    {
        var entries = MemoryMarshal.Cast<double, Vector<double>>(row);
        var reduced = MemoryMarshal.Cast<double, Vector<double>>(Reduced);
        var low = MemoryMarshal.Cast<double, Vector<double>>(ReducedLow);
        var high = MemoryMarshal.Cast<double, Vector<double>>(ReducedHigh);
        Vector<double> infinity = new(Infinity), least = infinity;
        for (int v = 0; v < entries.Length; v++)
        {
            Vector<double> entry = entries[v] * sense, size = Vector.Abs(entry);
            var room = Vector.ConditionalSelect(Vector.GreaterThan(entry, Vector<double>.Zero), reduced[v] - low[v], high[v] - reduced[v]);
            var ratio = (Vector.MaxNative(room, Vector<double>.Zero) + new Vector<double>(Feasibility)) / size;
            least = Vector.MinNative(least, Vector.ConditionalSelect(Vector.GreaterThan(size, new Vector<double>(SmallestPivot)), ratio, infinity));
        }

        double longest = least[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            longest = double.MinNative(longest, least[lane]);
        }

        return longest;
    }

    /// <summary>The second pass: of the variables that block within that step, the one with the largest pivot, then the earliest.</summary>
    private int Entering(ReadOnlySpan<double> row, double sense, double longest, out double step)
    {
        ReadOnlySpan<double> reduced = Reduced, low = ReducedLow, high = ReducedHigh;
        ReadOnlySpan<int> held = Held;
        int q = -1;
        double largest = SmallestPivot, roomAtQ = 0;
        for (int k = 0; k < held.Length; k++)
        {
            double size = Math.Abs(row[k]);
            if (size < largest)
            {
                continue;
            }

            double room = row[k] * sense > 0 ? reduced[k] - low[k] : high[k] - reduced[k];
            if (room <= longest * size && room < Infinity && (size > largest || q < 0 || held[k] < held[q]))
            {
                (q, largest, roomAtQ) = (k, size, room);
            }
        }

        step = double.MaxNative(roomAtQ, 0) / largest;
        return q;
    }

    /// <summary>Swaps basic variable p with held variable q, which moves by <paramref name="shift"/>.</summary>
    private void Exchange(int p, int q, double shift)
    {
        Span<double> matrix = Matrix, value = BasicValue, pivotRow = matrix.Slice(p * stride, stride);
        double inverse = 1 / pivotRow[q];
        foreach (ref var part in MemoryMarshal.Cast<double, Vector<double>>(pivotRow))
        {
            part *= -inverse;
        }

        pivotRow[q] = inverse;
        for (int i = 0; i < value.Length; i++)
        {
            double factor = matrix[i * stride + q];
            if (factor != 0 && i != p)
            {
                var row = matrix.Slice(i * stride, stride);
                AddScaled(row, pivotRow, factor);
                row[q] = factor * inverse;
                value[i] += factor * shift;
            }
        }
    }
}
