using System.Runtime.Intrinsics;

namespace Labeling.Engine;

/// <summary>
/// The feasibility test for the Euclidean distance: least squares with bounded variables by the active-set method (Lawson and
/// Hanson, 1974; Stark and Parker, 1995). The free columns are kept orthogonalised, because normal equations would square the
/// condition number of a library that is already nearly dependent.
/// </summary>
internal sealed class LeastSquaresSolver(Block block, WorkMeter work) : BoxSolver(block, work)
{
    /// <summary>A gentler slope is rounding noise.</summary>
    private const double FlatSlope = 1e-15;

    /// <summary>A column this near the span of the free ones adds nothing.</summary>
    private const double Dependent = 1e-13;

    private const int MostNewtonSteps = 200;

    private readonly List<int> free = [];
    private double[] residual = [], step = [];

    // Free column k is the sum over i <= k of triangle[k][i] times basis[i].
    private double[][] basis = [], triangle = [];
    private bool[] barred = [];

    public override bool Solve(int from, int to, double limit)
    {
        Work.Solves++;
        var fit = FitAt(to);
        var x = fit.Point;
        free.Clear();
        for (int j = 0; j < Block.ColumnCount; j++)
        {
            x[j] = Math.Clamp(from < 0 ? 0 : FitAt(from).Point[j], Lower[j], Upper[j]);
            barred[j] = false;
            if (x[j] > Lower[j] && x[j] < Upper[j] && !TryFree(j))
            {
                x[j] = Lower[j];
            }
        }

        Descend(fit);
        while (Steepest(fit) is >= 0 and int column)
        {
            double before = fit.Cost;
            if (TryFree(column))
            {
                Descend(fit);
            }

            // The cost falls strictly or a column is barred, so this ends.
            if (fit.Cost < before * (1 - 1e-14))
            {
                barred.AsSpan().Clear();
            }
            else
            {
                barred[column] = true;
            }
        }

        return fit.Cost <= limit;
    }

    /// <remarks>
    /// The least cost is a convex function of the bound on the column, and a fit's slope is a tangent to it. Newton's method
    /// therefore closes in from outside.
    /// </remarks>
    public override double Extreme(int column, int direction, double limit)
    {
        if (!Solve(0, 1, limit + Noise(limit)))
        {
            return double.NaN;
        }

        var fit = FitAt(1);
        double low = Lower[column], high = Upper[column], inside = fit.Point[column];
        double outside = direction < 0 ? low : Math.Min(high, FarthestQuantity(column, limit));
        double edge = Math.Clamp(inside + direction * (0.01 + 2 * Math.Sqrt(limit)), Math.Min(inside, outside), Math.Max(inside, outside));
        bool beyond = edge == outside;
        for (int step = 0; step < MostNewtonSteps && direction * (edge - inside) > 0; step++)
        {
            (direction > 0 ? Lower : Upper)[column] = edge;
            Solve(1, 1, double.PositiveInfinity);
            double back = (fit.Cost - limit) / Math.Abs(fit.Slopes[column]);
            bool fits = fit.Cost <= limit + Noise(limit);
            if (fits ? beyond : back < 1e-12)
            {
                break;
            }

            // The first guess lies near, which saves steps. If it still fits, its tangent or the far end lies outside.
            edge = !fits ? edge - direction * back : -back < direction * (outside - edge) && back < -1e-9 ? edge - direction * back : outside;
            beyond = true;
        }

        (Lower[column], Upper[column]) = (low, high);
        if (direction * (edge - inside) > 0)
        {
            return edge;
        }

        Solve(0, 1, double.PositiveInfinity);
        return inside;
    }

    protected override void Prepare(bool sameMatrix)
    {
        Buffers.Reserve(ref residual, Block.RowCount);
        Buffers.Reserve(ref step, Block.ColumnCount);
        Buffers.Reserve(ref barred, Block.ColumnCount);
        Buffers.Reserve(ref basis, Block.ColumnCount);
        Buffers.Reserve(ref triangle, Block.ColumnCount);
    }

    /// <summary>How much rounding may add to a cost of this size.</summary>
    private static double Noise(double cost) => 2e-15 * Math.Sqrt(cost) + 1e-28;

    /// <summary>A quantity past which one row alone would exceed the limit on the squared error.</summary>
    private double FarthestQuantity(int column, double limit)
    {
        double tallest = 0;
        foreach (var entry in Block.EntriesOf(column))
        {
            tallest = Math.Max(tallest, entry.Value);
        }

        return (Block.Reach - 1.5 + Math.Sqrt(limit)) / tallest;
    }

    /// <summary>The held column whose release promises most, or -1 at the optimum.</summary>
    private int Steepest(Fit fit)
    {
        Block.SlopesAt(residual, fit.Slopes);
        int steepest = -1;
        double most = FlatSlope;
        for (int j = 0; j < Block.ColumnCount; j++)
        {
            double slope = fit.Slopes[j] *= 2;
            bool canMove = slope < 0 ? fit.Point[j] < Upper[j] : fit.Point[j] > Lower[j];
            if (canMove && Math.Abs(slope) > most && !barred[j] && !free.Contains(j))
            {
                (steepest, most) = (j, Math.Abs(slope));
            }
        }

        return steepest;
    }

    /// <summary>Moves the free columns to their least-squares values, holding each one that meets a bound on the way.</summary>
    private void Descend(Fit fit)
    {
        var x = fit.Point;
        fit.Cost = Block.CostAt(x, residual, Distance.Euclidean);
        while (free.Count > 0)
        {
            double share = 1;
            int blocking = -1;
            for (int k = free.Count - 1; k >= 0; k--)
            {
                double sum = -Dot(basis[k], residual);
                for (int later = k + 1; later < free.Count; later++)
                {
                    sum -= triangle[later][k] * step[later];
                }

                step[k] = sum / triangle[k][k];
                double room = (step[k] < 0 ? Lower[free[k]] : Upper[free[k]]) - x[free[k]];
                if (step[k] != 0 && room / step[k] < share)
                {
                    (share, blocking) = (room / step[k], k);
                }
            }

            for (int k = 0; k < free.Count; k++)
            {
                int j = free[k];
                x[j] = k != blocking ? Math.Clamp(x[j] + share * step[k], Lower[j], Upper[j]) : step[k] < 0 ? Lower[j] : Upper[j];
            }

            fit.Cost = Block.CostAt(x, residual, Distance.Euclidean);
            if (blocking < 0)
            {
                return;
            }

            int[] after = [.. free[(blocking + 1)..]];
            free.RemoveRange(blocking, free.Count - blocking);
            Array.ForEach(after, column => TryFree(column));
        }
    }

    /// <summary>Appends a column by Gram-Schmidt, run twice to stay orthogonal, unless the free ones already span it.</summary>
    private bool TryFree(int column)
    {
        int k = free.Count;
        basis[k] ??= [];
        triangle[k] ??= [];
        Buffers.Reserve(ref basis[k], Block.RowCount);
        Buffers.Reserve(ref triangle[k], k + 1);
        var vector = basis[k].AsSpan(0, Block.RowCount);
        vector.Clear();
        triangle[k].AsSpan().Clear();
        foreach (var entry in Block.EntriesOf(column))
        {
            vector[entry.Row] = entry.Value;
        }

        for (int pass = 0; pass < 2; pass++)
        {
            for (int earlier = 0; earlier < k; earlier++)
            {
                double along = Dot(basis[earlier], basis[k]);
                triangle[k][earlier] += along;
                if (along != 0)
                {
                    VectorLoops.AddMultiple(-along, basis[earlier].AsSpan(0, vector.Length), vector);
                }
            }
        }

        double length = triangle[k][k] = Math.Sqrt(Dot(basis[k], basis[k]));
        if (length <= Dependent)
        {
            return false;
        }

        foreach (ref double entry in vector)
        {
            entry /= length;
        }

        free.Add(column);
        return true;
    }

    private double Dot(double[] first, double[] second)
    {
        // Four running sums, in a fixed order, so that the additions overlap and the result is the same on any processor.
        ReadOnlySpan<double> a = first.AsSpan(0, Block.RowCount), b = second.AsSpan(0, a.Length);
        var sums = Vector256<double>.Zero;
        int i = 0;
        for (; i + 4 <= a.Length; i += 4)
        {
            sums += Vector256.Create(a[i..]) * Vector256.Create(b[i..]);
        }

        double sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
