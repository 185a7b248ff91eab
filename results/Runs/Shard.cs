using System.Globalization;
using Labeling.Engine;

namespace Labeling.Results;

/// <summary>One of several equal parts of an input. Particles are dealt out in turn, so every part spans the whole campaign.</summary>
public sealed record Shard
{
    /// <summary>The most parts there may be.</summary>
    public const int MaxCount = 10_000;

    /// <summary>Part <paramref name="index"/>, counted from 0, of <paramref name="count"/>.</summary>
    /// <exception cref="ArgumentException">There is no such part.</exception>
    public Shard(int index, int count)
    {
        (Index, Count) = (index, count);
        if (count is < 1 or > MaxCount || index < 0 || index >= count)
        {
            throw Refusal(ToString());
        }
    }

    /// <summary>All of the input.</summary>
    public static Shard Whole { get; } = new(0, 1);

    /// <summary>Which part, from 0.</summary>
    public int Index { get; }

    /// <summary>How many parts there are.</summary>
    public int Count { get; }

    /// <summary>Reads text such as 0/8.</summary>
    /// <exception cref="ArgumentException">It is not that.</exception>
    public static Shard Parse(string text) =>
        text.Split('/') is [var first, var second] && int.TryParse(first, CultureInfo.InvariantCulture, out int index) && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
            ? new Shard(index, count)
            : throw Refusal(text);

    /// <summary>This part's spectra, each with its place in the whole input. Adjacent spectra of one particle stay together.</summary>
    public IEnumerable<(long Index, Spectrum Spectrum)> Select(IEnumerable<Spectrum> input)
    {
        var pairing = new ParticlePairing();
        long index = 0, particles = 0;
        foreach (var spectrum in input)
        {
            particles += pairing.ParticleOf(index, spectrum) == index ? 1 : 0;
            if ((particles - 1) % Count == Index)
            {
                yield return (index, spectrum);
            }

            index++;
        }
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => FormattableString.Invariant($"{Index}/{Count}");

    private static ArgumentException Refusal(string text) =>
        new($"the shard is '{text}'; expected I/N with I from 0 to N - 1 and N at most {MaxCount}, such as 0/8");
}
