using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>The spectra of one particle. Either polarity may be missing or empty. Immutable.</summary>
public sealed class ParticleSpectra
{
    /// <summary>Takes at most one spectrum of each polarity, in either order.</summary>
    /// <exception cref="ArgumentException">Two spectra have the same polarity.</exception>
    public ParticleSpectra(string id, params ReadOnlySpan<Spectrum> spectra)
    {
        Id = id;
        foreach (var spectrum in spectra)
        {
            if (this[spectrum.Polarity] is not null)
            {
                throw new ArgumentException($"particle '{id}' has two spectra of one polarity; expected at most one of each");
            }

            (Positive, Negative) = spectrum.Polarity == Polarity.Positive ? (spectrum, Negative) : (Positive, spectrum);
        }
    }

    /// <summary>The name in the input. It may repeat.</summary>
    public string Id { get; }

    /// <summary>The spectrum of the cations.</summary>
    public Spectrum? Positive { get; }

    /// <summary>The spectrum of the anions.</summary>
    public Spectrum? Negative { get; }

    /// <summary>The particle's time and size, where the input has them.</summary>
    public ParticleInfo? Info => Positive?.Particle ?? Negative?.Particle;

    /// <summary>The spectrum of one polarity.</summary>
    public Spectrum? this[Polarity polarity] => polarity == Polarity.Positive ? Positive : Negative;

    /// <summary>
    /// Joins neighbours that share an id and differ in polarity. Until the input has shown two such pairs, spectra further apart are
    /// joined too, by id and time, within 16 million peaks of each other. Every other spectrum is a particle of its own. Lazy.
    /// </summary>
    public static IEnumerable<ParticleSpectra> Pair(IEnumerable<Spectrum> spectra) => new PolarityPairing().Pair(spectra);
}
