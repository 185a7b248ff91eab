namespace Labeling.Engine;

/// <summary>Spectra that seem to share a missing ion.</summary>
/// <param name="Anchor">A channel on which that ion gives most of their signal.</param>
/// <param name="Evidence">Why they seem to.</param>
/// <param name="Members">The spectra.</param>
internal sealed record Clue(int Anchor, DiscoveryEvidence Evidence, IReadOnlyList<FittedSpectrum> Members);

/// <summary>Looks at one channel at a time for more spectra with the same oddity than noise would give.</summary>
internal sealed class ClueFinder
{
    /// <summary>Smaller peaks are too noisy to measure others against.</summary>
    public const double LeastAnchor = 0.005;

    /// <summary>How many channels from its tallest peak an ion's next tallest may lie.</summary>
    public const int IsotopeReach = 6;

    private const double LeastUnexplainedShare = 0.25, LeastRatio = 0.015, GreatestRatio = 1.2;

    /// <summary>A fixed ratio must be this many times as common as the ratios on either side of it.</summary>
    private const double Sharpness = 3;

    /// <summary>The rate of stray peaks is taken from this many of the nearest channels that no signature is tall on.</summary>
    private const int QuietChannels = 31;

    private readonly NoiseLevel noise;
    private readonly int fewest;
    private readonly SortedDictionary<int, List<FittedSpectrum>> byAnchor = [];
    private readonly Dictionary<int, List<FittedSpectrum>> unexplained = [];
    private readonly HashSet<int> covered;

    /// <param name="spectra">The spectra with their fits.</param>
    /// <param name="known">The signatures that they were fitted with.</param>
    /// <param name="noise">What counts as a difference.</param>
    /// <param name="fewest">The fewest spectra that make a clue.</param>
    public ClueFinder(IReadOnlyList<FittedSpectrum> spectra, IEnumerable<Signature> known, NoiseLevel noise, int fewest)
    {
        (this.noise, this.fewest) = (noise, fewest);
        covered = [.. known.Select(signature => signature.BaseChannel)];
        double share = Math.Max(LeastUnexplainedShare, 1.5 * noise.Tolerance);
        foreach (var spectrum in spectra)
        {
            foreach (int channel in spectrum.Spectrum.Channels)
            {
                double observed = spectrum.Observed(channel);
                if (observed >= Math.Max(LeastAnchor, 2 * noise.Background))
                {
                    ListOf(byAnchor, channel).Add(spectrum);
                    if (observed - spectrum.Fitted(channel) >= share * observed + noise.Background)
                    {
                        ListOf(unexplained, channel).Add(spectrum);
                    }
                }
            }
        }
    }

    public IEnumerable<int> Anchors => byAnchor.Where(anchor => anchor.Value.Count >= fewest).Select(anchor => anchor.Key);

    public IEnumerable<Clue> At(int anchor)
    {
        if (unexplained.TryGetValue(anchor, out var left) && left.Count >= fewest && left.Count >= fewest + Chance(StrayRate(anchor)))
        {
            yield return new Clue(anchor, DiscoveryEvidence.UnexplainedPeak, left);
        }

        foreach (int partner in Enumerable.Range(anchor - IsotopeReach, 2 * IsotopeReach + 1).Where(channel => channel != anchor))
        {
            foreach (var members in FixedRatios(anchor, partner))
            {
                yield return new Clue(anchor, DiscoveryEvidence.FixedRatio, members);
            }

            if (byAnchor[anchor].FindAll(spectrum => LacksIsotope(spectrum, anchor, partner)) is var lacking && lacking.Count >= fewest)
            {
                yield return new Clue(anchor, DiscoveryEvidence.MissingIsotope, lacking);
            }
        }
    }

    /// <summary>The first and the number of the most values that lie within a width of each other.</summary>
    public static (int Start, int Count) Densest(ReadOnlySpan<double> sorted, double width)
    {
        (int Start, int Count) best = default;
        for (int start = 0, end = 0; start < sorted.Length; start++)
        {
            while (end < sorted.Length && sorted[end] - sorted[start] <= width)
            {
                end++;
            }

            best = end - start > best.Count ? (start, end - start) : best;
        }

        return best;
    }

    /// <summary>A count that chance hardly ever reaches, at any of hundreds of channels, where it gives this many on average.</summary>
    private static double Chance(double mean) => mean + 5 * Math.Sqrt(mean);

    private static List<FittedSpectrum> ListOf(IDictionary<int, List<FittedSpectrum>> lists, int channel) =>
        lists.TryGetValue(channel, out var list) ? list : lists[channel] = [];

    private double StrayRate(int anchor) => NoiseLevel.Median(Enumerable.Range(1, int.MaxValue)
        .Select(step => anchor + (step % 2 == 0 ? step / 2 : -(step + 1) / 2))
        .Where(channel => channel > 0 && !covered.Contains(channel))
        .Take(QuietChannels)
        .Select(channel => (double)(unexplained.GetValueOrDefault(channel)?.Count ?? 0)));

    /// <summary>Two ions that merely occur together vary in their ratio; the peaks of one ion make a spike among the ratios.</summary>
    private IEnumerable<FittedSpectrum[]> FixedRatios(int anchor, int partner)
    {
        var ratios = byAnchor[anchor].Where(spectrum => spectrum.Observed(partner) > noise.Background)
            .Select(spectrum => (Spectrum: spectrum, Log: Math.Log(spectrum.Observed(partner) / spectrum.Observed(anchor)))).OrderBy(ratio => ratio.Log).ToList();
        double[] all = [.. ratios.Select(ratio => ratio.Log)];
        double width = 2 * noise.Tolerance;
        ratios.RemoveAll(ratio => ratio.Log < Math.Log(LeastRatio) || ratio.Log > Math.Log(GreatestRatio) + noise.Tolerance);

        // The tallest spikes may be those of known ions on the same two channels.
        for (int spike = 0; spike < 3 && Densest([.. ratios.Select(ratio => ratio.Log)], width) is var (start, count) && count >= fewest; spike++)
        {
            double centre = ratios[start + count / 2].Log;
            int Within(int side) => all.Count(log => Math.Abs(log - centre - side * width) <= noise.Tolerance);
            int beside = Math.Max(Within(-1), Within(1));
            if (Within(0) >= Math.Max(Sharpness * beside, Chance(beside + 1)))
            {
                yield return [.. ratios.GetRange(start, count).Select(ratio => ratio.Spectrum)];
            }

            ratios.RemoveRange(start, count);
        }
    }

    private bool LacksIsotope(FittedSpectrum spectrum, int anchor, int partner)
    {
        if (spectrum.Fitted(partner) <= noise.Floor(spectrum))
        {
            return false;
        }

        double expected = spectrum.Ions.Where(ion => ion.Signature.BaseChannel == anchor).Sum(ion => ion.Quantity * ion.Signature.AbundanceAt(partner));
        return expected > noise.Floor(spectrum) && spectrum.Observed(partner) < expected / 4;
    }
}
