using Labeling.Engine;

namespace Labeling.Results;

/// <summary>Ions that can stand in for each other, and how many spectra leave the choice open.</summary>
internal sealed class Rivalry(Polarity polarity, int[] signatures, int channel)
{
    public Polarity Polarity => polarity;

    /// <summary>Places in the library, rising.</summary>
    public int[] Signatures => signatures;

    /// <summary>The peak that they compete for most.</summary>
    public int Channel => channel;

    /// <summary>Offered the share of each spectrum that is at stake.</summary>
    public BestExample Example { get; } = new();
}

/// <summary>
/// Finds groups of uncertain ions that compete for a peak. An ion that is uncertain only because its quantity lies in a middle
/// range, or near a threshold, has no rival and is not counted.
/// </summary>
internal sealed class Ambiguities(SignatureLibrary library, Thresholds thresholds)
{
    /// <summary>Two patterns compete if this share of each lies on common channels.</summary>
    private const double LeastOverlap = 0.2;

    private readonly Dictionary<string, Rivalry> rivalries = [];
    private readonly Dictionary<(int, int), bool> competes = [];

    public IEnumerable<Rivalry> Commonest(int count) => rivalries.Values.OrderByDescending(rivalry => rivalry.Example.Count).Take(count);

    public void Add(LabeledSpectrum item)
    {
        if (item.Result.LabelCount < 2)
        {
            return;
        }

        var open = item.Result.Ions
            .Where(ion => ion.Presence == Presence.Uncertain && (ion.Max - ion.Min ?? 1) > thresholds.Values[1] / 2)
            .Select(ion => (Signature: library.IndexOf(ion.Name), ion.Quantity))
            .ToList();
        while (open.Count > 1)
        {
            var group = open[^1..];
            open.RemoveAt(open.Count - 1);
            for (int i = 0; i < group.Count; i++)
            {
                var rivals = open.FindAll(ion => Compete(ion.Signature, group[i].Signature));
                group.AddRange(rivals);
                open.RemoveAll(rivals.Contains);
            }

            if (group.Count > 1)
            {
                Count(item, [.. group.Select(ion => ion.Signature).Order()], group.Sum(ion => ion.Quantity));
            }
        }
    }

    private void Count(LabeledSpectrum item, int[] signatures, double share)
    {
        string key = $"{item.Spectrum.Polarity} {string.Join(' ', signatures)}";
        if (!rivalries.TryGetValue(key, out var rivalry))
        {
            int channel = signatures.SelectMany(PeaksOf).GroupBy(peak => peak.Channel, peak => peak.Abundance).MaxBy(shares => shares.Sum() - shares.Max())!.Key;
            rivalries[key] = rivalry = new Rivalry(item.Spectrum.Polarity, signatures, channel);
        }

        rivalry.Example.Offer(item.Index, share);
    }

    private bool Compete(int first, int second)
    {
        if (!competes.TryGetValue((first, second), out bool answer))
        {
            double overlap = PeaksOf(first).Join(PeaksOf(second), a => a.Channel, b => b.Channel, (a, b) => Math.Min(a.Abundance, b.Abundance)).Sum();
            competes[(first, second)] = answer = overlap >= LeastOverlap;
        }

        return answer;
    }

    private IEnumerable<(int Channel, double Abundance)> PeaksOf(int signature) =>
        library.Signatures[signature].Channels.ToArray().Zip(library.Signatures[signature].Abundances.ToArray());
}
