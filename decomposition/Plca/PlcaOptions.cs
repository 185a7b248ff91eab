namespace Labeling.Decomposition;

/// <summary>Where PLCA starts.</summary>
public enum PlcaStart
{
    /// <summary>From ten steps of independent component analysis, with scans shared out by the squares of its sources. It needs fewer iterations and fails less often.</summary>
    Ica,

    /// <summary>As the paper has it, for comparison: ICA run until it settles, and scans shared out by the sources' magnitudes.</summary>
    PublishedIca,

    /// <summary>From uniform random numbers.</summary>
    Random,
}

/// <summary>How the shares of the components in a scan are updated.</summary>
public enum ActivationRule
{
    /// <summary>
    /// The first component is a steady background with a prior share of at least half of every scan. Profiles come out cleaner,
    /// but m/z that a compound shares with the background are partly lost from its spectrum.
    /// </summary>
    Background,

    /// <summary>All components are treated alike.</summary>
    Plain,
}

/// <summary>The settings of <see cref="Plca"/>. The defaults are the paper's, with one start, at most 500 iterations and a tolerance of 1e-5.</summary>
public sealed record PlcaOptions : FitOptions
{
    /// <summary>
    /// How many components; null for 8, or as many as the data allow. Choose it too large rather than too small. A background is one of
    /// them, unless it becomes <see cref="PlcaFit.ExtraBackground"/>.
    /// </summary>
    public int? Components { get; init => field = value is null ? null : Within(value.Value, 1, MaxComponents, "the number of components"); }

    /// <summary>Where to start.</summary>
    public PlcaStart Start { get; init; }

    /// <summary>
    /// How the shares in a scan are updated. Null keeps the background rule where its background is steady and it fits about as well
    /// as the plain rule, and otherwise finishes with the plain rule or uses that alone. That takes up to five fits.
    /// </summary>
    public ActivationRule? Rule { get; init; }

    /// <summary>The paper's beta_a, from 1 (off) to 4: a preference for few components in a scan.</summary>
    public double ScanSparsity { get; init => field = Within(value, 1, 4, "the scan sparsity"); } = 1.02;

    /// <summary>The paper's beta_b, from 1 (off) to 4: a preference for few peaks in a spectrum.</summary>
    public double PeakSparsity { get; init => field = Within(value, 1, 4, "the peak sparsity"); } = 1.02;

    /// <summary>
    /// The paper's beta_c, in the units of the intensities: a penalty on peaks that components share. Null means the paper's 0.4,
    /// which suits ion counts, but at most 1/100,000 of the total intensity, since it would swamp data scaled to a small sum.
    /// </summary>
    public double? OverlapPenalty { get; init => field = value is null ? null : Within(value.Value, 0, 1e60, "the overlap penalty"); }

    /// <summary>
    /// Whether to keep components that only fit noise or repeat another, as the paper does. By default each is taken out on trial once
    /// the fit has converged or run 100 iterations, and reported as empty if the rest fit as well.
    /// </summary>
    public bool KeepSurplus { get; init; }

    /// <summary>The fit on which the count was chosen. The plain rule goes on from it in place of the first ICA start.</summary>
    internal Term[]? Chosen { get; init; }
}
