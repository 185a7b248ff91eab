using Labeling.Engine;

namespace Labeling.Generator;

/// <summary>Weighted sums of signatures.</summary>
internal static class Mixing
{
    /// <summary>The signature that is <paramref name="share"/> of <paramref name="first"/> and the rest of <paramref name="second"/>.</summary>
    /// <exception cref="ArgumentException">The share is not from 0 to 1.</exception>
    public static Signature Blend(string name, Signature first, Signature second, double share)
    {
        var (channels, values) = Peaks([(first, Require.Fraction(share, "the share of the first signature")), (second, 1 - share)]);
        return new Signature(name, first.Polarity == second.Polarity ? first.Polarity : null, channels, values);
    }

    /// <summary>The spectrum that these quantities of these signatures give, with no noise.</summary>
    /// <exception cref="ArgumentException">A quantity is negative or not finite.</exception>
    public static Spectrum Ideal(string id, Polarity polarity, IEnumerable<(Signature Signature, double Quantity)> parts)
    {
        var (channels, values) = Peaks(parts);
        return new Spectrum(id, polarity, channels, values);
    }

    /// <summary>Adds to intensities that are indexed by channel.</summary>
    internal static void Add(double[] intensities, Signature signature, double quantity)
    {
        for (int i = 0; i < signature.Channels.Length; i++)
        {
            intensities[signature.Channels[i]] += quantity * signature.Abundances[i];
        }
    }

    private static (int[] Channels, double[] Values) Peaks(IEnumerable<(Signature Signature, double Quantity)> parts)
    {
        List<int> channels = [];
        List<double> values = [];
        foreach (var (signature, quantity) in parts)
        {
            channels.AddRange(signature.Channels);
            foreach (double abundance in signature.Abundances)
            {
                values.Add(quantity * abundance);
            }
        }

        return ([.. channels], [.. values]);
    }
}
