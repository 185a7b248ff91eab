using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Evaluation;

/// <summary>Spectra as a classifier sees them: scaled intensities as features, and each signature's true range as a class.</summary>
internal sealed class Examples
{
    /// <summary>Features are held dense, and several times over during training.</summary>
    private const long MostValues = 30_000_000;

    public Examples(SignatureLibrary library, IReadOnlyList<(Spectrum Measured, IReadOnlyList<IonQuantity> Quantities)> spectra, Thresholds thresholds)
    {
        Channels = [.. spectra.SelectMany(example => example.Measured.Channels.ToArray()).Distinct().Order()];
        if (Channels.Length == 0 || (long)Channels.Length * spectra.Count > MostValues)
        {
            throw new ArgumentException($"there are {spectra.Count} spectra on {Channels.Length} channels; expected 1 to {MostValues} intensities to train on");
        }

        Features = [.. spectra.Select(example => FeaturesOf(example.Measured))];
        Ranges = [.. library.Signatures.Select(_ => new int[spectra.Count])];
        double[] cuts = [.. thresholds.Values.Skip(1).SkipLast(1)];
        foreach (var (row, (_, quantities)) in spectra.Index())
        {
            double total = quantities.Sum(part => part.Quantity);
            foreach (var part in quantities)
            {
                int signature = library.IndexOf(part.Name) is >= 0 and var index ? index : throw new ArgumentException($"'{part.Name}' is not in the library");
                Ranges[signature][row] = cuts.Count(cut => part.Quantity / total > cut);
            }
        }
    }

    /// <summary>The channel of each feature: those on which any spectrum has signal.</summary>
    public int[] Channels { get; }

    /// <summary>By spectrum, then feature.</summary>
    public double[][] Features { get; }

    /// <summary>By signature, then spectrum.</summary>
    public int[][] Ranges { get; }

    /// <summary>A classifier for each signature, trained on some of the spectra.</summary>
    public IClassifier[] Train(int[] rows, BaselineOptions options)
    {
        var table = new TrainingTable(Array.ConvertAll(rows, row => Features[row]));
        int classCount = options.Thresholds.RangeCount;
        return [.. OrderedPipeline.Map(Enumerable.Range(0, Ranges.Length), options.Threads, 4, () => 0, (_, signature) => TrainOne(signature))];

        IClassifier TrainOne(int signature)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            int[] classes = Array.ConvertAll(rows, row => Ranges[signature][row]);
            return !classes.AsSpan().ContainsAnyExcept(classes[0]) ? new ConstantClassifier(classes[0]) : options.Classifier switch
            {
                ClassifierKind.NaiveBayes => new NaiveBayes(table, classes, classCount),
                ClassifierKind.DecisionStump => DecisionTree.TrainStump(table, classes, classCount),
                ClassifierKind.NeuralNetwork => new NeuralNetwork(table, classes, classCount, new SeededRandom(options.Seed, signature + 1)),
                _ => DecisionTree.Train(table, classes, classCount),
            };
        }
    }

    public double[] FeaturesOf(Spectrum spectrum)
    {
        double[] features = new double[Channels.Length];
        for (int i = 0; i < spectrum.Channels.Length; i++)
        {
            features[Array.BinarySearch(Channels, spectrum.Channels[i])] = spectrum.Intensities[i] / spectrum.Total;
        }

        return features;
    }
}
