namespace Labeling.Engine;

/// <summary>What <see cref="AmbiguityCheck"/> takes as equal and as nearly equal.</summary>
public sealed record AmbiguityOptions
{
    /// <summary>
    /// Singular values up to this count as zero, and so do smaller coefficients of a relation. The default, 1e-5, suits
    /// patterns written with six decimals. It may be from 1e-7, below which its square drowns in rounding, to 0.1.
    /// </summary>
    public double Tolerance
    {
        get;
        init => field = value is >= 1e-7 and <= 0.1
            ? value
            : throw new ArgumentException(FormattableString.Invariant($"the tolerance is {value}; expected 1e-7 to 0.1"));
    } = 1e-5;

    /// <summary>
    /// The greatest L1 distance of a nearly identical pair, from 0 to 1. At the default, 0.05, an ion that makes up a fifth of
    /// a spectrum can be traded for the other within the default slack of 0.01.
    /// </summary>
    public double NearDistance
    {
        get;
        init => field = value is >= 0 and <= 1
            ? value
            : throw new ArgumentException(FormattableString.Invariant($"the distance of a near pair is {value}; expected 0 to 1"));
    } = 0.05;
}
