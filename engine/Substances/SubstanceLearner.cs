namespace Labeling.Engine;

/// <summary>
/// Adapts substances to a campaign from its own names, with no truth. A prior becomes the share of particles in which the substance
/// was found, and a yield the geometric mean of its ratio to the largest ion. The library's values count as some particles more,
/// so that a small campaign changes little.
/// </summary>
internal sealed class SubstanceLearner(SignatureLibrary library, IonSource? source)
{
    /// <summary>How many particles the library's own values are worth.</summary>
    private const double Belief = 20;

    /// <summary>With a smaller share a substance does not count as found, and with less than the second it shows too few peaks to learn from.</summary>
    private const double Found = 0.01, Clear = 0.15;

    private readonly Dictionary<string, Tally> tallies = library.Substances.All.ToDictionary(substance => substance.Name, substance => new Tally(substance));

    // By source and polarity.
    private readonly long[,] spectra = new long[2, 2];

    public void Add(LabeledSpectrum labeled)
    {
        var (_, spectrum, result) = labeled;
        if (result.Peaks is not [_, ..])
        {
            return;
        }

        int kind = (int)(source ?? spectrum.Source ?? IonSource.Laser);
        spectra[kind, (int)spectrum.Polarity]++;
        foreach (var (name, fraction) in result.Substances)
        {
            var tally = tallies[name];
            tally.Found[kind, (int)spectrum.Polarity] += fraction >= Found ? 1 : 0;
            if (fraction >= Clear)
            {
                AddRatios(tally, result, spectrum.Polarity);
            }
        }
    }

    public SubstanceSet Substances() => library.Substances.With(library.Substances.All.Select(substance =>
    {
        var tally = tallies[substance.Name];
        var yields = substance.Yields.Select(ion => tally.Shifts.TryGetValue(ion.Key, out var shift)
            ? KeyValuePair.Create(ion.Key, Significant(ion.Value * Math.Exp(shift.Sum / (shift.Count + Belief))))
            : ion);
        return substance.With(yields: yields, laserPrior: Prior(tally, IonSource.Laser), electronPrior: Prior(tally, IonSource.Electron));
    }));

    /// <summary>Three digits, which also hides the last bits in which platforms' logarithms differ.</summary>
    private static double Significant(double value) => double.Parse(value.ToString("G3", System.Globalization.CultureInfo.InvariantCulture), System.Globalization.CultureInfo.InvariantCulture);

    private bool Applies(string ion, Polarity polarity) =>
        library.IndexOf(ion) is >= 0 and int index ? library.Signatures[index].AppliesTo(polarity) : ion.EndsWith(polarity == Polarity.Positive ? '+' : '-');

    /// <summary>The larger of the polarities' estimates. A polarity that was not measured says nothing.</summary>
    private double Prior(Tally tally, IonSource kind)
    {
        double prior = tally.Substance.PriorFor(kind);
        var estimates = Enum.GetValues<Polarity>().Where(polarity => prior > 0 && spectra[(int)kind, (int)polarity] > 0 && tally.Substance.Yields.Keys.Any(ion => Applies(ion, polarity)))
            .Select(polarity => (tally.Found[(int)kind, (int)polarity] + Belief * prior) / (spectra[(int)kind, (int)polarity] + Belief));

        // What a long campaign has not shown so far must stay possible.
        return estimates.Any() ? Significant(Math.Max(estimates.Max(), prior / 30)) : prior;
    }

    /// <summary>An ion counts where it should have been large enough to be listed. If it was not, it is taken as half that size.</summary>
    private void AddRatios(Tally tally, LabelResult result, Polarity polarity)
    {
        var own = tally.Substance.Yields.Where(ion => Applies(ion.Key, polarity)).ToList();
        var largest = own.MaxBy(ion => ion.Value);
        double amount = result.LikelyShare(largest.Key) / largest.Value;
        foreach (var (ion, yield) in own.Where(ion => ion.Key != largest.Key && ion.Value * amount >= NamedPeak.LeastFraction))
        {
            var (sum, count) = tally.Shifts.GetValueOrDefault(ion);

            // Another substance may give the same ion, so no one particle moves a yield far.
            double shift = Math.Log(Math.Max(result.LikelyShare(ion), NamedPeak.LeastFraction / 2) / (yield * amount));
            tally.Shifts[ion] = (sum + Math.Clamp(shift, -1.5, 1.5), count + 1);
        }
    }

    private sealed class Tally(Substance substance)
    {
        public Substance Substance => substance;

        public long[,] Found { get; } = new long[2, 2];

        public Dictionary<string, (double Sum, long Count)> Shifts { get; } = [];
    }
}
