using Labeling.Common;

namespace Labeling.Engine.Tests;

/// <summary>A seeded labeling problem, made to hold the awkward cases often.</summary>
internal sealed record RandomProblem(SignatureLibrary Library, Spectrum Spectrum, LabelOptions Options)
{
    /// <summary>
    /// Signatures may repeat, mix earlier ones (exactly, or rounded to six decimals and so nearly dependent) or have long thin
    /// tails. Spectra may be exact mixtures with quantities on thresholds. Bounds may be 0 or above the first threshold.
    /// </summary>
    public static RandomProblem Of(long seed, int mostSignatures)
    {
        var random = new SeededRandom(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        int count = 1 + random.Next(mostSignatures), width = 2 + random.Next(2 * mostSignatures);
        var patterns = new List<double[]>();
        while (patterns.Count < count)
        {
            patterns.Add(Pattern(random, width, patterns));
        }

        var thresholds = Any(Thresholds.Default, Thresholds.Default, new(0, 0.25, 0.5, 1), new(0, 0.3, 1), new(0, 0.1, 0.2, 0.6, 1));
        double[] intensities = new double[width + 1];
        double left = 1;
        for (int part = random.Next(4); part >= 0; part--)
        {
            double quantity = part == 0 ? left : Math.Min(left, Any(thresholds.Values[1], thresholds.Values[^2], random.NextDouble(0, 0.6)));
            double[] pattern = Any([.. patterns]);
            left -= quantity;
            for (int channel = 0; channel < width; channel++)
            {
                intensities[channel] += quantity * pattern[channel];
            }
        }

        double noise = Any(0, 0, 0.003, 0.03, 0.3);
        for (int channel = 0; channel <= width; channel++)
        {
            intensities[channel] += random.Next(3) == 0 ? noise * random.NextDouble() : 0;
        }

        // Channel 0 is left empty, so that drift has room on both sides.
        int[] channels = [.. Enumerable.Range(1, width + 1)];
        var library = new SignatureLibrary(patterns.Select((pattern, j) => new Signature($"S{j}", null, channels.AsSpan(0, width), pattern)));
        return new RandomProblem(library, new Spectrum("s", Polarity.Positive, channels, intensities), new LabelOptions
        {
            Thresholds = thresholds,
            ErrorBound = Any<double?>(null, null, null, 0, 0.0213, 0.0571, mostSignatures <= 5 ? 0.3371 : 0.0917),
            Slack = Any(0.0103, 0.0103, 0, 0.0431, 0.0103, 0, 1e-8, 0.0431),
            Ions = random.Next(5) == 0 ? [.. library.Signatures.Where(_ => random.Next(2) == 0).Select(signature => signature.Name)] : null,
            MaxLabels = int.MaxValue,
        });
    }

    /// <summary>
    /// A dense spectrum with rivals on most channels, whose isotopes chain them into one block of up to 60 rows and 170 columns.
    /// The library is in no order of mass, and a few ions are large enough to have several ranges. Intervals are narrow but for the
    /// largest peak's, since a wide one on a small peak would give more labels than the plain solver can list.
    /// </summary>
    public static RandomProblem Wide(long seed, bool intervals)
    {
        var random = new SeededRandom(seed);
        int width = 20 + random.Next(41), count = 50 + random.Next(2 * width);
        int[] channels = [.. Enumerable.Range(1, width)];
        double[] intensities = new double[width];
        List<Signature> signatures = [];
        for (int j = 0; j < count; j++)
        {
            double[] pattern = new double[width];
            double height = 1, fall = random.NextDouble(0.005, 0.4);
            for (int channel = random.Next(width); channel < width && height > 1e-6; channel += random.Next(12) == 0 ? 9 : 1, height *= fall * random.NextDouble())
            {
                pattern[channel] = height;
            }

            signatures.Add(new Signature($"S{j}", null, channels, pattern));
            double quantity = j < 3 ? random.NextDouble(0, width / 8.0) : random.Next(2) * random.NextDouble();
            intensities = [.. intensities.Zip(pattern, (sum, abundance) => sum + quantity * abundance * random.NextDouble(0.8, 1.2))];
        }

        double total = intensities.Sum(), top = intensities.Max();
        var headroom = channels.Where(channel => intervals && (random.Next(8) == 0 || intensities[channel - 1] == top))
            .Select(channel => new Headroom(channel, intensities[channel - 1] == top ? top / 2 : total * random.NextDouble(0, 0.02), Clipped: false));
        var spectrum = new Spectrum("s", Polarity.Positive, channels, intensities) { Headroom = [.. headroom] };
        return new RandomProblem(new SignatureLibrary(signatures), spectrum, new LabelOptions { Thresholds = new(0, 0.17, 0.25, 1), Slack = 0.0103, MaxLabels = int.MaxValue });
    }

    /// <summary>The same problem with some channels clipped or short of signal, empty ones among them, and perhaps a tolerance.</summary>
    public RandomProblem WithIntervals(SeededRandom random, int mostChannels, bool tolerance)
    {
        var headroom = Enumerable.Range(0, 1 + random.Next(mostChannels)).Select(_ =>
            new Headroom(1 + random.Next(Spectrum.Channels[^1] + 1), Spectrum.Total * random.NextDouble(0, random.Next(4) == 0 ? 4 : 0.1), Clipped: false));
        return this with
        {
            Spectrum = new Spectrum("s", Polarity.Positive, Spectrum.Channels, Spectrum.Intensities) { Headroom = [.. headroom] },
            Options = Options with { PeakTolerance = tolerance && random.Next(2) == 0 ? random.NextDouble(0, 0.3) : 0 },
        };
    }

    public LabelResult Label(SolverKind solver, SearchAlgorithm algorithm)
    {
        using var labeler = new Labeler(Library, Options with { Solver = solver, Algorithm = algorithm });
        return labeler.Label(Spectrum);
    }

    private static double[] Pattern(SeededRandom random, int width, List<double[]> earlier)
    {
        int kind = random.Next(8);
        if (kind < 3 && earlier.Count > 0)
        {
            double share = kind == 0 ? 1 : random.NextDouble();
            var mixture = earlier[random.Next(earlier.Count)].Zip(earlier[random.Next(earlier.Count)], (a, b) => share * a + (1 - share) * b);
            return Scaled([.. kind == 2 ? mixture.Select(abundance => Math.Round(abundance, 6)) : mixture]);
        }

        double[] pattern = new double[width];
        double height = 1, fall = random.NextDouble(0.005, 0.1);
        for (int channel = random.Next(width), peaks = 1 + random.Next(4); channel < width && peaks-- > 0; channel += 1 + random.Next(2))
        {
            pattern[channel] = height;
            height = kind < 6 ? height * fall : 1 + random.Next(3);
        }

        return Scaled(pattern);
    }

    private static double[] Scaled(double[] pattern) => [.. pattern.Select(abundance => abundance / pattern.Sum())];
}
