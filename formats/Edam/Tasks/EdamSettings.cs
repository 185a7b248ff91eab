using System.Globalization;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>The tasks of the 2004 program that <see cref="EdamProgram"/> performs, with their numbers.</summary>
public enum EdamTask
{
    /// <summary>Makes signatures from an element file and a compound list.</summary>
    SignatureGeneration = 0,

    /// <summary>Lists the labels of each spectrum.</summary>
    DiscreteLabels = 1,

    /// <summary>Gives the best fit of each spectrum. This is the task that Enchilada uses.</summary>
    QuantityLabels = 9,
}

/// <summary>The settings of the 2004 EDAM labeler, with its defaults.</summary>
public sealed record EdamSettings
{
    /// <summary>The program's own spellings, in the order of their numbers.</summary>
    private static readonly string[] TaskNames =
    [
        "signature_generation", "single_discrete_label", "group_discrete_label", "support_solution_histogram", "generate_spectra_dataset", "test_sensitivity",
        "genereate_spectra_for_decision_table", "generate_for_WEKA", "generate_training_set", "generate_quantity_label",
    ];

    private static readonly string[] AlgorithmNames = ["branch_and_bound", "crawling", "topK", "breadth"];

    /// <summary>What to do. A number from 2 to 8 can be set, but not run.</summary>
    public EdamTask Task { get; init; }

    /// <summary>How task 1 searches.</summary>
    public SearchAlgorithm Algorithm { get; init; } = SearchAlgorithm.DepthFirst;

    /// <summary>Whether task 1 lists only the <see cref="TopK"/> best labels, best first.</summary>
    public bool BestOnly { get; init; }

    /// <summary>How many labels <see cref="BestOnly"/> lists.</summary>
    public int TopK { get; init; }

    /// <summary>The thresholds of task 1.</summary>
    public Thresholds Thresholds { get; init; } = Thresholds.Default;

    /// <summary>The error bound of task 1.</summary>
    public double ErrorBound { get; init; }

    /// <summary>Whether task 1 also writes the best weights of each label, to <see cref="QuantityOutput"/>.</summary>
    public bool WriteWeights { get; init; }

    /// <summary>The signatures; for task 0, the elements.</summary>
    public string? SignatureFile { get; init; }

    /// <summary>The spectra.</summary>
    public string? SpectrumFile { get; init; }

    /// <summary>The compound list of task 0.</summary>
    public string? CompoundFile { get; init; }

    /// <summary>Where task 0 writes.</summary>
    public string? SignatureOutput { get; init; }

    /// <summary>Where task 1 writes.</summary>
    public string? LabelOutput { get; init; }

    /// <summary>Where task 9 writes.</summary>
    public string? QuantityOutput { get; init; }

    /// <summary>The configuration files that these settings were read from.</summary>
    internal IReadOnlyList<string> Sources { get; private init; } = [];

    /// <summary>Applies one key of a configuration file, such as TASK or ERROR_BOUND. A key without effect changes nothing.</summary>
    /// <exception cref="ArgumentException">The value does not suit the key.</exception>
    public EdamSettings With(string key, string value) => key.ToUpperInvariant() switch
    {
        "TASK" => this with { Task = (EdamTask)Choose(key, value, TaskNames) },
        "DISCRETE_LABEL_ALGORITHM" => WithAlgorithm(AlgorithmNames[Choose(key, value, AlgorithmNames)]),
        "TILE" => this with { Thresholds = ThresholdsOf(key, value) },
        "ERROR_BOUND" => this with { ErrorBound = Number(key, value) },
        "TOP_K" => this with { TopK = Count(key, value) },
        "OUTPUT_QUANTITY_LABEL" => this with { WriteWeights = Count(key, value) != 0 },
        "SIGNATURE_FILENAME" => this with { SignatureFile = value },
        "SPECTRUM_FILENAME" => this with { SpectrumFile = value },
        "COMPOUND_FILENAME" => this with { CompoundFile = value },
        "OUTPUT_SIGNATURE_FILENAME" => this with { SignatureOutput = value },
        "OUTPUT_LABEL_FILENAME" => this with { LabelOutput = value },
        "OUTPUT_QUANTITY_LABEL_FILENAME" => this with { QuantityOutput = value },
        _ => this,
    };

    /// <summary>Applies the KEY=value lines of a configuration file in order. File names in it are relative to the working folder.</summary>
    /// <param name="path">The file.</param>
    /// <param name="onWarning">Hears of keys that the 2004 program did not know either.</param>
    /// <exception cref="Common.InputException">The file is missing, or a line is wrong.</exception>
    public EdamSettings WithFile(string path, Action<string>? onWarning = null)
    {
        using var file = InputFile.Open(path);
        var settings = this with { Sources = [.. Sources, path] };
        for (var lines = file.OpenText(); lines.NextFilled();)
        {
            string line = lines.Current.Trim().ToString();
            if (line.StartsWith('#'))
            {
                continue;
            }

            if (line.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
            {
                throw lines.Error($"found {Excerpt.Of(line)}; expected KEY=value");
            }

            try
            {
                var before = settings;
                settings = settings.With(key, value.Split(" #")[0].Trim().Trim('"'));
                if (ReferenceEquals(before, settings) && !HasNoEffect(key.ToUpperInvariant()))
                {
                    onWarning?.Invoke(lines.Error($"the key {Excerpt.Of(key)} is unknown and is ignored").Message);
                }
            }
            catch (ArgumentException error)
            {
                throw lines.Error(error.Message);
            }
        }

        return settings;
    }

    private static bool HasNoEffect(string key) => key is "GROUP_LABEL_ALGORITHM" or "QUANTITY_LABEL_ALGORITHM" or "SUPPORT" or "BATCH_SIZE" or "NUMBER_SPECTRA"
        or "ORIGINAL_SPECTRA_FILENAME" or "OUTPUT_SPECTRA_FILENAME" or "NOISE_VARIANCE" or "NUMBER_SIMILAR_SPECTRA";

    private static int Choose(string key, string value, string[] names) =>
        Enumerable.Range(0, names.Length).FirstOrDefault(i => value == Numbers.Format(i) || value.Equals(names[i], StringComparison.OrdinalIgnoreCase), -1) is >= 0 and var chosen
            ? chosen
            : throw new ArgumentException($"{key} is {Excerpt.Of(value)}; expected a number from 0 to {names.Length - 1} or a name such as {names[1]}");

    private static double Number(string key, string value) =>
        Numbers.Parse(value) is >= 0 and var number ? number : throw new ArgumentException($"{key} has {Excerpt.Of(value)}; expected a number of 0 or more, such as 0.05");

    private static int Count(string key, string value) => int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        ? count
        : throw new ArgumentException($"{key} is {Excerpt.Of(value)}; expected a whole number of 0 or more");

    /// <summary>The first threshold is 0, so any other first number is their count.</summary>
    private static Thresholds ThresholdsOf(string key, string value)
    {
        double[] numbers = [.. value.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries).Select(word => Number(key, word))];
        return numbers is not [> 0, ..] ? new Thresholds(numbers)
            : numbers[0] == numbers.Length - 1 ? new Thresholds(numbers[1..])
            : throw new ArgumentException($"{key} is {Excerpt.Of(value)}; expected a count and that many thresholds, as in 4 0 0.08 0.18 1");
    }

    /// <summary>The breadth search was never finished. It was meant to find the label set, as the others do.</summary>
    private EdamSettings WithAlgorithm(string name) =>
        this with { Algorithm = name == "crawling" ? SearchAlgorithm.Crawl : SearchAlgorithm.DepthFirst, BestOnly = name == "topK" };
}
