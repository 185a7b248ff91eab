using Labeling.Engine;
using Labeling.LibraryDb;

namespace Labeling.Evaluation;

/// <summary>
/// Learns substances for electron ionisation from spectra whose ions are known. Like spectra are grouped, and each profile is the
/// mean of at least three different samples, so that none is anybody's spectrum.
/// </summary>
internal sealed class ProfileLearner
{
    private const int FewestSamples = 3;

    /// <summary>Groups join while the mean cosine between their samples' square roots is at least this.</summary>
    private const double Alike = 0.9;

    /// <summary>A small group is filled up with its nearest samples, each of which weighs this much beside one of its own.</summary>
    private const double Borrowed = 1.0 / 3;

    private const double LeastYield = 0.005;

    private readonly List<(string Group, Dictionary<string, double> Roots)> samples;
    private readonly double[,] cosines;

    public ProfileLearner(IEnumerable<KnownSpectrum> known)
    {
        // The built-in spelling, where there is one, lets a name meet its signature and keeps an ion from being its own rival.
        var spelling = BuiltInSubstances.ModelLabelled.SelectMany(substance => substance.Yields.Keys).Distinct().ToDictionary(ion => Formula.Parse(ion).HillNotation);
        samples = [.. known.GroupBy(item => item.IsCompound ? item.Group : item.Set + item.Spectrum.Id).Select(same => (same.First().Group, RootsOf(same, spelling)))];
        cosines = new double[samples.Count, samples.Count];
        for (int a = 0; a < samples.Count; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                cosines[a, b] = cosines[b, a] = samples[a].Roots.Sum(ion => ion.Value * samples[b].Roots.GetValueOrDefault(ion.Key));
            }
        }
    }

    /// <summary>The profiles of all samples but those of one group, the commonest first.</summary>
    /// <exception cref="ArgumentException">There are too few samples.</exception>
    public List<Substance> Learn(string? heldOut = null)
    {
        int[] used = [.. Enumerable.Range(0, samples.Count).Where(sample => samples[sample].Group != heldOut)];
        if (used.Length < FewestSamples)
        {
            throw new ArgumentException($"there are {used.Length} different samples to learn from; expected at least {FewestSamples}");
        }

        var names = new HashSet<string>();
        List<Substance> learnt = [];
        foreach (var group in Cluster(used).OrderByDescending(group => group.Count))
        {
            var filled = group.Concat(used.Except(group).OrderByDescending(other => Likeness(group, [other]))).Take(Math.Max(group.Count, FewestSamples)).ToList();
            var yields = Mean(filled.Select(sample => (sample, group.Contains(sample) ? 1 : Borrowed)), LeastYield);
            string name = Enumerable.Range(2, yields.Count).Select(count => string.Join(' ', yields.Take(count).Select(ion => ion.Key)) + " organic").FirstOrDefault(names.Add)
                ?? $"organic {learnt.Count + 1}";
            learnt.Add(new Substance(name, yields, 0, TwoDigits((double)group.Count / used.Length)) { Notes = $"the mean of {filled.Count} samples" });
        }

        learnt.Add(new Substance("any organic", Mean(used.Select(sample => (sample, 1.0)), LeastYield / 4), 0, 0.1) { Notes = $"the mean of all {used.Length} samples" });
        return learnt;
    }

    private static double TwoDigits(double value) => Math.Round(value, Math.Clamp(1 - (int)Math.Floor(Math.Log10(value)), 0, 15));

    /// <summary>The square root of each ion's share, as a vector of length 1. Of "A|B" the one with the fewest kinds of atom is taken.</summary>
    private static Dictionary<string, double> RootsOf(IEnumerable<KnownSpectrum> spectra, Dictionary<string, string> spelling)
    {
        var shares = new Dictionary<string, double>(StringComparer.Ordinal);
        foreach (var item in spectra)
        {
            foreach (var ion in item.Ions.Where(ion => ion.Formulas.Length > 0 && ion.Share > 1e-4))
            {
                string name = ion.Formulas.MinBy(formula => formula.Count(char.IsUpper)) + new string(item.Spectrum.Polarity == Polarity.Positive ? '+' : '-', ion.Charge);
                name = spelling.GetValueOrDefault(name, name);
                shares[name] = shares.GetValueOrDefault(name) + ion.Share;
            }
        }

        double total = shares.Values.Sum();
        return shares.ToDictionary(ion => ion.Key, ion => Math.Sqrt(ion.Value / total));
    }

    private List<KeyValuePair<string, double>> Mean(IEnumerable<(int Sample, double Weight)> members, double least)
    {
        var sums = new Dictionary<string, double>(StringComparer.Ordinal);
        foreach (var (sample, weight) in members)
        {
            foreach (var (ion, root) in samples[sample].Roots)
            {
                sums[ion] = sums.GetValueOrDefault(ion) + weight * root * root;
            }
        }

        double top = sums.Values.Max();
        return
        [
            .. sums.Select(ion => KeyValuePair.Create(ion.Key, ion.Value / top)).Where(ion => ion.Value >= least)
                .OrderByDescending(ion => ion.Value).ThenBy(ion => ion.Key, StringComparer.Ordinal).Select(ion => KeyValuePair.Create(ion.Key, TwoDigits(ion.Value))),
        ];
    }

    private double Likeness(List<int> some, List<int> others) => some.Sum(a => others.Sum(b => cosines[a, b])) / some.Count / others.Count;

    /// <summary>Average linkage.</summary>
    private List<List<int>> Cluster(int[] used)
    {
        List<List<int>> groups = [.. used.Select(sample => new List<int> { sample })];
        double[,] likeness = new double[used.Length, used.Length];
        for (int a = 0; a < used.Length; a++)
        {
            for (int b = 0; b < used.Length; b++)
            {
                likeness[a, b] = cosines[used[a], used[b]];
            }
        }

        while (true)
        {
            var best = (Likeness: Alike, A: -1, B: -1);
            for (int a = 0; a < used.Length; a++)
            {
                for (int b = a + 1; b < used.Length && groups[a].Count > 0; b++)
                {
                    best = groups[b].Count > 0 && likeness[a, b] > best.Likeness ? (likeness[a, b], a, b) : best;
                }
            }

            if (best.A < 0)
            {
                return groups.FindAll(group => group.Count > 0);
            }

            List<int> kept = groups[best.A], joined = groups[best.B];
            for (int other = 0; other < used.Length; other++)
            {
                likeness[best.A, other] = likeness[other, best.A] = (kept.Count * likeness[best.A, other] + joined.Count * likeness[best.B, other]) / (kept.Count + joined.Count);
            }

            kept.AddRange(joined);
            joined.Clear();
        }
    }
}
