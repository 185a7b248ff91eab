using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Splits a particle's peaks, whose m/z carry the sign of the charge, into its two spectra.</summary>
internal static class SignedPeaks
{
    /// <summary>The peaks of one polarity by rising m/z. A peak at m/z 0 counts as negative, as in Enchilada.</summary>
    public static PeakList Side(Polarity polarity, IEnumerable<(double Mz, double Area)> peaks, string listedFile, ParticleInfo info, TextLines text, string suffix = "")
    {
        var own = peaks.Where(peak => (peak.Mz > 0) == (polarity == Polarity.Positive)).OrderBy(peak => Math.Abs(peak.Mz)).ToList();
        return new PeakList(ParticleNames.IdOf(Fields.FileName(listedFile)) + suffix, [.. own.Select(peak => Math.Abs(peak.Mz))], [.. own.Select(peak => peak.Area)])
        {
            Polarity = polarity,
            Particle = info,
            Path = text.Path,
            Line = text.Number,
        };
    }
}
