using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.Results;

namespace Labeling.Workflows;

/// <summary>Says what makes a run as <c>ionlabel label</c> does, so that a program and the command line can resume and merge each other's runs.</summary>
public static class RunSetups
{
    /// <summary>The setup for labeling files or folders, with their fingerprints, those of their calibrations, and the settings of reading.</summary>
    /// <param name="library">What they are labeled with.</param>
    /// <param name="options">How they are labeled.</param>
    /// <param name="paths">The inputs, in the order in which they are read.</param>
    /// <param name="reading">How they are read; null means the defaults.</param>
    public static RunSetup For(SignatureLibrary library, LabelOptions options, IReadOnlyList<string> paths, ReadOptions? reading = null) =>
        For(library, options, paths, reading ?? new(), new ParticleFilter());

    internal static RunSetup For(SignatureLibrary library, LabelOptions options, IReadOnlyList<string> paths, ReadOptions reading, ParticleFilter filter)
    {
        // Each walks a campaign's whole tree, before any particle can be labeled.
        IEnumerable<string?>[] lists = [[.. paths, reading.Raw.CalibrationFile, reading.Raw.SizeCalibrationFile], NamedInputs.CalibrationFiles(paths, reading)];
        var inputs = OrderedPipeline.Map(lists, Math.Min(reading.Raw.Threads, lists.Length), 1, () => 0, (_, list) => list.OfType<string>().Select(Fingerprint).ToArray());
        return new RunSetup(library, options, SettingsOf(reading, filter)) { Inputs = [.. inputs.SelectMany(list => list)] };

        RunInput Fingerprint(string path) => Directory.Exists(path) ? RunInput.OfFolder(path, NamedInputs.ReadWith(path, reading)) : RunInput.Of(path);
    }

    /// <summary>Why a run cannot be analyzed as it is with a library, or null. A library that differs only in its types changes no label.</summary>
    internal static string? ReasonToRelabel(RunSetup run, SignatureLibrary library, DomainKnowledge knowledge) =>
        !run.HasNames ? "the run has no peak names"
        : library.Hash != run.Library.Hash || knowledge.Priors.Count + knowledge.Rules.Count > 0 ? "the library has other ions than the run, or priors or rules for them"
        : library.Substances.Hash != run.Library.Substances.Hash ? "the run was named with other substances, or none"
        : null;

    /// <summary>The reading settings in force, but for file names: a file is known by its content, wherever it lies.</summary>
    private static IEnumerable<KeyValuePair<string, string>> SettingsOf(ReadOptions reading, ParticleFilter filter)
    {
        var raw = reading.Raw.Processing;
        (string Name, object? Value)[] settings =
        [
            ("polarity", reading.Polarity), ("first-mz", reading.FirstMz), ("calibrate", raw.Recalibration), ("max-shift", raw.MaxShift), ("peaks", raw.Peaks),
            ("min-height", raw.MinHeight), ("min-area", raw.MinArea), ("min-rel-area", raw.MinRelativeArea),
            ("layout", reading.Statement.IsEmpty ? null : string.Join("; ", reading.Statement.Pairs.Where(pair => pair.Key != "version").Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal))),
        ];
        KeyValuePair<string, string>[] selection = filter.SelectsAll ? [] : [new("selection", filter.ToString())];
        return settings.Where(setting => setting.Value is not null)
            .Select(setting => KeyValuePair.Create(setting.Name, FormattableString.Invariant($"{setting.Value}").ToLowerInvariant())).Concat(selection);
    }
}
