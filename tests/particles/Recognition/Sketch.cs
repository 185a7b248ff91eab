using Labeling.Engine;

namespace Labeling.Particles.Tests;

/// <summary>Short ways to write particles and types. A negative m/z is a negative ion.</summary>
internal static class Sketch
{
    public static ParticleSpectra Particle(params (int Mz, double Area)[] peaks) => Particle("p", peaks);

    public static ParticleSpectra Particle(string id, params (int Mz, double Area)[] peaks) => new(id, [.. Spectra(id, peaks)]);

    public static ParticleType Type(string name, params (int Mz, double Area)[] peaks) =>
        new(name, [.. Spectra(name, peaks).Select(side => new Signature(name, side.Polarity, side.Channels, side.Intensities))]);

    private static IEnumerable<Spectrum> Spectra(string id, (int Mz, double Area)[] peaks) => peaks
        .GroupBy(peak => peak.Mz < 0 ? Polarity.Negative : Polarity.Positive)
        .Select(side => new Spectrum(id, side.Key, [.. side.Select(peak => Math.Abs(peak.Mz))], [.. side.Select(peak => peak.Area)]));
}
