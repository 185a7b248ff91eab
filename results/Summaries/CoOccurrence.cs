using System.Runtime.InteropServices;
using Labeling.Engine;

namespace Labeling.Results;

/// <summary>
/// Counts the particles whose best fits hold two ions together. Presence would not do: rivals for one peak are always uncertain
/// together, and would seem to be the closest companions.
/// </summary>
internal sealed class CoOccurrence(SignatureLibrary library)
{
    /// <summary>A smaller quantity is mostly the fit's way of using up noise.</summary>
    public const double LeastQuantity = 0.02;

    private readonly Dictionary<(int, int), long> together = [];
    private readonly long[] inDual = new long[IonTrack.SlotCount(library)];
    private readonly long[] inAny = new long[IonTrack.SlotCount(library)];
    private readonly long[] measured = new long[2];
    private readonly List<int> found = [];
    private long dualParticles;

    /// <summary>The particles that count as having the ion.</summary>
    public long ParticlesWith(IonTrack track) => inAny[track.Slot];

    public void Add(LabeledParticle particle)
    {
        found.Clear();
        int sides = 0;
        foreach (var (_, spectrum, result) in particle.Measured)
        {
            sides++;
            measured[(int)spectrum.Polarity]++;
            found.AddRange(result.Ions.Where(ion => ion.Quantity >= LeastQuantity).Select(ion => IonTrack.SlotOf(library.IndexOf(ion.Name), spectrum.Polarity)));
        }

        found.Sort();
        dualParticles += sides == 2 ? 1 : 0;
        for (int i = 0; i < found.Count; i++)
        {
            inAny[found[i]]++;
            inDual[found[i]] += sides == 2 ? 1 : 0;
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
        double a = counts[first.Slot], b = counts[second.Slot];
        long both = together.GetValueOrDefault((Math.Min(first.Slot, second.Slot), Math.Max(first.Slot, second.Slot)));
        double spread = Math.Sqrt(a * (total - a) * b * (total - b));
        return (both, total == 0 ? 0 : a * b / total, spread == 0 ? null : ((double)both * total - a * b) / spread);
    }
}
