namespace Labeling.Engine;

/// <summary>
/// Learns how common each ion is from a campaign's own results, with no truth. Only unambiguous evidence counts: a spectrum
/// speaks for an ion if no mixture within the error bound does without it. Label with <see cref="LabelOptions.Ranges"/> on,
/// since without ranges only the ions in the top range are proven. The order of the results does not matter.
/// </summary>
/// <param name="library">The library that the results were made with.</param>
public sealed class PriorLearner(SignatureLibrary library)
{
    /// <summary>Jeffreys' half an observation, which keeps an ion that was never proven possible.</summary>
    private const double Unseen = 0.5;

    /// <summary>A least quantity below this may be rounding, or a stray peak.</summary>
    private const double LeastProof = 0.005;

    private readonly long[] proofs = new long[library.Signatures.Count];
    private long positive, negative;

    /// <summary>How many spectra with a label have been added.</summary>
    public long Spectra => positive + negative;

    /// <summary>Takes in one result. One with no label says nothing.</summary>
    /// <exception cref="ArgumentException">It names an ion that the library lacks.</exception>
    public void Add(LabeledSpectrum labeled)
    {
        if (labeled.Result.Status != LabelStatus.Labeled)
        {
            return;
        }

        (labeled.Spectrum.Polarity == Polarity.Positive ? ref positive : ref negative)++;
        foreach (var ion in labeled.Result.Ions.Where(ion => ion.Presence == Presence.Present || ion.Min >= LeastProof))
        {
            proofs[library.IndexOf(ion.Name) is >= 0 and int index ? index : throw new ArgumentException($"the library has no ion '{ion.Name}'")]++;
        }
    }

    /// <summary>For each ion whose polarity has been seen, the smoothed share of those spectra that prove it.</summary>
    public IReadOnlyDictionary<string, double> Priors() => library.Signatures
        .Select((ion, index) => (ion.Name, Proofs: proofs[index], Spectra: (ion.AppliesTo(Polarity.Positive) ? positive : 0) + (ion.AppliesTo(Polarity.Negative) ? negative : 0)))
        .Where(ion => ion.Spectra > 0)
        .ToDictionary(ion => ion.Name, ion => (ion.Proofs + Unseen) / (ion.Spectra + 2 * Unseen), StringComparer.Ordinal);
}
