namespace Labeling.Decomposition;

/// <summary>A maximum of the clustering function: a direction along which the mixtures' wavelet coefficients line up.</summary>
/// <param name="Direction">One component's share in each mixture, scaled to unit length.</param>
/// <param name="Height">The function's value there: about the number of coefficients that lie along it, in bands of one compound.</param>
public sealed record ClusterPeak(IReadOnlyList<double> Direction, double Height)
{
    /// <summary>For two mixtures, the mixing angle from the first towards the second; otherwise null.</summary>
    public double? AngleDegrees => Direction.Count == 2 ? double.RadiansToDegrees(Math.Atan2(Direction[1], Direction[0])) : null;
}

/// <summary>The evidence for the number of components in a set of mixtures.</summary>
public sealed record MixingClusters
{
    /// <summary>
    /// The number of peaks, but at most 12 and at least the number of significant singular values. Where three or more mixtures span
    /// fewer dimensions than there are mixtures, it is that number of dimensions. It is a suggestion: broad or similar bands mislead it.
    /// </summary>
    public required int SuggestedComponents { get; init; }

    /// <summary>The maxima above a twentieth of the highest, highest first.</summary>
    public required IReadOnlyList<ClusterPeak> Peaks { get; init; }

    /// <summary>The leading singular values of the mixtures, as shares of the first. Those above 0.01 count as significant.</summary>
    public required IReadOnlyList<double> SingularValues { get; init; }

    /// <summary>For two mixtures, the angles at which the function was evaluated; otherwise empty.</summary>
    public IReadOnlyList<double> AnglesDegrees { get; init; } = [];

    /// <summary>The function at each of <see cref="AnglesDegrees"/>.</summary>
    public IReadOnlyList<double> Values { get; init; } = [];
}
