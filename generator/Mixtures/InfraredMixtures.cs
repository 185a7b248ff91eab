using Labeling.Common;
using static System.FormattableString;

namespace Labeling.Generator;

/// <summary>The test case of flexible component analysis (Kopriva, Jerić and Cichocki, 2009): more absorbance spectra than mixtures of them.</summary>
public static class InfraredMixtures
{
    /// <summary>The axis of <see cref="PureSpectra"/>: 600 to 3898 cm-1 in steps of 2.</summary>
    public static IReadOnlyList<double> Wavenumbers { get; } = [.. Enumerable.Range(0, 1650).Select(i => 600 + 2.0 * i)];

    /// <summary>
    /// Invented spectra with a maximum of 1. Each has narrow Lorentzian bands of its own in the fingerprint region, and bands in the
    /// C-H stretching region, where all of them overlap.
    /// </summary>
    public static IReadOnlyList<IReadOnlyList<double>> PureSpectra(int count, int seed)
    {
        if (count is < 1 or > 1000)
        {
            throw new ArgumentException(Invariant($"there are {count} compounds; expected 1 to 1000"));
        }

        return [.. Enumerable.Range(0, count).Select(index =>
        {
            var random = new SeededRandom(seed, index);
            var bands = Enumerable.Range(0, 12)
                .Select(band => (Centre: band < 9 ? random.NextDouble(650, 1800) : random.NextDouble(2850, 3050), Width: random.NextDouble(4, 14), Height: Math.Pow(random.NextDouble(0.2, 1), 2)))
                .ToList();
            double[] spectrum = [.. Wavenumbers.Select(x => bands.Sum(band => band.Height / (1 + Math.Pow((x - band.Centre) / band.Width, 2))))];
            double largest = spectrum.Max();
            return Array.ConvertAll(spectrum, value => value / largest);
        })];
    }

    /// <summary>Two mixtures: the first takes the cosine of each spectrum's angle and the second its sine.</summary>
    /// <param name="spectra">Spectra on one axis.</param>
    /// <param name="anglesDegrees">An angle from 0 to 90 for each.</param>
    /// <param name="noise">The standard deviation of normal noise added to each channel.</param>
    /// <param name="seed">The seed of the noise.</param>
    public static IReadOnlyList<IReadOnlyList<double>> Mix(IReadOnlyList<IReadOnlyList<double>> spectra, IReadOnlyList<double> anglesDegrees, double noise = 0, int seed = 1)
    {
        if (spectra.Count == 0 || spectra.Count != anglesDegrees.Count || spectra.Any(spectrum => spectrum.Count != spectra[0].Count))
        {
            throw new ArgumentException($"there are {spectra.Count} spectra and {anglesDegrees.Count} angles; expected spectra of one length and an angle for each");
        }

        if (!anglesDegrees.All(angle => angle is >= 0 and <= 90))
        {
            throw new ArgumentException("a mixing angle is out of range; expected 0 to 90 degrees");
        }

        if (noise is not (>= 0 and <= 1e6))
        {
            throw new ArgumentException(Invariant($"the noise is {noise}; expected 0 to 1000000"));
        }

        var random = new SeededRandom(seed, -1);
        return [Mixture(double.CosPi), Mixture(double.SinPi)];

        double[] Mixture(Func<double, double> weight) =>
            [.. Enumerable.Range(0, spectra[0].Count).Select(t => spectra.Select((spectrum, m) => weight(anglesDegrees[m] / 180) * spectrum[t]).Sum() + noise * random.NextNormal())];
    }

    /// <summary>
    /// Mixtures whose noise is 0.002 and 2 % of each value. Two have the compounds at angles spread from 15 to 75 degrees; more have
    /// them in random amounts.
    /// </summary>
    internal static double[][] MixWithGrowingNoise(IReadOnlyList<IReadOnlyList<double>> spectra, int mixtures, int seed)
    {
        var random = new SeededRandom(seed, -1);
        double[] angles = [.. spectra.Select((_, m) => (15 + 60.0 * m / Math.Max(spectra.Count - 1, 1) + random.NextDouble(-3, 3)) / 180)];
        return [.. Enumerable.Range(0, mixtures).Select(n =>
        {
            double[] amounts = Array.ConvertAll(angles, angle => mixtures > 2 ? random.NextDouble() : n == 0 ? double.CosPi(angle) : double.SinPi(angle));
            return spectra[0].Select((_, t) => amounts.Select((amount, m) => amount * spectra[m][t]).Sum()).Select(value => value + (0.002 + 0.02 * value) * random.NextNormal()).ToArray();
        })];
    }
}
