using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Results;

internal enum ResultFormat
{
    Table,
    Csv,
    JsonLines,
    Parquet,
    StoredRun,
}

/// <summary>Results in any form but a stored run, on their way to a target.</summary>
/// <param name="target">It is disposed of with this.</param>
/// <param name="format">The form.</param>
/// <param name="library">The library that the results come from.</param>
/// <param name="options">The settings that they were made with.</param>
/// <param name="showLabels">Whether a table gives the exact answer in full below the names.</param>
/// <param name="peakTable">Whether CSV and Parquet list the names of peaks in place of ions.</param>
internal sealed class ResultOutput(OutputTarget target, ResultFormat format, SignatureLibrary library, LabelOptions options, bool showLabels, bool peakTable) : IResultWriter
{
    private readonly IResultWriter writer = format switch
    {
        _ when peakTable => new PeakNameWriter(target.Stream, format == ResultFormat.Csv ? ExportFormat.Csv : ExportFormat.Parquet),
        ResultFormat.Csv => new CsvResultWriter(target.Stream),
        ResultFormat.JsonLines => new JsonLinesWriter(target.Stream),
        ResultFormat.Parquet => new ParquetResultWriter(target.Stream),
        _ => new TableWriter(new StreamWriter(target.Stream, leaveOpen: true, bufferSize: 1 << 14), library) { Options = options, ShowLabels = showLabels },
    };

    public void Write(LabeledSpectrum labeled) => writer.Write(labeled);

    /// <summary>Passes on what was written so far. A growing output can go on afterwards; any other is ended.</summary>
    public void Complete()
    {
        writer.Complete();
        target.Commit();
    }

    public void Dispose()
    {
        writer.Dispose();
        target.Dispose();
    }
}
