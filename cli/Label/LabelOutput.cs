using System.CommandLine;
using Labeling.Common;
using Labeling.Engine;
using Labeling.Results;

namespace Labeling.Cli;

/// <summary>Where results go and in what form, for all but a stored run.</summary>
internal sealed class LabelOutput : IResultWriter
{
    private readonly AtomicFile? file;
    private readonly FileStream? growing;
    private readonly IResultWriter writer;

    /// <param name="path">The file, or null for stdout.</param>
    /// <param name="format">The form.</param>
    /// <param name="grows">Whether others are to see results as they come, so that the file cannot appear at the end.</param>
    /// <param name="terminal">Has stdout.</param>
    /// <param name="library">The library that the results come from.</param>
    /// <param name="options">The settings that they were made with.</param>
    /// <param name="showLabels">Whether a table gives the exact answer in full below the names.</param>
    /// <param name="peakTable">Whether CSV and Parquet list the names of peaks in place of ions.</param>
    public LabelOutput(string? path, ResultFormat format, bool grows, Terminal terminal, SignatureLibrary library, LabelOptions options, bool showLabels, bool peakTable)
    {
        file = path is null || grows ? null : new AtomicFile(path);
        growing = path is not null && grows ? WatchOptions.OpenGrowing(path) : null;
        var stream = file?.Stream ?? growing ?? terminal.OutStream;
        writer = format switch
        {
            _ when peakTable => new PeakNameWriter(stream, format == ResultFormat.Csv ? ExportFormat.Csv : ExportFormat.Parquet),
            ResultFormat.Csv => new CsvResultWriter(stream),
            ResultFormat.JsonLines => new JsonLinesWriter(stream),
            ResultFormat.Parquet => new ParquetResultWriter(stream),
            _ => new TableWriter(new StreamWriter(stream, leaveOpen: true, bufferSize: 1 << 14), library) { Options = options, ShowLabels = showLabels },
        };
    }

    public static Option<ResultFormat?> FormatOption(bool withBinary = false) => new Choice<ResultFormat?>(
        "--format",
        "The form of the results. [default: by the extension of -o, else table]",
        [("table", ResultFormat.Table), ("csv", ResultFormat.Csv), ("jsonl", ResultFormat.JsonLines),
            .. withBinary ? [("parquet", ResultFormat.Parquet), ("db", ResultFormat.StoredRun)] : Array.Empty<(string, ResultFormat?)>()]);

    /// <summary>The form that --format and the file's extension agree on.</summary>
    public static ResultFormat FormatOf(string? path, ResultFormat? stated)
    {
        ResultFormat? named = RunOptions.NamesRun(path) ? ResultFormat.StoredRun : Path.GetExtension(path)?.ToUpperInvariant() switch
        {
            ".CSV" => ResultFormat.Csv,
            ".JSONL" or ".NDJSON" or ".JSON" => ResultFormat.JsonLines,
            ".PARQUET" => ResultFormat.Parquet,
            _ => null,
        };
        return (stated, named) switch
        {
            (ResultFormat.Parquet, _) when path is null => throw new UsageException("--format parquet needs a file; give -o FILE"),
            (ResultFormat.StoredRun, not ResultFormat.StoredRun) => throw new UsageException("--format db needs -o with a name that ends in .db or .sqlite"),
            (not null, ResultFormat.Parquet or ResultFormat.StoredRun) when stated != named => throw new UsageException($"--format does not apply to {path}; leave it out"),
            (null, null) when Path.GetExtension(path)?.ToUpperInvariant() is not (null or "" or ".TXT") =>
                throw new UsageException($"the form of {path} is not known; expected .csv, .jsonl, .parquet, .db or .txt, or --format"),
            _ => stated ?? named ?? ResultFormat.Table,
        };
    }

    public void Write(LabeledSpectrum labeled) => writer.Write(labeled);

    /// <summary>Passes on what was written so far. A growing output can go on afterwards; any other is ended.</summary>
    public void Complete()
    {
        writer.Complete();
        file?.Commit();
    }

    public void Dispose()
    {
        writer.Dispose();
        file?.Dispose();
        growing?.Dispose();
    }
}

internal enum ResultFormat
{
    Table,
    Csv,
    JsonLines,
    Parquet,
    StoredRun,
}
