using Labeling.Engine;

namespace Labeling.Results;

/// <summary>Ions that can stand in for each other, and how many spectra leave the choice open.</summary>
internal sealed class Rivalry(Polarity polarity, string[] ions, int channel)
{
    public Polarity Polarity => polarity;

    public string[] Ions => ions;

    /// <summary>The peak that they compete for most.</summary>
    public int Channel => channel;

    /// <summary>Offered the share of each spectrum that is at stake.</summary>
    public BestExample Example { get; } = new();
}

/// <summary>
/// Finds the peaks whose names are in doubt. In a run without names it finds groups of uncertain ions that compete for a peak; one
/// that is uncertain only because its quantity lies in a middle range, or near a threshold, has no rival and is not counted.
/// </summary>
internal sealed class Ambiguities(SignatureLibrary library, Thresholds thresholds)
{
    /// <summary>Two patterns compete if this share of each lies on common channels.</summary>
    private const double LeastOverlap = 0.2;

    /// <summary>A name is in doubt if the peak has this share of its spectrum and the second ion this probability.</summary>
    private const double LeastPeak = 0.02, LeastRival = 0.2;

    private readonly Dictionary<(Polarity, string), Rivalry> rivalries = [];
    private readonly Dictionary<(int, int), bool> competes = [];

    public IEnumerable<Rivalry> Commonest(int count) => rivalries.Values.OrderByDescending(rivalry => rivalry.Example.Count).Take(count);

    public void Add(LabeledSpectrum item)
    {
        foreach (var peak in item.Result.Peaks ?? [])
        {
            if (peak is { Fraction: >= LeastPeak, Ions: [var first, { Probability: >= LeastRival } second, ..] })
            {
                Count(item, [.. new[] { first.Name, second.Name }.Order(StringComparer.Ordinal)], () => library.Axis.ChannelOf(peak.Position), peak.Fraction);
            }
        }

        if (item.Result.Peaks is not null || item.Result.LabelCount < 2)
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
                int[] signatures = [.. group.Select(ion => ion.Signature).Order()];
                Count(item, Array.ConvertAll(signatures, place => library.Signatures[place].Name), () => Contested(signatures), group.Sum(ion => ion.Quantity));
            }
        }
    }

    private int Contested(int[] signatures) => signatures.SelectMany(PeaksOf).GroupBy(peak => peak.Channel, peak => peak.Abundance).MaxBy(shares => shares.Sum() - shares.Max())!.Key;

    private void Count(LabeledSpectrum item, string[] ions, Func<int> channel, double share)
    {
        var key = (item.Spectrum.Polarity, string.Join('\n', ions));
        if (!rivalries.TryGetValue(key, out var rivalry))
        {
            rivalries[key] = rivalry = new Rivalry(item.Spectrum.Polarity, ions, channel());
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
