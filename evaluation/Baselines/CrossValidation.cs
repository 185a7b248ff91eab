using System.Globalization;
using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;

namespace Labeling.Evaluation;

/// <summary>
/// The paper's machine-learning baseline: a classifier for each signature gives its range, and together they give one label.
/// Every spectrum is labeled by classifiers that were trained without it.
/// </summary>
public sealed class CrossValidation
{
    private readonly Examples examples;
    private readonly int[] foldOf;
    private readonly int rangeCount;

    /// <summary>By spectrum, then signature.</summary>
    private readonly int[][] predicted;

    /// <summary>Trains and tests the classifiers.</summary>
    /// <param name="library">The signatures.</param>
    /// <param name="spectra">Each with the true quantities of its known signatures.</param>
    /// <param name="options">The settings.</param>
    /// <exception cref="ArgumentException">There are fewer spectra than folds.</exception>
    public CrossValidation(SignatureLibrary library, IReadOnlyList<(Spectrum Measured, IReadOnlyList<IonQuantity> Quantities)> spectra, BaselineOptions options)
    {
        if (spectra.Count < options.Folds)
        {
            throw new ArgumentException($"there are {options.Folds} folds and {spectra.Count} spectra; expected at least one spectrum for each fold");
        }

        examples = new Examples(library, spectra, options.Thresholds);
        rangeCount = options.Thresholds.RangeCount;
        int[] rows = [.. Enumerable.Range(0, spectra.Count)];
        foldOf = Array.ConvertAll(rows, row => row % options.Folds);
        new SeededRandom(options.Seed).Shuffle<int>(foldOf);
        predicted = new int[rows.Length][];
        for (int fold = 0; fold < options.Folds; fold++)
        {
            var classifiers = examples.Train(Array.FindAll(rows, row => foldOf[row] != fold), options);
            foreach (int row in rows.Where(row => foldOf[row] == fold))
            {
                predicted[row] = Array.ConvertAll(classifiers, classifier => classifier.Classify(examples.Features[row]));
            }
        }

        Results = [.. predicted.Select(ranges => LabelSets.ResultOf(
            [[.. library.Signatures.Zip(ranges, (signature, range) => new IonLevel(signature.Name, range)).Where(level => level.Level > 0)]], options.Thresholds))];
        Accuracy = rows.Average(row => predicted[row].Where((range, signature) => range == examples.Ranges[signature][row]).Count()) / library.Signatures.Count;
    }

    /// <summary>The one label of each spectrum, in input order. Errors and quantities are not known, and are NaN.</summary>
    public IReadOnlyList<LabelResult> Results { get; }

    /// <summary>The share of all spectra and signatures whose range is the true one. Most are absent, so it is high for any classifier.</summary>
    public double Accuracy { get; }

    /// <summary>Cross-validates on each generated set of the truth in turn, and scores the labels.</summary>
    /// <exception cref="InputException">The truth is not of a generated folder, or its files do not match.</exception>
    public static IEnumerable<(CrossValidation Validation, LabelScores Scores)> OfSets(GroundTruth truth, BaselineOptions options)
    {
        using var judge = new Judge(truth.Library, options.Thresholds);
        foreach (var set in truth.Sets)
        {
            string path = set.SpectraPath ?? throw new InputException(set.Path, null, "expected a folder written by 'ionlabel generate', or a file of one");
            var matcher = new TruthMatcher(truth, path);
            var pairs = SpectrumFile.Read(path, options: new ReadOptions { Cancellation = options.Cancellation })
                .Select(measured => (Measured: measured, Truth: matcher.Take(int.TryParse(measured.Id, out _) ? $"{set.Name}-{measured.Id}" : measured.Id, measured.Polarity).Spectrum))
                .ToList();
            matcher.CheckAllTaken();
            var validation = new CrossValidation(truth.Library, pairs.ConvertAll(pair => (pair.Measured, pair.Truth.Quantities!)), options);
            yield return (validation, LabelScores.Of(set.Name, [.. pairs.Zip(validation.Results, (pair, result) => judge.Find(pair.Truth).Score(result))]));
        }
    }

    /// <summary>
    /// Writes ARFF with which another learner can be run on the same folds. A row has the features (<c>mz1</c>...), its <c>fold</c>,
    /// each signature's true range (<c>true1</c>...) and the range that it was given here (<c>predicted1</c>...).
    /// </summary>
    public void WriteArff(TextWriter text)
    {
        string ranges = $"{{{string.Join(',', Enumerable.Range(0, rangeCount))}}}";
        var signatures = Enumerable.Range(1, examples.Ranges.Length);
        string[] attributes =
        [
            .. examples.Channels.Select(channel => $"mz{channel} real"), "fold integer",
            .. signatures.Select(number => $"true{number} {ranges}"), .. signatures.Select(number => $"predicted{number} {ranges}"),
        ];
        text.Write($"@relation folds\n\n{string.Concat(attributes.Select(attribute => $"@attribute {attribute}\n"))}\n@data\n");
        for (int row = 0; row < predicted.Length; row++)
        {
            double[] values = [.. examples.Features[row], foldOf[row], .. examples.Ranges.Select(classes => classes[row]), .. predicted[row]];
            text.Write(string.Join(',', values.Select(value => value.ToString(CultureInfo.InvariantCulture))) + "\n");
        }
    }
}
