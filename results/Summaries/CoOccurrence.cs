using System.Runtime.InteropServices;

namespace Labeling.Results;

/// <summary>
/// Counts the particles in which two ions each lead a peak. Presence would not do: rivals for one peak are always uncertain
/// together, and would seem to be the closest companions.
/// </summary>
internal sealed class CoOccurrence
{
    /// <summary>A smaller share is mostly noise.</summary>
    public const double LeastQuantity = 0.02;

    private readonly Dictionary<(int, int), long> together = [];
    private readonly Dictionary<int, long> inDual = [], inAny = [];
    private readonly long[] measured = new long[2];
    private readonly List<int> found = [];
    private long dualParticles;

    /// <summary>The particles that count as having the ion.</summary>
    public long ParticlesWith(IonTrack track) => inAny.GetValueOrDefault(track.Slot);

    public void Add(LabeledParticle particle, List<IonReading> readings)
    {
        found.Clear();
        int sides = 0;
        foreach (var (_, spectrum, _) in particle.Measured)
        {
            sides++;
            measured[(int)spectrum.Polarity]++;
        }

        found.AddRange(readings.Where(ion => ion is { Share: >= LeastQuantity, Grade: >= Grade.Likely }).Select(ion => ion.Slot));
        found.Sort();
        dualParticles += sides == 2 ? 1 : 0;
        for (int i = 0; i < found.Count; i++)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(inAny, found[i], out _)++;
            CollectionsMarshal.GetValueRefOrAddDefault(inDual, found[i], out _) += sides == 2 ? 1 : 0;
            for (int j = i; j < found.Count; j++)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(together, (found[i], found[j]), out _)++;
            }
        }
    }

    /// <summary>
    /// The particles with both ions, the number that chance would give, and the phi coefficient (null if either ion never varies),
    /// all among the particles that were measured in the polarities of both.
    /// </summary>
    public (long Both, double Expected, double? Phi) Of(IonTrack first, IonTrack second)
    {
        var (counts, total) = first.Polarity == second.Polarity ? (inAny, measured[(int)first.Polarity]) : (inDual, dualParticles);
        double a = counts.GetValueOrDefault(first.Slot), b = counts.GetValueOrDefault(second.Slot);
        long both = together.GetValueOrDefault((Math.Min(first.Slot, second.Slot), Math.Max(first.Slot, second.Slot)));
        double spread = Math.Sqrt(a * (total - a) * b * (total - b));
        return (both, total == 0 ? 0 : a * b / total, spread == 0 ? null : ((double)both * total - a * b) / spread);
    }
}
