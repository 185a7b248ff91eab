using Labeling.Engine;

namespace Labeling.Decomposition;

/// <summary>The ion source of data whose user names none. Under the laser's names, a chromatogram's fragments would be called metals.</summary>
internal static class LikelySource
{
    /// <summary>The profile of a peak that takes several scans has this cosine with itself one scan on; that of single particles has far less.</summary>
    private const double Smooth = 0.9;

    private const int FewestScans = 10;

    /// <summary>What the files state; else electron ionisation for a chromatogram of positive ions, and the laser for all else.</summary>
    public static IonSource Of(MixtureFit fit, IReadOnlyList<Measurement> samples)
    {
        var first = samples[0].Stamps[0];
        bool elutes = first.RetentionSeconds is not null || (first.Time is null && (fit is Parafac2Fit || (fit is PlcaFit && samples[0].Series.Count >= FewestScans && IsSmooth(fit))));
        return samples[0].IonSource ?? (elutes && fit.Axis.PolarityOf(0) == Polarity.Positive ? IonSource.Electron : IonSource.Laser);
    }

    private static bool IsSmooth(MixtureFit fit) => fit.Filled.Sum(component =>
    {
        double[] profile = [.. component.Profile];
        return component.Share * Likeness.Cosine(profile.AsSpan(1), profile.AsSpan(..^1));
    }) > Smooth * fit.Filled.Sum(component => component.Share);
}
