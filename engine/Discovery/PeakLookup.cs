namespace Labeling.Engine;

/// <summary>Single peaks of spectra and signatures, as shares of the whole.</summary>
internal static class PeakLookup
{
    /// <summary>A larger smallest peak says that the spectrum is simple, not that the instrument is blind below it.</summary>
    private const double HighestDetectionLimit = 0.01;

    public static double ShareAt(this Spectrum spectrum, int channel) =>
        spectrum.Channels.BinarySearch(channel) is >= 0 and int at ? spectrum.Intensities[at] / spectrum.Total : 0;

    public static double AbundanceAt(this Signature signature, int channel) => signature.Channels.BinarySearch(channel) is >= 0 and int at ? signature.Abundances[at] : 0;

    /// <summary>The share below which a peak may have gone unrecorded, judged by the smallest that was recorded.</summary>
    public static double DetectionLimit(this Spectrum spectrum)
    {
        double smallest = HighestDetectionLimit;
        foreach (double intensity in spectrum.Intensities)
        {
            smallest = Math.Min(smallest, intensity / spectrum.Total);
        }

        return smallest;
    }
}
