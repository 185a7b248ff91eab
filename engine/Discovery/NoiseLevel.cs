namespace Labeling.Engine;

/// <summary>How far the peaks of a campaign stray from an exact mixture, measured on the ions that the library does know.</summary>
/// <param name="Tolerance">How far the logarithm of the ratio of two peaks of one ion strays: about two standard deviations.</param>
/// <param name="Background">The size of the noise that lies on every channel, as a share of a spectrum.</param>
/// <param name="Blindness">The share of a spectrum up to which the isotopes of known ions commonly go unrecorded.</param>
internal sealed record NoiseLevel(double Tolerance, double Background, double Blindness)
{
    private const double LeastTolerance = 0.03, UsualTolerance = 0.2, MostTolerance = 0.35;

    /// <summary>A ratio is measured on ions of at least this quantity, and on isotopes of at least this height beside the tallest.</summary>
    private const double ClearQuantity = 0.05, ClearIsotope = 0.05;

    /// <summary>A quarter of a normal variable's values lie within this many deviations. Other ions spoil the larger misses.</summary>
    private const double QuartileInDeviations = 0.32;

    private const int FewestRatios = 20, FewestIons = 5, FewestIsotopes = 5;

    /// <summary>Isotopes of some size count as commonly lost if the median ion loses more than this share of them.</summary>
    private const double CommonlyLost = 0.2;

    /// <summary>A missing ion leaves a few large residuals, and noise leaves many: the one of this rank is taken for noise.</summary>
    private const int NoiseRank = 15;

    public static NoiseLevel Of(IReadOnlyList<FittedSpectrum> spectra)
    {
        double[] misses = [.. spectra.SelectMany(RatioMisses).Order()];
        double tolerance = misses.Length < FewestRatios ? UsualTolerance : 2 * misses[misses.Length / 4] / QuartileInDeviations;
        return new NoiseLevel(Math.Clamp(tolerance, LeastTolerance, MostTolerance), 2 * Median(spectra.Select(RankedResidual)), BlindnessOf(spectra));
    }

    public static double Median(IEnumerable<double> values) => values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : 0;

    /// <summary>The size above which a peak would surely have been seen in this spectrum.</summary>
    public double Floor(FittedSpectrum spectrum) => Math.Max(2 * spectrum.DetectionLimit, Math.Max(Background, Blindness));

    /// <summary>Whether a peak is too small for an ion that should put <paramref name="expected"/> there. Other ions can only add to it.</summary>
    public bool FallsShort(FittedSpectrum spectrum, double observed, double expected) =>
        observed == 0 ? expected > Floor(spectrum) : observed + Background < expected * Math.Exp(-2 * Tolerance);

    public bool Agree(double observed, double expected) => Math.Abs(observed - expected) <= Tolerance * Math.Max(observed, expected) + Background / 2;

    private static IEnumerable<double> RatioMisses(FittedSpectrum spectrum)
    {
        foreach (var (signature, _) in spectrum.Ions.Where(ion => ion.Quantity >= ClearQuantity))
        {
            double tallest = signature.AbundanceAt(signature.BaseChannel), seen = spectrum.Observed(signature.BaseChannel);
            for (int i = 0; i < signature.Channels.Length && seen > 0; i++)
            {
                double ratio = signature.Abundances[i] / tallest;
                if (signature.Channels[i] != signature.BaseChannel && ratio >= ClearIsotope && spectrum.Observed(signature.Channels[i]) is > 0 and var isotope)
                {
                    yield return Math.Abs(Math.Log(isotope / seen / ratio));
                }
            }
        }
    }

    /// <summary>
    /// Peak pickers drop small peaks beside large ones. The median over ions tells that from a few missing ions, whose stand-ins
    /// lack their isotopes too. Sizes are taken in octaves.
    /// </summary>
    private static double BlindnessOf(IReadOnlyList<FittedSpectrum> spectra)
    {
        var isotopes =
            from spectrum in spectra
            from ion in spectrum.Ions
            from channel in ion.Signature.Channels.ToArray()
            let expected = ion.Quantity * ion.Signature.AbundanceAt(channel)
            where channel != ion.Signature.BaseChannel && expected > spectrum.DetectionLimit
            group spectrum.Observed(channel) == 0 ? 1 : 0 by (Octave: Math.ILogB(expected), ion.Signature);
        return isotopes.Where(lost => lost.Count() >= FewestIsotopes).GroupBy(lost => lost.Key.Octave, lost => lost.Average())
            .Where(octave => octave.Count() >= FewestIons && Median(octave) > CommonlyLost)
            .Select(octave => Math.ScaleB(2, octave.Key)).DefaultIfEmpty(0).Max();
    }

    private static double RankedResidual(FittedSpectrum spectrum) => spectrum.Spectrum.Channels.ToArray()
        .Select(channel => Math.Abs(spectrum.Observed(channel) - spectrum.Fitted(channel))).OrderDescending().ElementAtOrDefault(NoiseRank - 1);
}
