using System.CommandLine;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.Results;

namespace Labeling.Cli;

/// <summary>The options of <c>label</c> that split a campaign and continue it, and the writer of a stored run.</summary>
internal sealed class RunOptions
{
    private readonly Option<string> shard = new("--shard")
    {
        Description = "Label only part I (from 0) of N equal parts of the input. 'merge' joins stored parts.",
        HelpName = "I/N",
    };

    private readonly Option<bool> resume = new("--resume") { Description = "Continue the labeling where this command stopped before, or start it if it never ran." };

    public RunOptions(Command command, bool shards) => Array.ForEach<Option>(shards ? [shard, resume] : [resume], command.Add);

    public bool Resumes(ParseResult arguments) => arguments.GetValue(resume);

    /// <summary>Whether an output's name asks for a stored run.</summary>
    public static bool NamesRun(string? output) => Path.GetExtension(output)?.ToUpperInvariant() is ".DB" or ".SQLITE";

    /// <summary>Opens the run for reading, and warns if it is only part of a campaign.</summary>
    public static StoredRun Open(string path, Terminal terminal)
    {
        var run = StoredRun.Open(path);
        run.OnWarning = terminal.Warn;
        if (run.Caveat is { } caveat)
        {
            terminal.Warn($"{path}: {caveat}");
        }

        return run;
    }

    /// <summary>The writer of a stored run if <paramref name="output"/> names one; otherwise null.</summary>
    public RunWriter? OpenWriter(ParseResult arguments, Terminal terminal, string? output, InputOptions inputs, LabelingPlan plan)
    {
        var part = ShardOf(arguments);
        if (!NamesRun(output))
        {
            return arguments.GetValue(resume) ? throw new UsageException("--resume continues a stored run; expected -o RUN.db") : null;
        }

        var reading = inputs.ReadOptions(arguments, terminal);
        var paths = inputs.Paths(arguments);
        string?[] files = [.. paths, reading.Raw.CalibrationFile, reading.Raw.SizeCalibrationFile, .. NamedInputs.CalibrationFiles(paths, reading)];
        var setup = new RunSetup(plan.Library, plan.Options, ReadingSettings(reading, inputs.Filter(arguments)))
        {
            Types = plan.Types,
            Inputs = [.. files.OfType<string>().Select(path => Directory.Exists(path) ? RunInput.OfFolder(path, NamedInputs.ReadWith(path, reading)) : RunInput.Of(path))],
            Shard = part,
        };
        var writer = arguments.GetValue(resume) ? RunWriter.Resume(output!, setup) : RunWriter.Create(output!, setup);
        if (writer.ResumedCount > 0)
        {
            terminal.Note($"resuming {output}: {writer.ResumedCount:N0} spectra are stored already");
        }

        return writer;
    }

    /// <summary>The spectra that are still to be labeled, with their places in the whole input.</summary>
    public IEnumerable<(long Index, Spectrum Spectrum)> Pending(ParseResult arguments, IResultWriter writer, IEnumerable<Spectrum> spectra) =>
        writer is RunWriter run ? run.Pending(spectra) : ShardOf(arguments).Select(spectra);

    /// <summary>The reading settings in force, but for file names: a file is known by its content, wherever it lies.</summary>
    private static IEnumerable<KeyValuePair<string, string>> ReadingSettings(ReadOptions reading, ParticleFilter filter)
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

    private Shard ShardOf(ParseResult arguments) => arguments.GetValue(shard) is { } text ? Shard.Parse(text) : Shard.Whole;
}
