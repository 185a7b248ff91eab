using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>A spectrum and its profile, on any scale.</summary>
internal sealed record Term(double[] Spectrum, double[] Profile);

/// <summary>A fit that takes its components one at a time, and may leave a fold of the data out. Known spectra come first.</summary>
internal interface IGrowingFit
{
    /// <summary>The number of components so far.</summary>
    int Count { get; }

    /// <summary>Adds the next known spectrum, or else a component that starts from a random place among those that fit worst.</summary>
    void Grow(SeededRandom random);

    /// <summary>One iteration. Returns how much it changed.</summary>
    double Iterate();

    /// <summary>How far it is from the data, in the fold that it has not seen or in the rest, for each scan or other unit in order.</summary>
    double[] Errors(bool heldOut);

    Term[] Terms();
}

/// <summary>What the growing fits share.</summary>
internal static class GrowingFits
{
    /// <summary>The iterations between one new component and the next, when only the last count matters.</summary>
    private const int Rough = 25;

    public static T GrownTo<T>(this T fit, int count, SeededRandom random, CancellationToken cancellation)
        where T : IGrowingFit
    {
        while (fit.Count < count)
        {
            fit.Grow(random);
            fit.Settle(fit.Count < count ? Rough : 0, 0, cancellation);
        }

        return fit;
    }

    public static void Settle(this IGrowingFit fit, int limit, double tolerance, CancellationToken cancellation)
    {
        for (int i = 0; i < limit && !(fit.Iterate() < tolerance); i++)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>An index, drawn in proportion to its weight.</summary>
    public static int Draw(this SeededRandom random, double[] weights)
    {
        double left = random.NextDouble() * weights.Sum();
        return Math.Max(Array.FindIndex(weights, weight => (left -= weight) < 0), 0);
    }
}
