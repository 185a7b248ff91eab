namespace Labeling.Engine;

/// <summary>Judges whether measured masses are accurate enough for a tolerance to be of use.</summary>
internal static class MassAccuracy
{
    /// <summary>So many spectra are enough to judge by.</summary>
    public const int MostJudged = 5;

    /// <summary>Above this m/z some formula fits any mass.</summary>
    private const double Heaviest = 210;

    private const double Accurate = 0.004;
    private const int MostPeaks = 10, FewestPeaks = 4;

    /// <summary>5 mDa, if most of the first spectra's largest light peaks lie within 4 mDa of a library's ion or a simple formula. By chance a quarter would.</summary>
    public static MassTolerance? Suggested(IEnumerable<Spectrum> spectra, SignatureLibrary library)
    {
        var peaks = spectra.Where(spectrum => spectrum.Measured is not null && library.Axis == Axis.UnitMass).Take(MostJudged).SelectMany(spectrum =>
        {
            var (positions, intensities, _) = spectrum.Measured!.Resolve(null);
            return positions.Zip(intensities).Where(peak => peak.First <= Heaviest).OrderByDescending(peak => peak.Second).Take(MostPeaks).Select(peak => (Mz: peak.First, spectrum.Polarity));
        }).ToList();
        var simple = new FormulaSpace(new Dictionary<string, int> { ["C"] = 20, ["H"] = 42, ["O"] = 2 }, null);
        bool IsIon(double mz, Polarity polarity)
        {
            List<Proposal> found = [];
            simple.Find(mz, Accurate, polarity, found);
            return found.Count > 0 || library.Signatures.Where(signature => signature.AppliesTo(polarity) && Math.Abs(signature.BaseChannel - mz) < 2.5)
                .SelectMany(signature => library.CompositionOf(signature, polarity)?.Isotopologues ?? []).Any(line => line.Abundance > 0.005 && Math.Abs(line.Mz - mz) <= Accurate);
        }

        // Stops at the first misses that settle it, since most files are not accurate and every run asks.
        int allowed = (int)(0.3 * peaks.Count);
        return peaks.Count >= FewestPeaks && !peaks.Where(peak => !IsIon(peak.Mz, peak.Polarity)).Skip(allowed).Any() ? MassTolerance.Parse("5mDa") : null;
    }
}
