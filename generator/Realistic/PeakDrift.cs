using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Generator;

/// <summary>An imperfect mass axis: a share of every peak leaks to the two neighbouring channels.</summary>
public sealed record PeakDrift
{
    /// <summary>The share of each peak that leaves its channel, from 0 to 1.</summary>
    public double Share
    {
        get;
        init => field = value is >= 0 and <= 1 ? value : throw new ArgumentException(FormattableString.Invariant($"the drift is {value}; expected a share from 0 to 1"));
    }

    /// <summary>Whether each peak splits its leak between the two sides at random, instead of evenly.</summary>
    public bool RandomSplit { get; init; }

    /// <summary>The spectrum after the leak, with the same total. What would fall below channel 1 stays where it is.</summary>
    /// <param name="spectrum">Any spectrum.</param>
    /// <param name="seed">The seed of the random splits.</param>
    /// <param name="index">The spectrum's place in its set, so that each has splits of its own.</param>
    public Spectrum Apply(Spectrum spectrum, int seed, long index) => Apply(spectrum, new SeededRandom(seed, index));

    internal Spectrum Apply(Spectrum spectrum, SeededRandom random)
    {
        List<int> channels = [];
        List<double> intensities = [];
        for (int i = 0; i < spectrum.Channels.Length; i++)
        {
            int channel = spectrum.Channels[i];
            double leak = spectrum.Intensities[i] * Share, down = RandomSplit ? random.NextDouble() : 0.5;
            channels.AddRange(channel > 1 ? channel - 1 : channel, channel, Math.Min(channel + 1, Axis.MaxChannel));
            intensities.AddRange(leak * down, spectrum.Intensities[i] - leak, leak * (1 - down));
        }

        return new Spectrum(spectrum.Id, spectrum.Polarity, [.. channels], [.. intensities]) { Particle = spectrum.Particle };
    }
}
