using Labeling.Engine;

namespace Labeling.Results;

/// <summary>An ion on spectra of one polarity. A signature with no polarity of its own is counted apart on each.</summary>
/// <param name="Signature">Its place in the library, or past its end in an <see cref="IonIndex"/>.</param>
/// <param name="Polarity">The spectra that it is counted on.</param>
/// <param name="Name">The ion's name, with the polarity added where that is needed to tell two tracks apart.</param>
internal sealed record IonTrack(int Signature, Polarity Polarity, string Name)
{
    public int Slot => SlotOf(Signature, Polarity);

    public static int SlotOf(int signature, Polarity polarity) => 2 * signature + (int)polarity;

    /// <summary>The tracks that a run can have, in library order, or those of the chosen ions in their order.</summary>
    public static List<IonTrack> Of(StoredRun run, IReadOnlyList<string>? ions = null)
    {
        var (setup, polarities) = (run.Setup, run.Polarities());
        var tracks = new List<IonTrack>();
        foreach (string name in ions?.Distinct() ?? setup.Library.Signatures.Select(signature => signature.Name).Where(setup.Reports))
        {
            ParticleFilter.RequireIon(setup, name);
            int place = setup.Library.IndexOf(name);
            var signature = setup.Library.Signatures[place];
            var sides = ions is not null && signature.Polarity is { } own ? [own] : polarities.FindAll(signature.AppliesTo);
            tracks.AddRange(sides.Select(side => new IonTrack(place, side, sides.Count == 1 ? name : $"{name} ({ResultNames.Of(side)})")));
        }

        return tracks;
    }
}
