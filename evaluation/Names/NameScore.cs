using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Evaluation;

/// <summary>One scored peak. With no name, the probability is 0.</summary>
internal sealed record NameVerdict(string Id, Polarity Polarity, double Position, double Share, string Truth, string? Name, double Probability, bool Right);

/// <summary>How often the first name of a peak has the atoms of its largest true ion, and how well the stated probabilities hold.</summary>
internal sealed class NameScore
{
    /// <summary>Peaks must hold more than this share to be scored.</summary>
    public const double LeastShare = 0.02;

    /// <summary>A name with at least this probability is a confident one.</summary>
    public const double Confident = 0.9;

    private readonly List<NameVerdict> verdicts = [];
    private readonly Dictionary<string, string> atoms = new(StringComparer.Ordinal);

    public IReadOnlyList<NameVerdict> Verdicts => verdicts;

    public int Spectra { get; private set; }

    public double Right => ShareRight(verdicts);

    public double ConfidentShare => (double)verdicts.Count(verdict => verdict.Probability >= Confident) / verdicts.Count;

    /// <summary>NaN if no name is confident.</summary>
    public double ConfidentRight => ShareRight([.. verdicts.Where(verdict => verdict.Probability >= Confident)]);

    /// <summary>For each tenth of probability that has names: their mean probability, the share of them that is right, and their number.</summary>
    public IEnumerable<(double Stated, double Right, int Count)> Calibration => verdicts.Where(verdict => verdict.Name is not null)
        .GroupBy(verdict => Math.Min((int)(verdict.Probability * 10 + 1e-9), 9)).OrderBy(bin => bin.Key)
        .Select(bin => (bin.Average(verdict => verdict.Probability), ShareRight([.. bin]), bin.Count()));

    /// <summary>Scores results that have names. Those that the truth lacks are passed over.</summary>
    /// <exception cref="InputException">No peak can be scored.</exception>
    public static NameScore Of(IEnumerable<LabeledSpectrum> results, string path, KnownIons truth, Action<string>? warn = null)
    {
        var score = new NameScore();
        var seen = new HashSet<(string, Polarity)>();
        foreach (var (_, spectrum, result) in results)
        {
            if (truth.Of(spectrum) is { } known)
            {
                score.Add(spectrum, result.Peaks ?? throw new InputException(path, null, "the results have no names; expected results made without --no-names"), known);
                seen.Add((spectrum.Id, spectrum.Polarity));
            }
        }

        if (score.verdicts.Count == 0)
        {
            throw new InputException(path, null, score.Spectra == 0
                ? $"no spectrum has the id and polarity of one in {truth.Path}"
                : $"{truth.Path} has no peak over 2 % with a known ion for these spectra");
        }

        if (seen.Count < truth.SpectrumCount)
        {
            warn?.Invoke($"{truth.SpectrumCount - seen.Count} of the {truth.SpectrumCount} spectra in {truth.Path} have no result and are not scored");
        }

        return score;
    }

    /// <summary>Where several named peaks share a true one's whole mass, as exact masses do, the largest is judged.</summary>
    public void Add(Spectrum spectrum, IReadOnlyList<NamedPeak> peaks, IReadOnlyList<KnownIon> known)
    {
        Spectra++;
        foreach (var peak in known.GroupBy(ion => Math.Floor(ion.Position + 0.5)).Where(peak => peak.Sum(ion => ion.Share) > LeastShare))
        {
            if (peak.MaxBy(ion => ion.Share) is not { Formulas: [_, ..] formulas })
            {
                continue;
            }

            PeakIon? first = peaks.Where(named => Math.Floor(named.Position + 0.5) == peak.Key).MaxBy(named => named.Fraction) is { Ions: [var ion, ..] } ? ion : null;
            bool right = first?.Name is { } name && formulas.Contains(atoms.TryGetValue(name, out string? own) ? own : atoms[name] = KnownIons.AtomsOf(name));
            verdicts.Add(new(spectrum.Id, spectrum.Polarity, peak.Key, peak.Sum(part => part.Share), string.Join('|', formulas), first?.Name, first?.Probability ?? 0, right));
        }
    }

    private static double ShareRight(List<NameVerdict> some) => (double)some.Count(verdict => verdict.Right) / some.Count;
}
