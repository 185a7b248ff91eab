using System.Globalization;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Performs tasks of the 2004 EDAM labeler and writes its files, so that programs built around it keep working.</summary>
public static class EdamProgram
{
    /// <summary>A smaller weight would be written as 0.000000, and Enchilada counts every ion that is listed as found.</summary>
    private const double LeastWeight = 5e-7;

    private const int MostHeldFaults = 1000;

    private static readonly Comparer<byte[]> Lexicographic = Comparer<byte[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    /// <summary>Performs the task. Each output appears whole or not at all.</summary>
    /// <param name="settings">The task and its files.</param>
    /// <param name="log">Takes what the 2004 program printed.</param>
    /// <param name="options">How faults in the inputs are reported.</param>
    /// <exception cref="ArgumentException">A setting is missing, an output would replace an input, or the task is not 0, 1 or 9.</exception>
    /// <exception cref="InputException">An input cannot be read.</exception>
    public static void Run(EdamSettings settings, TextWriter log, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        switch (settings.Task)
        {
            case EdamTask.SignatureGeneration:
                string path = Needed(settings.SignatureOutput, "-fo", settings);
                RefuseOverwrites(settings, path, path + ".unpacked");
                SignatureGeneration.Run(Needed(settings.SignatureFile, "-fs", settings), Needed(settings.CompoundFile, "-fc", settings), path, options);
                break;
            case EdamTask.DiscreteLabels:
                WriteLabels(settings, log, options);
                break;
            case EdamTask.QuantityLabels:
                WriteQuantities(settings, options);
                break;
            default:
                throw new ArgumentException($"task {(int)settings.Task} is not performed under the 2004 flags; {Replacement((int)settings.Task)}");
        }
    }

    internal static string SixDecimals(double value) => value.ToString("F6", CultureInfo.InvariantCulture);

    private static string Replacement(int task) => task switch
    {
        2 or 3 => "use 'ionlabel group' for group labels and their support",
        4 or 6 => "use 'ionlabel generate' for test data",
        5 => "use 'ionlabel label -o FILE.csv', which gives every weight of every best fit",
        7 or 8 => "use 'ionlabel generate' for training sets and WEKA files",
        _ => "expected 0, 1 or 9",
    };

    private static string Needed(string? path, string flag, EdamSettings settings) =>
        string.IsNullOrEmpty(path) ? throw new ArgumentException($"task {(int)settings.Task} needs {flag} FILE, or its key in a configuration file") : path;

    private static void RefuseOverwrites(EdamSettings settings, params string[] outputs)
    {
        string?[] inputs = [settings.SignatureFile, settings.SpectrumFile, settings.CompoundFile];
        List<string> taken = [.. inputs.OfType<string>().Where(File.Exists), .. settings.Sources];
        foreach (string output in outputs)
        {
            taken.Add(taken.Find(other => RealPath.Same(output, other)) is { } same
                ? throw new ArgumentException($"the output {output} would overwrite {same}; choose another name")
                : output);
        }
    }

    /// <summary>An empty file has no spectra. If it has only bad ones, the first of them is the error.</summary>
    private static IEnumerable<Spectrum> ReadSpectra(string path, ReadOptions options)
    {
        bool nothingRead = true;
        List<InputException> early = [];
        void Hold(InputException problem)
        {
            if (nothingRead && early.Count < MostHeldFaults)
            {
                early.Add(problem);
            }
            else
            {
                options.Skip(problem);
            }
        }

        using var file = InputFile.Open(path, options.Cancellation);
        var holding = options with { OnSkipped = Hold };
        foreach (var spectrum in SpectrumFile.Bin(file.IsBlank ? [] : file.ReadAs(KnownFormats.Of(file), holding), Axis.UnitMass, holding))
        {
            nothingRead = false;
            early.ForEach(options.Skip);
            early.Clear();
            yield return spectrum;
        }

        if (early.Count > 0)
        {
            throw early[0];
        }
    }

    private static void WriteQuantities(EdamSettings settings, ReadOptions options)
    {
        string output = Needed(settings.QuantityOutput, "-fq", settings), spectra = Needed(settings.SpectrumFile, "-fp", settings);
        RefuseOverwrites(settings, output);
        var signatures = NumberedSignatures.Read(Needed(settings.SignatureFile, "-fs", settings), options);
        using var labeler = new Labeler(signatures.Library);
        AtomicFile.WriteText(output, text =>
        {
            foreach (var spectrum in ReadSpectra(spectra, options))
            {
                text.Write($"{EdamWriter.NameFor(spectrum.Id)} 1\n");
                foreach (var (index, weight) in signatures.Spread(labeler.BestFit(spectrum)).Index().Where(entry => entry.Item > LeastWeight))
                {
                    text.Write($"{Numbers.Format(index)} {SixDecimals(weight)} ");
                }

                text.Write('\n');
            }
        });
    }

    private static void WriteLabels(EdamSettings settings, TextWriter log, ReadOptions options)
    {
        string output = Needed(settings.LabelOutput, "-fl", settings), spectra = Needed(settings.SpectrumFile, "-fp", settings);
        string? weightsOutput = settings.WriteWeights ? Needed(settings.QuantityOutput, "-fq", settings) : null;
        RefuseOverwrites(settings, weightsOutput is null ? [output] : [output, weightsOutput]);
        var signatures = NumberedSignatures.Read(Needed(settings.SignatureFile, "-fs", settings), options);
        using var labeler = new Labeler(signatures.Library, new LabelOptions
        {
            Names = false,
            ErrorBound = settings.ErrorBound,
            Thresholds = settings.Thresholds,
            Algorithm = settings.Algorithm,
            MaxLabels = !settings.BestOnly ? int.MaxValue : settings.TopK > 0 ? settings.TopK : throw new ArgumentException("topK needs -k with a number of 1 or more"),
            Ranges = false,
        });
        using var labels = new LabelArff(output, signatures.Names, settings);
        using var weights = weightsOutput is null ? null : new LabelArff(weightsOutput, signatures.Names, settings);
        log.WriteLine(string.Join(' ', signatures.Names));

        // Spectra are numbered from 1, and empty ones do not count.
        foreach (var (index, spectrum, result) in labeler.LabelAll(ReadSpectra(spectra, options).Where(spectrum => !spectrum.IsEmpty)))
        {
            var rows = result.Labels.Select(label => (Label: label, Ranges: signatures.RangesOf(label)));
            foreach (var (label, ranges) in settings.BestOnly ? rows : rows.OrderBy(row => row.Ranges, Lexicographic))
            {
                options.Cancellation.ThrowIfCancellationRequested();
                labels.WriteRow(index + 1, ranges.Select(range => Numbers.Format(range)));
                weights?.WriteRow(index + 1, signatures.Spread(labeler.BestFit(spectrum, label)).Select(SixDecimals));
            }

            log.WriteLine(FormattableString.Invariant($"[{index + 1}] {result.Labels.Count} {result.LpCalls} -1"));
            if (!result.Complete)
            {
                string problem = $"spectrum {Excerpt.Of(spectrum.Id)} has too many labels to list, and only {result.Labels.Count} are written; lower -e";
                options.Skip(new InputException(spectra, null, problem));
            }
        }

        labels.Commit();
        weights?.Commit();
    }
}
