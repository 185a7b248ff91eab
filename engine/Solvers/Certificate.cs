using System.Runtime.Intrinsics;
using static Labeling.Engine.Quads;

namespace Labeling.Engine;

/// <summary>
/// <see cref="Block.CostAt"/> and <see cref="Block.DualBound"/> for the dense kernel, four numbers at a time. They use only the
/// block's own data, and take a fit's quantities and prices as claims.
/// </summary>
internal readonly unsafe struct Certificate
{
    private readonly Entry* entries, end;
    private readonly nint m, n;
    private readonly double reach;

    public Certificate(Block block)
    {
        (m, n, reach) = (Padded(block.RowCount), Padded(block.ColumnCount), block.Reach);
        Observed = block.Arena.Take<double>((int)(2 * (m + n)));
        Residual = Observed + m;
        Costs = Residual + m;
        Caps = Costs + n;
        Pad(block.Observed, Observed);
        Pad(block.LinearCost, Costs);
        Pad(block.Cap, Caps);
        entries = block.Arena.Take<Entry>(block.Entries.Length);
        end = entries + block.Entries.Length;
        block.Entries.CopyTo(new Span<Entry>(entries, block.Entries.Length));
    }

    public double* Observed { get; }

    public double* Costs { get; }

    public double* Caps { get; }

    /// <summary>Ax - b at the point last costed.</summary>
    public double* Residual { get; }

    /// <summary>The primal half: sets the cost of a fit's point.</summary>
    public void Evaluate(Fit fit)
    {
        double* x = fit.Solution, residual = Residual;
        for (nint i = 0; i < m; i += Width)
        {
            At(residual + i) = -At(Observed + i);
        }

        for (Entry* entry = entries, last = end; entry < last; entry++)
        {
            residual[entry->Row] += entry->Value * x[entry->Column];
        }

        Quad costs = default;
        for (nint j = 0; j < n; j += Width)
        {
            costs += At(Costs + j) * At(x + j);
        }

        for (nint i = 0; i < m; i += Width)
        {
            costs += Vector256.Abs(At(residual + i));
        }

        fit.Cost = Sum(costs);
    }

    /// <summary>The dual half: sets the fit's slopes from the prices that follow its point, and returns the bound within a box.</summary>
    public double DualBound(Fit fit, double* lower, double* upper)
    {
        double* prices = fit.Solution + n, slopes = fit.SlopeValues;
        Copy(Costs, slopes, n);
        for (Entry* entry = entries, last = end; entry < last; entry++)
        {
            slopes[entry->Column] += entry->Value * prices[entry->Row];
        }

        Quad bounds = default, reaches = Vector256.Create(reach);
        for (nint i = 0; i < m; i += Width)
        {
            bounds -= At(prices + i) * At(Observed + i);
        }

        for (nint j = 0; j < n; j += Width)
        {
            bounds += Vector256.MinNative(At(slopes + j) * At(lower + j), At(slopes + j) * Vector256.MinNative(At(upper + j), At(lower + j) + reaches));
        }

        return Sum(bounds);
    }
}
