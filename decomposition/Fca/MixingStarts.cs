using System.Numerics.Tensors;
using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>First guesses of the mixing matrix, transposed: a row of unit length for each component.</summary>
internal static class MixingStarts
{
    /// <summary>
    /// The highest peaks of the clustering function. If there are too few, its kernel is narrowed until there are enough, and
    /// failing that the purest channels fill up.
    /// </summary>
    public static Matrix FromClusters(Matrix mixtures, ClusteringFunction function, double dispersion, int count)
    {
        var peaks = function.Evaluate(dispersion).Peaks;
        for (int attempt = 1; attempt <= 6 && peaks.Count < count; attempt++)
        {
            var narrower = function.Evaluate(dispersion * Math.Pow(0.8, attempt)).Peaks;
            peaks = narrower.Count > peaks.Count ? narrower : peaks;
        }

        return Fill(mixtures, [.. peaks.Take(count).Select(peak => peak.Direction.ToArray())], count);
    }

    /// <summary>The directions of strong channels that differ most from each other: where each compound comes nearest to absorbing alone.</summary>
    public static Matrix FromPurestChannels(Matrix mixtures, int count) => Fill(mixtures, [], count);

    public static Matrix AtRandom(int mixtures, int count, SeededRandom random)
    {
        var mixing = Matrix.Of(count, mixtures, (_, _) => random.NextDouble(1e-3, 1));
        for (int m = 0; m < count; m++)
        {
            Matrix.Normalize(mixing[m]);
        }

        return mixing;
    }

    /// <summary>Puts the known spectra first, each in place of the direction that is nearest to where its slopes show in the mixtures.</summary>
    public static Matrix WithKnown(Matrix mixing, Matrix mixtures, IReadOnlyList<KnownSpectrum> known)
    {
        var free = Enumerable.Range(0, mixing.Rows).Select(m => mixing[m].ToArray()).ToList();
        var taken = new List<double[]>();
        foreach (var (_, shape) in known)
        {
            double Overlap(int n) => Enumerable.Range(1, shape.Length - 1).Sum(t => (shape[t] - shape[t - 1]) * (mixtures[n, t] - mixtures[n, t - 1]));
            double[] direction = [.. Enumerable.Range(0, mixtures.Rows).Select(n => Math.Max(Overlap(n), 1e-30))];
            Matrix.Normalize(direction);
            free.Remove(free.MaxBy(other => TensorPrimitives.Dot<double>(direction, other))!);
            taken.Add(direction);
        }

        taken.AddRange(free);
        return Matrix.Of(mixing.Rows, mixing.Columns, (m, n) => taken[m][n]);
    }

    private static Matrix Fill(Matrix mixtures, List<double[]> directions, int count)
    {
        var channels = Enumerable.Range(0, mixtures.Columns).Select(t =>
        {
            double[] direction = [.. mixtures.Column(t).Select(value => Math.Max(value, 0))];
            return (Direction: direction, Strength: Matrix.Normalize(direction));
        }).ToList();
        double least = 0.1 * channels.Max(channel => channel.Strength);
        var strong = channels.Where(channel => channel.Strength > least).Select(channel => channel.Direction).ToList();
        double[] mean = [.. Enumerable.Range(0, mixtures.Rows).Select(n => strong.Average(direction => direction[n]))];
        while (directions.Count < count)
        {
            directions.Add(strong.MinBy(candidate => directions.DefaultIfEmpty(mean).Max(chosen => TensorPrimitives.Dot<double>(candidate, chosen)))!);
        }

        return Matrix.Of(count, mixtures.Rows, (m, n) => directions[m][n]);
    }
}
