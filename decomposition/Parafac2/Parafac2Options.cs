namespace Labeling.Decomposition;

/// <summary>How PARAFAC2 is fitted.</summary>
public enum Parafac2Model
{
    /// <summary>Least squares (Kiers, ten Berge and Bro, 1999).</summary>
    Direct,

    /// <summary>Variational Bayes in which every draw of a sample's basis is orthonormal. It withstands noise and surplus components best.</summary>
    VonMisesFisher,

    /// <summary>Variational Bayes in which only the mean of a sample's basis is orthonormal. In strong noise it drops true components.</summary>
    ConstrainedMatrixNormal,

    /// <summary>Least squares with spectra, profiles and amounts of 0 or more, by flexible coupling (Cohen and Bro, 2018). It suits measured data best.</summary>
    NonNegative,
}

/// <summary>What the probabilistic models assume about the noise.</summary>
public enum NoiseModel
{
    /// <summary>One level for all samples.</summary>
    Homoscedastic,

    /// <summary>A level for each sample.</summary>
    Heteroscedastic,
}

/// <summary>
/// The settings of <see cref="Parafac2"/>. There are 5 starts by default. The direct fit takes at most 1,000 iterations with a
/// tolerance of 1e-8 on its squared error; a probabilistic fit follows it with at most 10,000 and 1e-9 on its ELBO. The
/// non-negative fit takes at most 1,000 with 1e-7.
/// </summary>
public sealed record Parafac2Options : FitOptions
{
    /// <summary>How to fit.</summary>
    public Parafac2Model Model { get; init; }

    /// <summary>The noise of the probabilistic models.</summary>
    public NoiseModel Noise { get; init; }
}
