namespace Labeling.Common;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014). <see cref="Random"/> does not promise the same numbers in every .NET release,
/// and a published seed must. Give each item of parallel work its own stream, so that the thread count changes nothing.
/// </summary>
internal sealed class SeededRandom(long seed, long stream = 0)
{
    private const ulong Gamma = 0x9E3779B97F4A7C15;
    private ulong state = Mix(Mix((ulong)seed + Gamma) + (ulong)stream);

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Uniform in [<paramref name="low"/>, <paramref name="high"/>).</summary>
    public double NextDouble(double low, double high) => low + (high - low) * NextDouble();

    /// <summary>Uniform among 0 to <paramref name="count"/> - 1.</summary>
    public int Next(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double NextNormal()
    {
        while (true)
        {
            double u = NextDouble(-1, 1), v = NextDouble(-1, 1), radius = u * u + v * v;
            if (radius is > 0 and < 1)
            {
                return u * Math.Sqrt(-2 * Math.Log(radius) / radius);
            }
        }
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    private ulong NextBits() => Mix(state += Gamma);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
