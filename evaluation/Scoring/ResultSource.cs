using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.Results;

namespace Labeling.Evaluation;

/// <summary>The results in a file of any kind, by the ids of their spectra.</summary>
/// <param name="Results">In the file's order.</param>
/// <param name="ListsLabels">False for a table that holds only each ion's presence.</param>
internal sealed record ResultSource(IEnumerable<(string Id, Polarity Polarity, LabelResult Result)> Results, bool ListsLabels)
{
    public static ResultSource Open(string path, GroundTruth truth, ScoringOptions options)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, null, Directory.Exists(path) ? "this is a folder; expected a file of results" : "no such file");
        }

        var reading = new ReadOptions { OnWarning = options.OnWarning, Cancellation = options.Cancellation };
        return ArffLabelFile.IsArff(path) ? new(ReadArff(path, truth, options.Thresholds, reading), true)
            : NamedColumns.Find(path, columns => columns["id"] >= 0 && columns["presence", "status"] >= 0) is { } header ? new(ReadTable(header, reading), false)
            : new(ResultFile.Read(path).Select(labeled => (labeled.Spectrum.Id, labeled.Spectrum.Polarity, labeled.Result)), true);
    }

    /// <summary>A spectrum with no label has no row, so the truth says which spectra there are.</summary>
    private static IEnumerable<(string, Polarity, LabelResult)> ReadArff(string path, GroundTruth truth, Thresholds thresholds, ReadOptions reading)
    {
        var spectra = truth.Sets is [var set] ? set.Spectra.Value
            : throw new ArgumentException($"ARFF labels do not name their spectra, and the truth has {truth.Sets.Count} sets; expected the file of one set as the truth");
        var labels = spectra.ConvertAll(_ => new HashSet<IReadOnlyList<IonLevel>>(LabelSets.SameRanges));
        foreach (var label in ArffLabelFile.Read(path, truth.Library, reading))
        {
            (labels.ElementAtOrDefault(label.Spectrum - 1)
                ?? throw new InputException(path, label.Line, $"specID is {label.Spectrum}; expected 1 to {spectra.Count}, the spectra of the truth")).Add(label.Levels);
        }

        return spectra.Zip(labels, (spectrum, found) => (spectrum.Ideal.Id, spectrum.Ideal.Polarity, LabelSets.ResultOf(found, thresholds)));
    }

    /// <summary>The rows of a spectrum need not stand together, since people sort tables.</summary>
    private static IEnumerable<(string, Polarity, LabelResult)> ReadTable(NamedColumns header, ReadOptions reading)
    {
        int id = header["id"], index = header["index"], name = header["ion", "name"], presence = header["presence"], status = header["status"];
        int quantity = header["quantity"], complete = header["complete"], bestError = header["best_error"], polarity = header["polarity"];
        if (name < 0 || presence < 0)
        {
            throw header.Lacks(name < 0 ? "ion" : "presence");
        }

        var results = new OrderedDictionary<(string Index, string Id, Polarity Polarity), LabelResult>();
        foreach (var row in header.Rows(reading))
        {
            var key = (NamedColumns.Cell(row, index), NamedColumns.Cell(row, id), polarity < 0 ? Polarity.Positive : Word<Polarity>(row, polarity, "positive or negative"));
            var result = results.GetValueOrDefault(key) ?? new LabelResult
            {
                Status = status < 0 ? LabelStatus.Labeled : Word<LabelStatus>(row, status, "labeled, no-label or empty"),
                Complete = NamedColumns.Key(NamedColumns.Cell(row, complete)) is not ("FALSE" or "0" or "NO"),
                BestError = row.Number(bestError),
            };
            results[key] = NamedColumns.Cell(row, name) is { Length: > 0 } ion
                ? result with { Ions = [.. result.Ions, new(ion, Word<Presence>(row, presence, "present, uncertain, minor or absent"), row.Number(quantity) ?? double.NaN, null, null)] }
                : NamedColumns.Cell(row, presence).Length == 0 ? result : throw header.Wrong(row, name, "the ion that the row's presence is of");
        }

        return results.Select(pair => (pair.Key.Id, pair.Key.Polarity, pair.Value));

        T Word<T>(TextRow row, int column, string expected)
            where T : struct, Enum =>
            NamedColumns.Key(NamedColumns.Cell(row, column)) is [>= 'A', ..] word && Enum.TryParse(word, ignoreCase: true, out T value) ? value : throw header.Wrong(row, column, expected);
    }
}
