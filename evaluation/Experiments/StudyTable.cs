using Labeling.Common;
using Labeling.Decomposition;

namespace Labeling.Evaluation;

/// <summary>The plumbing that the three decomposition experiments share.</summary>
internal static class StudyTable
{
    /// <summary>Writes rows whose cells are text or numbers.</summary>
    public static void Write(string path, string header, IEnumerable<object?[]> rows) => CsvWriter.WriteFile(path, csv =>
    {
        csv.Header(header.Split(','));
        foreach (var row in rows)
        {
            row.Aggregate(csv, (line, cell) => cell is null or string ? line.Text((string?)cell) : line.Number(Convert.ToDouble(cell, null))).EndRow();
        }
    });

    /// <summary>Measures each case on the threads that the settings allow, in order.</summary>
    public static List<TResult> Measure<TCase, TResult>(ExperimentSettings settings, IEnumerable<TCase> cases, Func<TCase, TResult> measure) =>
        [.. OrderedPipeline.Map(cases, settings.Threads, 1, () => 0, (_, item) => measure(item))];

    public static SpectrumSeries Series(ReadOnlyMemory<double> values, int channels) => SpectrumSeries.FromRows(values.Span, ChannelAxis.Numbered(channels));
}
