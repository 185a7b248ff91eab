using Labeling.Common;

namespace Labeling.Engine;

/// <summary>
/// The search in the spectra of one polarity. Each round proposes patterns and takes them greedily, the most useful first, and
/// the next looks at what is then left. At the end each pattern must still be needed beside all the others.
/// </summary>
internal sealed class Pursuit(SignatureLibrary library, IReadOnlyList<Spectrum> spectra, DiscoveryOptions options)
{
    private const int MostRounds = 4, FewestSpectra = 5;

    /// <summary>A spectrum supports a pattern that lowers its error by this share of the pattern's quantity.</summary>
    private const double LeastGain = 0.002;

    /// <summary>It must also give this share of its tallest peak there. With less it only takes up the noise of another ion.</summary>
    private const double LeastOfPeak = 0.3;

    /// <summary>The share of its own clue's spectra that must support a pattern.</summary>
    private const double LeastConfirmed = 0.5;

    private static readonly LabelOptions BestFitOnly = new() { Slack = 0, Names = false, Intervals = false };

    private readonly Polarity polarity = spectra[0].Polarity;
    private readonly Signature[] given = [.. library.Signatures.Where(signature => signature.AppliesTo(spectra[0].Polarity))];
    private readonly int fewest = Math.Max(FewestSpectra, (int)Math.Ceiling((decimal)options.MinSupport * spectra.Count));
    private readonly int threads = options.Threads > 0 ? options.Threads : Environment.ProcessorCount;
    private readonly List<Candidate> taken = [];

    private Signature[] Known => [.. given, .. taken.Select(candidate => candidate.Signature)];

    public List<DiscoveredIon> Run()
    {
        var fits = Fit(spectra, Known, threads);
        double errorBefore = fits.Sum(fit => fit.Error);
        var noise = NoiseLevel.Of(fits);
        for (int round = 0; round < MostRounds && TakeCandidates(fits, noise); round++)
        {
            fits = Fit(spectra, Known, threads);
        }

        // The latest finds are the weakest, and the first to go where two do the same work.
        foreach (var candidate in Enumerable.Reverse(taken).ToList())
        {
            if (IsMixture(candidate.Signature, noise) || Worth(candidate.Signature, fits).Support < fewest)
            {
                taken.Remove(candidate);
                fits = Refit(fits, candidate.Signature);
            }
        }

        var names = library.Signatures.Select(signature => signature.Name).ToHashSet();
        return taken.ConvertAll(candidate =>
        {
            var (support, gain) = Worth(candidate.Signature, fits);
            return new DiscoveredIon(Named(candidate.Signature, names), candidate.Clue.Evidence, support, spectra.Count, gain, gain / errorBefore);
        });
    }

    private static (int Support, double Gain) Compare(IReadOnlyList<FittedSpectrum> without, IReadOnlyList<FittedSpectrum> with, Signature pattern) => (
        with.Zip(without).Count(fit => Supports(fit.First, fit.Second, pattern)),
        with.Zip(without).Sum(fit => fit.Second.Error - fit.First.Error));

    private static bool Supports(FittedSpectrum with, FittedSpectrum without, Signature pattern) =>
        with.QuantityOf(pattern) is >= ClueFinder.LeastAnchor and var quantity
        && without.Error - with.Error >= LeastGain * quantity
        && quantity * pattern.AbundanceAt(pattern.BaseChannel) >= LeastOfPeak * with.Observed(pattern.BaseChannel);

    private bool TakeCandidates(List<FittedSpectrum> fits, NoiseLevel noise)
    {
        var known = Known;
        var clues = new ClueFinder(fits, known, noise, fewest);
        var estimator = new PatternEstimator(noise, known);
        var proposed = OrderedPipeline.Map(clues.Anchors, threads, 1, () => 0, (_, anchor) =>
        {
            options.Cancellation.ThrowIfCancellationRequested();
            return clues.At(anchor).Select(estimator.Estimate).OfType<Candidate>()
                .Select(candidate => (Candidate: candidate, Gain: GainInClue(candidate, candidate.Clue.Members, known))).ToList();
        });

        int before = taken.Count;
        foreach (var (candidate, _) in proposed.SelectMany(list => list).Where(item => item.Gain > 0).OrderByDescending(item => item.Gain).ToList())
        {
            if (taken.FindIndex(before, earlier => estimator.AccountsFor(earlier.Signature, candidate)) is >= 0 and int same)
            {
                // Several clues lead to most ions, and the plainest is the one to report.
                taken[same] = candidate.Clue.Evidence < taken[same].Clue.Evidence ? taken[same] with { Clue = candidate.Clue } : taken[same];
            }
            else if (GainInClue(candidate, Fit(candidate.Clue.Members.Select(member => member.Spectrum), Known, 1), Known) > 0)
            {
                taken.Add(candidate);
            }
        }

        return taken.Count > before;
    }

    /// <summary>The error that a candidate removes from its clue's spectra, or 0 if too few of them support it.</summary>
    private double GainInClue(Candidate candidate, IReadOnlyList<FittedSpectrum> without, Signature[] known)
    {
        var (support, gain) = Compare(without, Fit(without.Select(fit => fit.Spectrum), [.. known, candidate.Signature], 1), candidate.Signature);
        return support >= LeastConfirmed * without.Count ? gain : 0;
    }

    /// <summary>
    /// Whether a pattern is only several of the other ions, far apart, in the ratio that some type of particle has them. Without
    /// distant peaks that proves nothing, since real isotope patterns often resemble a mixture of their neighbours.
    /// </summary>
    private bool IsMixture(Signature pattern, NoiseLevel noise)
    {
        int[] channels = pattern.Channels.ToArray();
        return channels.Zip(channels.Skip(1)).Any(pair => pair.Second - pair.First > ClueFinder.IsotopeReach)
            && Fit([new Spectrum(pattern.Name, polarity, channels, pattern.Abundances)], Array.FindAll(Known, other => other != pattern), 1)[0].Error < noise.Tolerance / 2;
    }

    /// <summary>What the fits would lose without one of the patterns taken. Only those that use it can change.</summary>
    private (int Support, double Gain) Worth(Signature pattern, List<FittedSpectrum> fits)
    {
        var users = fits.FindAll(fit => fit.QuantityOf(pattern) > 0);
        return Compare(Fit(users.Select(fit => fit.Spectrum), Array.FindAll(Known, other => other != pattern), threads), users, pattern);
    }

    private List<FittedSpectrum> Refit(List<FittedSpectrum> fits, Signature dropped)
    {
        var uses = fits.ToLookup(fit => fit.QuantityOf(dropped) > 0);
        return [.. uses[false], .. Fit(uses[true].Select(fit => fit.Spectrum), Known, threads)];
    }

    private List<FittedSpectrum> Fit(IEnumerable<Spectrum> some, Signature[] signatures, int threadCount)
    {
        // Candidates have no names of their own yet, and a library needs them to differ.
        var numbered = signatures.Select((signature, index) => new Signature($"#{index}", polarity, signature.Channels, signature.Abundances));
        var setup = new LabelSetup(new SignatureLibrary(numbered, library.Axis), BestFitOnly);
        return [.. OrderedPipeline.Map(some, threadCount, 32, () => new Workspace(setup), (workspace, spectrum) =>
        {
            options.Cancellation.ThrowIfCancellationRequested();
            return new FittedSpectrum(spectrum, signatures, workspace.Load(spectrum));
        })];
    }

    private Signature Named(Signature pattern, HashSet<string> names)
    {
        string stem = FormattableString.Invariant($"{(library.Axis.Unit == AxisUnit.MassToCharge ? "mz" : "band")}{library.Axis.PositionOf(pattern.BaseChannel)}");
        string sign = polarity == Polarity.Positive ? "+" : "-";
        string name = Enumerable.Range(1, int.MaxValue).Select(copy => copy == 1 ? stem + sign : $"{stem}_{copy}{sign}").First(names.Add);
        return new Signature(name, polarity, pattern.Channels, pattern.Abundances);
    }
}
