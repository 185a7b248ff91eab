using System.Collections;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Generator;

/// <summary>A generated spectrum with its truth.</summary>
/// <param name="Measured">With noise and unknown, scaled to sum 1.</param>
/// <param name="Ideal">The known signatures alone, with no noise.</param>
/// <param name="Known">The quantities of the library's signatures, in the order of the weights. One may have been drawn as 0.</param>
/// <param name="Unknown">The withheld signature, if there is one. With <paramref name="Known"/> it sums to 1.</param>
public sealed record SyntheticSpectrum(Spectrum Measured, Spectrum Ideal, IReadOnlyList<IonQuantity> Known, IonQuantity? Unknown);

/// <summary>
/// The spectra of a recipe. Each is made when it is asked for, from random numbers of its own, so a set of any size takes no
/// memory, is safe to share among threads, and starts with the spectra of any smaller set of its name.
/// </summary>
public sealed class SyntheticSet : IReadOnlyList<SyntheticSpectrum>
{
    /// <summary>Further digits of a noisy intensity would only lengthen the files. Spectra with no noise stay exact.</summary>
    private const int NoisyDecimals = 9;

    private readonly int[] allChannels;
    private readonly double[] means;
    private readonly long setSeed;

    /// <summary>Checks that the library can serve the recipe.</summary>
    /// <exception cref="ArgumentException">It cannot.</exception>
    public SyntheticSet(SyntheticLibrary library, SpectrumRecipe recipe, int seed)
    {
        recipe.CheckAgainst(library);
        (Library, Recipe, Seed) = (library, recipe, seed);
        allChannels = [.. Enumerable.Range(0, library.Channels + 1)];
        means = ScaledToOne([.. recipe.Weights.Take(recipe.KnownCount)]);

        // FNV-1a: string.GetHashCode differs from one run to the next.
        setSeed = recipe.Name.Aggregate((long)seed, (hash, letter) => (hash * 0x100000001B3) ^ letter);
    }

    /// <summary>Where the signatures come from.</summary>
    public SyntheticLibrary Library { get; }

    /// <summary>The parameters.</summary>
    public SpectrumRecipe Recipe { get; }

    /// <summary>The seed of the random numbers.</summary>
    public int Seed { get; }

    /// <inheritdoc/>
    public int Count => Recipe.Count;

    /// <summary>Makes the spectrum at a place counted from 0. Its id is the set's name, a hyphen and the place counted from 1.</summary>
    public SyntheticSpectrum this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
            var random = new SeededRandom(setSeed, index);
            var group = Recipe.Group > 0 ? Library.Groups[Recipe.Group - 1] : null;
            Signature[] signatures = [.. Draw(group?.Members ?? [], Recipe.FromGroup, random), .. Draw(Library.Free, means.Length - Recipe.FromGroup, random)];
            double share = Recipe.ShareOfUnknown;
            (Signature Signature, double Quantity)[] known = [.. signatures.Zip(DrawWeights(random), (signature, weight) => (signature, weight * (1 - share)))];
            var unknown = Recipe.Unknown switch
            {
                UnknownKind.Interfering => group!.Unknown,
                UnknownKind.NonInterfering => Draw(Library.NonInterferingUnknowns, 1, random)[0],
                _ => null,
            };

            string id = FormattableString.Invariant($"{Recipe.Name}-{index + 1}");
            var ideal = Mixing.Ideal(id, Library.Polarity, known);
            var clean = unknown is null ? ideal : Mixing.Ideal(id, Library.Polarity, [.. known, (unknown, share)]);
            return new SyntheticSpectrum(
                Recipe.Noise > 0 ? WithNoise(clean, random) : clean,
                ideal,
                [.. known.Select(part => new IonQuantity(part.Signature.Name, part.Quantity))],
                unknown is null ? null : new IonQuantity(unknown.Name, share));
        }
    }

    /// <inheritdoc/>
    public IEnumerator<SyntheticSpectrum> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static Signature[] Draw(IReadOnlyList<Signature> from, int count, SeededRandom random)
    {
        Signature[] pool = [.. from];
        for (int i = 0; i < count; i++)
        {
            int pick = i + random.Next(pool.Length - i);
            (pool[i], pool[pick]) = (pool[pick], pool[i]);
        }

        return pool[..count];
    }

    private static double[] ScaledToOne(double[] values)
    {
        double total = values.Sum();
        return Array.ConvertAll(values, value => value / total);
    }

    private double[] DrawWeights(SeededRandom random)
    {
        double[] weights = Array.ConvertAll(means, mean => Math.Max(0, mean + Recipe.WeightDeviation * random.NextNormal()));
        return weights.Sum() > 0 ? ScaledToOne(weights) : DrawWeights(random);
    }

    private Spectrum WithNoise(Spectrum clean, SeededRandom random)
    {
        double[] intensities = new double[allChannels.Length];
        for (int i = 0; i < clean.Channels.Length; i++)
        {
            intensities[clean.Channels[i]] = clean.Intensities[i];
        }

        // The mean absolute value of a normal variable is its deviation times sqrt(2 / pi).
        double deviation = Recipe.Noise / Library.Channels * Math.Sqrt(Math.PI / 2);
        for (int channel = 1; channel < intensities.Length; channel++)
        {
            intensities[channel] = Math.Max(0, intensities[channel] + deviation * random.NextNormal());
        }

        return intensities.Sum() > 0
            ? new Spectrum(clean.Id, clean.Polarity, allChannels, Array.ConvertAll(ScaledToOne(intensities), value => Math.Round(value, NoisyDecimals)))
            : WithNoise(clean, random);
    }
}
