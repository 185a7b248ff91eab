namespace Labeling.Decomposition;

/// <summary>How the spectra are separated once the number of components is known.</summary>
public enum FcaMethod
{
    /// <summary>Non-negative factorisation with sparseness and smoothness. It refines the mixing directions, so they need not be accurate.</summary>
    Hals,

    /// <summary>For each channel, the non-negative amounts with the least sum that give the mixtures.</summary>
    LinearProgram,

    /// <summary>The same for signed wavelet coefficients, transformed back afterwards. The spectra may go negative.</summary>
    WaveletLinearProgram,

    /// <summary>Non-negative least squares with an l1 penalty, for each channel.</summary>
    L1LeastSquares,
}

/// <summary>The settings of <see cref="Fca"/>. By default HALS takes 4 starts of at most 1,000 sweeps, with a tolerance of 1e-7 on its objective.</summary>
public sealed record FcaOptions : FitOptions
{
    /// <summary>How many components; null for the number that the clustering function suggests.</summary>
    public int? Components { get; init => field = value is null ? null : Within(value.Value, 1, MaxComponents, "the number of components"); }

    /// <summary>How to separate.</summary>
    public FcaMethod Method { get; init; }

    /// <summary>The finest of the three wavelet levels whose details are clustered. Raise it for bands that are many channels wide.</summary>
    public int Level { get; init => field = Within(value, 1, 12, "the wavelet level"); } = 2;

    /// <summary>The width of the clustering function's kernel, roughly in radians. A narrower one finds more components.</summary>
    public double Dispersion { get; init => field = Within(value, 0.002, 1, "the dispersion"); } = 0.07;

    /// <summary>The weight of the l1 penalty, on data scaled to a maximum of 1; null for 0.03 with HALS and 0.001 with l1 least squares. It lowers every band a little.</summary>
    public double? Sparseness { get; init => field = value is null ? null : Within(value.Value, 0, 1, "the sparseness"); }

    /// <summary>The weight of HALS's penalty on differences between neighbouring channels; null for 0.1, or 0 for mass spectra.</summary>
    public double? Smoothness { get; init => field = value is null ? null : Within(value.Value, 0, 1000, "the smoothness"); }

    /// <summary>Whether HALS solves for the mixing matrix as a whole, as the paper words it. Column by column is steadier: its objective never rises.</summary>
    public bool GlobalMixingUpdate { get; init; }
}
