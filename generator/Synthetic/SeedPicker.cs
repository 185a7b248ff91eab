using Labeling.Engine;

namespace Labeling.Generator;

/// <summary>Takes the first linearly independent signatures of a library, by Gram-Schmidt.</summary>
internal static class SeedPicker
{
    /// <summary>
    /// The share of a signature's length that must lie outside the span of the seeds before it. Patterns that differ only by
    /// rounding are independent on paper, yet would bring in ambiguity that no group accounts for.
    /// </summary>
    private const double LeastNovelty = 1e-3;

    public static List<Signature> Pick(SignatureLibrary source, LibraryRecipe recipe, CancellationToken cancellation)
    {
        var seeds = new List<Signature>();
        var basis = new List<double[]>();
        int inRange = 0;
        foreach (var signature in source.Signatures.Where(signature => signature.AppliesTo(recipe.Polarity)))
        {
            cancellation.ThrowIfCancellationRequested();
            int[] channels = Array.ConvertAll(signature.Channels.ToArray(), channel => (int)Math.Floor(source.Axis.PositionOf(channel) + 0.5));
            if (channels[0] < 1 || channels[^1] > recipe.Channels)
            {
                continue;
            }

            inRange++;
            var seed = new Signature(OneWord(signature.Name), null, channels, signature.Abundances);
            if (NewDirection(seed, basis, recipe.Channels) is { } direction)
            {
                basis.Add(direction);
                seeds.Add(seed);
                if (seeds.Count == recipe.Seeds)
                {
                    return seeds;
                }
            }
        }

        throw new ArgumentException(
            $"{recipe.Seeds} seeds are asked for, but the source gives {seeds.Count}: of its {source.Signatures.Count} signatures, {inRange} have the "
            + $"polarity and lie within m/z 1 to {recipe.Channels}, and {seeds.Count} of those are linearly independent");
    }

    /// <summary>The EDAM text in which a library is saved ends a name at a blank, and some first characters start a comment.</summary>
    private static string OneWord(string name) =>
        (char.IsLetterOrDigit(name[0]) || name[0] is '(' or '[' or '_' ? "" : "_") + string.Concat(name.Select(c => char.IsWhiteSpace(c) || char.IsControl(c) ? '_' : c));

    private static double[]? NewDirection(Signature candidate, List<double[]> basis, int channels)
    {
        double[] rest = new double[channels + 1];
        Mixing.Add(rest, candidate, 1);
        double length = Math.Sqrt(Dot(rest, rest));
        foreach (double[] direction in basis)
        {
            double along = Dot(rest, direction);
            for (int i = 0; along != 0 && i < rest.Length; i++)
            {
                rest[i] -= along * direction[i];
            }
        }

        double left = Math.Sqrt(Dot(rest, rest));
        return left > LeastNovelty * length ? Array.ConvertAll(rest, value => value / left) : null;
    }

    private static double Dot(double[] first, double[] second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }
}
