namespace Labeling.Engine;

/// <summary>Every numerical tolerance of the labeling problem. All are fractions of a spectrum's total intensity.</summary>
internal static class Tolerance
{
    /// <summary>By definition a label's error is at most the bound plus this. Smaller quantities and residuals count as 0.</summary>
    public const double Label = 1e-9;

    /// <summary>How far apart the primal and dual values of a certificate may be.</summary>
    public const double Gap = 1e-10;

    /// <summary>Best fits count as different when a quantity differs by more than this, which rounding in a library cannot cause.</summary>
    public const double DistinctQuantity = 1e-4;
}
