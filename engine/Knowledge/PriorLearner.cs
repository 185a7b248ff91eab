namespace Labeling.Engine;

/// <summary>
/// Learns how common each ion is from a campaign's own results, with no truth. Ions with the same tallest peak are rivals. The
/// best fits say how often one of them is there, and the spectra that are unambiguous about which one share that out: those in
/// which no mixture within the error bound does without an ion, or in which the isotopes clearly favour it. Label with
/// <see cref="LabelOptions.Ranges"/> on, or only the top range proves anything. The order of the results does not matter.
/// </summary>
public sealed class PriorLearner
{
    /// <summary>Jeffreys' half an observation, which keeps an ion that was never seen possible.</summary>
    private const double Unseen = 0.5;

    /// <summary>Less than this may be a stray peak, or noise on another ion's isotope.</summary>
    private const double LeastQuantity = 0.02;

    private readonly Tally[] byPolarity;
    private readonly SignatureLibrary library;

    /// <summary>Prepares to learn from results that were made with this library.</summary>
    public PriorLearner(SignatureLibrary library)
    {
        this.library = library;
        byPolarity = [new(library, Polarity.Positive), new(library, Polarity.Negative)];
    }

    /// <summary>How many spectra with a label have been added.</summary>
    public long Spectra => byPolarity.Sum(tally => tally.Spectra);

    /// <summary>Takes in one result with its spectrum. One with no label says nothing.</summary>
    /// <exception cref="ArgumentException">It names an ion that the library lacks.</exception>
    public void Add(LabeledSpectrum labeled)
    {
        var (_, spectrum, result) = labeled;
        if (result.Status != LabelStatus.Labeled)
        {
            return;
        }

        var tally = byPolarity[(int)spectrum.Polarity];
        tally.Spectra++;
        foreach (var peak in result.Ions.GroupBy(ion => SignatureOf(ion).BaseChannel).Where(peak => peak.Sum(ion => ion.Quantity) >= LeastQuantity))
        {
            tally.Peaks[peak.Key] = tally.Peaks.GetValueOrDefault(peak.Key) + 1;
            var proven = peak.Where(ion => ion.Presence == Presence.Present || ion.Min >= LeastQuantity).Select(SignatureOf).ToList();
            if (proven.Count == 0 && spectrum.ShareAt(peak.Key) > 0 && IsotopeVerdict.Among([.. tally.Rivals[peak.Key]], spectrum) is { } favoured)
            {
                proven.Add(favoured);
            }

            proven.ForEach(ion => tally.Verdicts[ion] = tally.Verdicts.GetValueOrDefault(ion) + 1);
        }
    }

    /// <summary>For each ion of a polarity that has been seen, the estimated share of those spectra that hold it.</summary>
    public IReadOnlyDictionary<string, double> Priors()
    {
        var priors = new Dictionary<string, double>(StringComparer.Ordinal);
        foreach (var ion in library.Signatures)
        {
            var tallies = byPolarity.Where((tally, polarity) => tally.Spectra > 0 && ion.AppliesTo((Polarity)polarity)).ToList();
            if (tallies.Count > 0)
            {
                priors[ion.Name] = (tallies.Sum(tally => tally.Holding(ion)) + Unseen) / (tallies.Sum(tally => tally.Spectra) + 2 * Unseen);
            }
        }

        return priors;
    }

    private Signature SignatureOf(IonResult ion) =>
        library.IndexOf(ion.Name) is >= 0 and int index ? library.Signatures[index] : throw new ArgumentException($"the library has no ion '{ion.Name}'");

    private sealed class Tally(SignatureLibrary library, Polarity polarity)
    {
        public ILookup<int, Signature> Rivals { get; } = library.Signatures.Where(ion => ion.AppliesTo(polarity)).ToLookup(ion => ion.BaseChannel);

        public long Spectra { get; set; }

        /// <summary>For each channel, the spectra that hold one of its rivals.</summary>
        public Dictionary<int, long> Peaks { get; } = [];

        /// <summary>For each ion, the spectra that are unambiguous about it.</summary>
        public Dictionary<Signature, long> Verdicts { get; } = [];

        public double Holding(Signature ion) => Peaks.GetValueOrDefault(ion.BaseChannel) * Weight(ion) / Rivals[ion.BaseChannel].Sum(Weight);

        private double Weight(Signature ion) => Verdicts.GetValueOrDefault(ion) + Unseen;
    }
}
