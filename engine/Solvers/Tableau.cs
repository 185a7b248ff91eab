using System.Numerics;
using System.Runtime.CompilerServices;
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

    /// <summary>
    /// An ion's influence fades by orders of magnitude from peak to peak. Leaving out changes below this keeps a pivot
    /// local, and the certificate would show any harm.
    /// </summary>
    private const double Negligible = 1e-16;

    // One array each, so that a copy is two block moves. Sections are found through the properties below.
    private double[] numbers = [];
    private int[] variables = [];
    private int m, n, stride;
    private double reach;

    // The tableau that this is a copy of, in which state, and the rows of the matrix that have changed since.
    private Tableau? origin;
    private long state, originState;
    private bool[] changed = [];

    /// <summary>Whether the basis belongs to the current block.</summary>
    public bool HasBasis { get; set; }

    /// <summary>The dual objective as the pivots have tracked it. It steers the iteration and proves nothing.</summary>
    public double Estimate { get; private set; }

    // For each held variable: its reduced cost, the interval in which that is optimal, and its value.
    private Span<double> Reduced => numbers.AsSpan(0, stride);

    private Span<double> ReducedLow => numbers.AsSpan(stride, stride);

    private Span<double> ReducedHigh => numbers.AsSpan(2 * stride, stride);

    private Span<double> HeldValue => numbers.AsSpan(3 * stride, stride);

    // For each column: the box that the basis stands in.
    private Span<double> Lower => numbers.AsSpan(4 * stride, n);

    private Span<double> Upper => numbers.AsSpan(5 * stride, n);

    // For each basic variable: its value and bounds.
    private Span<double> BasicValue => numbers.AsSpan(6 * stride, m);

    private Span<double> BasicLow => numbers.AsSpan(6 * stride + m, m);

    private Span<double> BasicHigh => numbers.AsSpan(6 * stride + 2 * m, m);

    /// <summary>Row i holds the change of basic variable i for each unit of each held variable.</summary>
    private Span<double> Matrix => numbers.AsSpan(6 * stride + 3 * m, m * stride);

    private Span<int> Held => variables.AsSpan(0, n);

    private Span<int> Basic => variables.AsSpan(n, m);

    private int Length => 6 * stride + 3 * m + m * stride;

    /// <summary>Starts with all quantities at 0 and every residual taken as positive, which is dual feasible for any block.</summary>
    public void Start(Block block)
    {
        Resize(block.RowCount, block.ColumnCount);
        numbers.AsSpan(0, Length).Clear();
        (origin, state) = (null, state + 1);
        Span<double> value = BasicValue, high = BasicHigh, reduced = Reduced, matrix = Matrix;
        var observed = block.Observed;
        double estimate = 0;
        for (int i = 0; i < observed.Length; i++)
        {
            value[i] = -observed[i];
            high[i] = Infinity;
            estimate -= observed[i];
        }

        for (int k = 0; k < n + m; k++)
        {
            variables[k] = k;
        }

        block.LinearCost.CopyTo(reduced);
        block.Cap.CopyTo(Upper);
        ReducedHigh.Fill(Infinity);
        foreach (ref readonly var entry in block.Entries)
        {
            matrix[entry.Row * stride + entry.Column] = entry.Value;
            reduced[entry.Column] += entry.Value;
        }

        (Estimate, reach) = (estimate, block.Reach);

        // A column that lowers the residuals, as leeway above a row does, starts in full use.
        for (int j = block.SignatureCount; j < n; j++)
        {
            if (reduced[j] < 0)
            {
                (ReducedLow[j], ReducedHigh[j]) = (-Infinity, 0);
                Shift(j, BoundsOf(j).High);
            }
        }
    }

    public void CopyFrom(Tableau other)
    {
        Resize(other.m, other.n);
        if (origin == other && originState == other.state && m > 8)
        {
            other.numbers.AsSpan(0, Length - m * stride).CopyTo(numbers);
            var flags = changed.AsSpan(0, m);
            for (int i = flags.IndexOf(true), step; i >= 0; i = (step = flags[(i + 1)..].IndexOf(true)) < 0 ? -1 : i + 1 + step)
            {
                other.Matrix.Slice(i * stride, stride).CopyTo(Matrix[(i * stride)..]);
            }
        }
        else
        {
            other.numbers.AsSpan(0, Length).CopyTo(numbers);
        }

        changed.AsSpan(0, m).Clear();
        (origin, originState, state) = (other, other.state, state + 1);
        other.variables.AsSpan(0, n + m).CopyTo(variables);
        (Estimate, reach) = (other.Estimate, other.reach);
    }

    /// <summary>Moves to another box. A held column stays at the same end of its interval, which keeps the basis dual feasible.</summary>
    public void SetBox(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Span<double> ownLower = Lower, ownUpper = Upper;
        for (int j = 0; j < ownLower.Length; j++)
        {
            if (lower[j] == ownLower[j] && upper[j] == ownUpper[j])
            {
                continue;
            }

            (ownLower[j], ownUpper[j]) = (lower[j], upper[j]);
            int place = PlaceOf(j);
            if (place >= n)
            {
                (BasicLow[place - n], BasicHigh[place - n]) = BoundsOf(j);
            }
            else
            {
                Shift(place, (ReducedLow[place] == 0 ? lower[j] : BoundsOf(j).High) - HeldValue[place]);
            }
        }
    }

    /// <summary>One step of the dual simplex method, on the row furthest outside its bounds.</summary>
    public StepResult Step()
    {
        ReadOnlySpan<double> value = BasicValue, low = BasicLow, high = BasicHigh;
        int worst = -1;
        double most = Tolerance.Feasibility;
        for (int i = 0; i < value.Length; i++)
        {
            double violation = double.MaxNative(low[i] - value[i], value[i] - high[i]);
            if (violation > most)
            {
                (worst, most) = (i, violation);
            }
        }

        return worst < 0 ? StepResult.Done : Leave(worst, value[worst] < low[worst] ? 1 : -1);
    }

    /// <summary>Makes a column held where it is, ready to be pushed up (1) or down (-1). Returns its place, or -1 if rounding forbids it.</summary>
    public int Grip(int column, int direction)
    {
        int place = PlaceOf(column);
        if (place >= n)
        {
            (direction > 0 ? BasicLow : BasicHigh)[place - n] = BasicValue[place - n];
            if (Leave(place - n, direction) == StepResult.Stuck)
            {
                return -1;
            }

            place = PlaceOf(column);
        }

        (ReducedLow[place], ReducedHigh[place]) = (-Infinity, Infinity);
        return place;
    }

    /// <summary>
    /// One step of the parametric method: pushes a gripped column, with all others at their best, until the cost reaches the limit,
    /// the column reaches the end of its box, or a basic variable meets a bound and has to leave.
    /// </summary>
    public StepResult Push(int q, int direction, double limit, double end)
    {
        ReadOnlySpan<double> value = BasicValue, low = BasicLow, high = BasicHigh, matrix = Matrix;
        double slope = direction * Reduced[q];
        double distance = slope > Tolerance.SmallestPivot ? Math.Max(limit - Estimate, 0) / slope : Infinity;
        double toEnd = direction * (end - HeldValue[q]);
        distance = Math.Min(distance, toEnd);

        // A variable may pass its bound by the tolerance, so that one which barely moves does not force a tiny pivot.
        int blocking = -1;
        double farthest = distance, blockingRate = 0;
        for (int i = 0; i < value.Length; i++)
        {
            double rate = direction * matrix[i * stride + q];
            double room = double.MaxNative(rate > 0 ? high[i] - value[i] : value[i] - low[i], 0);
            if (room + Tolerance.Feasibility < farthest * Math.Abs(rate) && Math.Abs(rate) > Tolerance.SmallestPivot)
            {
                (blocking, blockingRate, farthest, distance) = (i, rate, (room + Tolerance.Feasibility) / Math.Abs(rate), room / Math.Abs(rate));
            }
        }

        if (distance == Infinity)
        {
            return StepResult.Stuck;
        }

        Shift(q, direction * distance);
        HeldValue[q] = distance == toEnd ? end : HeldValue[q];
        return blocking < 0 ? StepResult.Done : Leave(blocking, blockingRate < 0 ? 1 : -1);
    }

    /// <summary>Writes the quantities, forced into the box, and each row's dual price, forced between -1 and 1.</summary>
    /// <param name="solution">Takes n quantities and then m prices.</param>
    public void Read(Span<double> solution)
    {
        ReadOnlySpan<int> held = Held, basic = Basic;
        ReadOnlySpan<double> heldValue = HeldValue, reduced = Reduced, value = BasicValue, low = BasicLow, high = BasicHigh;
        for (int k = 0; k < held.Length; k++)
        {
            solution[held[k]] = held[k] < n ? heldValue[k] : double.MinNative(double.MaxNative(-reduced[k], -1), 1);
        }

        for (int i = 0; i < basic.Length; i++)
        {
            solution[basic[i]] = basic[i] < n ? double.MinNative(double.MaxNative(value[i], low[i]), high[i]) : low[i] == 0 ? 1 : -1;
        }
    }

    /// <summary>
    /// Iterative refinement, for the digits that a small pivot has cost: corrects values and reduced costs by the errors that the
    /// block's own data show in the solution last read.
    /// </summary>
    public void Refine(ReadOnlySpan<double> solution, ReadOnlySpan<double> residual, double cost)
    {
        ReadOnlySpan<int> held = Held, basic = Basic;
        Span<double> reduced = Reduced, value = BasicValue;
        for (int k = 0; k < n; k++)
        {
            reduced[k] = held[k] < n ? Slopes[held[k]] : -solution[held[k]];
        }

        for (int i = 0; i < m; i++)
        {
            value[i] = basic[i] < n ? solution[basic[i]] : residual[basic[i] - n];
            AddScaled(reduced, Matrix.Slice(i * stride, stride), basic[i] < n ? Slopes[basic[i]] : 0);
        }

        for (int k = 0; k < n; k++)
        {
            if (held[k] >= n)
            {
                HeldValue[k] = residual[held[k] - n];
                Shift(k, -HeldValue[k]);
            }
        }

        Estimate = cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source)[..targets.Length];
        for (int v = 0; v < targets.Length; v++)
        {
            targets[v] += sources[v] * factor;
        }
    }

    private int PlaceOf(int column) => variables.AsSpan(0, n + m).IndexOf(column);

    private (double Low, double High) BoundsOf(int column) => (Lower[column], double.MinNative(Upper[column], Lower[column] + reach));

    private void Resize(int rows, int columns)
    {
        (m, n) = (rows, columns);
        stride = (n + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        Buffers.Reserve(ref numbers, Length);
        Buffers.Reserve(ref variables, n + 2 * m);
        Buffers.Reserve(ref changed, m);
        HasBasis = true;
    }

    /// <summary>Moves a held variable, and the basic ones with it.</summary>
    private void Shift(int q, double shift)
    {
        if (shift != 0)
        {
            Span<double> value = BasicValue, matrix = Matrix;
            for (int i = 0; i < value.Length; i++)
            {
                value[i] += matrix[i * stride + q] * shift;
            }

            HeldValue[q] += shift;
            Estimate += Reduced[q] * shift;
        }
    }

    /// <summary>Takes a basic variable to its lower bound (sense 1) or upper bound (-1) and holds it there.</summary>
    private StepResult Leave(int p, double sense)
    {
        Span<double> row = Matrix.Slice(p * stride, stride), reduced = Reduced;
        double value = BasicValue[p], target = sense > 0 ? BasicLow[p] : BasicHigh[p];
        int leaving = Basic[p];
        var test = new RatioTest(row, sense, reduced, ReducedLow, ReducedHigh);
        double longest = test.LongestStep();

        // A residual's price runs from 1 to -1. If it can go all the way, the residual just changes side.
        if (leaving >= n && longest >= 2)
        {
            AddScaled(reduced, row, -2 * sense);
            (BasicLow[p], BasicHigh[p]) = sense > 0 ? (-Infinity, 0.0) : (0.0, Infinity);
            Estimate -= 2 * sense * value;
            return StepResult.Moved;
        }

        int q = test.Entering(longest, Held, out double step);
        if (q < 0)
        {
            return StepResult.Stuck;
        }

        int entering = Held[q];
        double pivot = row[q], shift = (target - value) / pivot, enteringValue = HeldValue[q] + shift;
        Estimate += step * sense * (target - value);
        AddScaled(reduced, row, -sense * step);
        Exchange(p, q, shift);

        Basic[p] = entering;
        BasicValue[p] = enteringValue;
        (BasicLow[p], BasicHigh[p]) = entering < n ? BoundsOf(entering) : sense * pivot > 0 ? (0.0, Infinity) : (-Infinity, 0.0);

        Held[q] = leaving;
        HeldValue[q] = target;
        reduced[q] = leaving < n ? sense * step : sense * (step - 1);
        (ReducedLow[q], ReducedHigh[q]) = leaving >= n ? (-1.0, 1.0) : sense > 0 ? (0.0, Infinity) : (-Infinity, 0.0);
        return StepResult.Moved;
    }

    /// <summary>Swaps basic variable p with held variable q, which moves by <paramref name="shift"/>.</summary>
    private void Exchange(int p, int q, double shift)
    {
        Span<double> matrix = Matrix, value = BasicValue, pivotRow = matrix.Slice(p * stride, stride);
        double inverse = 1 / pivotRow[q];
        var largest = Vector<double>.Zero;
        (changed[p], state) = (true, state + 1);
        foreach (ref var part in MemoryMarshal.Cast<double, Vector<double>>(pivotRow))
        {
            part *= -inverse;
            largest = Vector.MaxNative(largest, Vector.Abs(part));
        }

        double most = Math.Abs(inverse);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            most = double.MaxNative(most, largest[lane]);
        }

        double negligible = Negligible / most;

        // Most rows have no entry in the column, in no pattern that a processor could predict, so they are sifted without a branch.
        var rows = variables.AsSpan(n + m, m);
        int count = 0;
        pivotRow[q] = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            rows[count] = i;
            count += Math.Abs(matrix[i * stride + q]) > negligible ? 1 : 0;
        }

        foreach (int i in rows[..count])
        {
            var row = matrix.Slice(i * stride, stride);
            double factor = row[q];
            changed[i] = true;
            AddScaled(row, pivotRow, factor);
            row[q] = factor * inverse;
            value[i] += factor * shift;
        }

        pivotRow[q] = inverse;
    }
}

/// <summary>How a step of the simplex method ended.</summary>
internal enum StepResult
{
    /// <summary>The basis has changed, and there may be more to do.</summary>
    Moved,

    /// <summary>Nothing was left to do.</summary>
    Done,

    /// <summary>Rounding has left no pivot.</summary>
    Stuck,
}
