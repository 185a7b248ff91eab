using Labeling.Engine;

namespace Labeling.Results;

/// <summary>How often an ion was found in a group of particles.</summary>
internal record struct IonCount(long Present, long Uncertain, long Minor, double QuantitySum)
{
    public readonly long Listed => Present + Uncertain + Minor;
}

/// <summary>Counts every ion over a group of particles.</summary>
internal sealed class IonTally(SignatureLibrary library)
{
    private readonly IonCount[] counts = new IonCount[IonTrack.SlotCount(library)];
    private readonly long[] measured = new long[2];

    public long Particles { get; private set; }

    public IonCount this[IonTrack track] => counts[track.Slot];

    /// <summary>The particles that have signal in this polarity: the only ones that could show its ions.</summary>
    public long Measured(Polarity polarity) => measured[(int)polarity];

    public double? MeanQuantity(IonTrack track) => Measured(track.Polarity) == 0 ? null : this[track].QuantitySum / Measured(track.Polarity);

    public void Add(LabeledParticle particle)
    {
        Particles++;
        foreach (var (_, spectrum, result) in particle.Measured)
        {
            measured[(int)spectrum.Polarity]++;
            foreach (var ion in result.Ions)
            {
                ref var count = ref counts[IonTrack.SlotOf(library.IndexOf(ion.Name), spectrum.Polarity)];
                count.Present += ion.Presence == Presence.Present ? 1 : 0;
                count.Uncertain += ion.Presence == Presence.Uncertain ? 1 : 0;
                count.Minor += ion.Presence == Presence.Minor ? 1 : 0;
                count.QuantitySum += ion.Quantity;
            }
        }
    }
}
