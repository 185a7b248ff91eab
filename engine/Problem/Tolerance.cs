namespace Labeling.Engine;

/// <summary>The numerical tolerances of the labeling problem, on a spectrum scaled to sum 1.</summary>
internal static class Tolerance
{
    /// <summary>By definition a label's error is at most the bound plus this. Smaller quantities and residuals count as 0.</summary>
    public const double Label = 1e-9;

    /// <summary>How far apart the primal and dual values of a certificate may be.</summary>
    public const double Gap = 1e-10;

    /// <summary>How far the dense simplex lets a variable lie outside its bounds, or a reduced cost outside its interval.</summary>
    public const double Feasibility = 1e-12;

    /// <summary>Smaller entries of a tableau are rounding noise and never become pivots.</summary>
    public const double SmallestPivot = 1e-11;

    /// <summary>Best fits count as different when a quantity differs by more than this, which rounding in a library cannot cause.</summary>
    public const double DistinctQuantity = 1e-4;
}
