using Labeling.Engine;

namespace Labeling.Results;

/// <summary>The measured spectra as one wide table: a row for each particle, and a column for each polarity and m/z that occurs.</summary>
internal static class PeakMatrix
{
    /// <summary>A spectrum's areas, or its relative areas, up to the highest m/z wanted.</summary>
    public static IEnumerable<(int Channel, double Value)> Cells(Spectrum spectrum, Axis axis, ExportOptions options)
    {
        for (int i = 0; i < spectrum.Channels.Length && !(axis.PositionOf(spectrum.Channels[i]) > options.HighestMz); i++)
        {
            yield return (spectrum.Channels[i], options.Values == MatrixValue.RelativeArea ? Math.Round(spectrum.Intensities[i] / spectrum.Total, 9) : spectrum.Intensities[i]);
        }
    }

    public static long Write(StoredRun run, Func<IReadOnlyList<Column>, TableSink> open, ExportOptions options, CancellationToken cancellation)
    {
        var (axis, columns) = (run.Setup.Library.Axis, new ParticleColumns(run));
        (Polarity Side, int Channel)[] peaks = [.. run.Survey(options.Filter, cancellation).SelectMany(particle => particle.Spectra)
            .SelectMany(item => Cells(item.Spectrum, axis, options).Select(cell => (item.Spectrum.Polarity, cell.Channel))).Distinct().Order()];
        Array.ForEach(peaks, peak => columns.Add(new Column(FormattableString.Invariant($"{(peak.Side == Polarity.Positive ? "pos" : "neg")}_{axis.PositionOf(peak.Channel)}"), ColumnType.Number), "peak"));
        using var table = open(columns.All);
        long count = 0;
        foreach (var particle in run.Survey(options.Filter, cancellation))
        {
            var spectra = particle.ToSpectra();
            var values = particle.Spectra.SelectMany(item => Cells(item.Spectrum, axis, options).Select(cell => KeyValuePair.Create((item.Spectrum.Polarity, cell.Channel), cell.Value))).ToDictionary();
            peaks.Aggregate(columns.Write(table, particle), (cells, peak) => cells.Number(spectra[peak.Side] is null ? null : values.GetValueOrDefault(peak))).EndRow();
            count++;
        }

        table.Complete();
        return count;
    }
}
