using Labeling.Engine;

namespace Labeling.Results;

/// <summary>Writes the table of <see cref="CsvResultWriter"/> as Parquet: a row for each ion, and one for a spectrum with none.</summary>
/// <param name="stream">It stays open, and holds a valid file only after <see cref="Complete"/>.</param>
public sealed class ParquetResultWriter(Stream stream) : IResultWriter
{
    private static readonly Column[] Columns =
    [
        new("index", ColumnType.Integer), new("id", ColumnType.Text), new("polarity", ColumnType.Text), new("time", ColumnType.Time), new("diameter_um", ColumnType.Number),
        new("status", ColumnType.Text), new("best_error", ColumnType.Number), new("error_bound", ColumnType.Number), new("label_count", ColumnType.Integer), new("complete", ColumnType.Flag),
        new("ion", ColumnType.Text), new("presence", ColumnType.Text), new("quantity", ColumnType.Number), new("min", ColumnType.Number), new("max", ColumnType.Number),
        new("unique", ColumnType.Flag), new("moved", ColumnType.Number), new("likely", ColumnType.Text), new("likely_share", ColumnType.Number), new("probability", ColumnType.Number),
    ];

    private readonly ParquetSink table = new(stream, Columns);

    /// <inheritdoc/>
    public void Write(LabeledSpectrum labeled)
    {
        var (index, spectrum, result) = labeled;
        foreach (var ion in result.Ions.Cast<IonResult?>().DefaultIfEmpty())
        {
            string? named = result.Peaks is null ? null : ion?.Name;
            table.Integer(index).Text(spectrum.Id).Text(ResultNames.Of(spectrum.Polarity)).Time(spectrum.Particle?.Time).Number(spectrum.Particle?.DiameterMicrometres)
                .Text(ResultNames.Of(result.Status)).Number(Billionths.Round(result.BestError)).Number(Billionths.Round(result.ErrorBound)).Integer(result.LabelCount).Flag(result.Complete)
                .Text(ion?.Name).Text(ion is { } found ? ResultNames.Of(found.Presence) : null)
                .Number(Billionths.Round(ion?.Quantity)).Number(Billionths.Round(ion?.Min)).Number(Billionths.Round(ion?.Max))
                .Flag(result.Uniqueness?.IsUnique).Number(Billionths.Share(result.Moves?.Sum(move => Billionths.Of(move.Fraction))))
                .Text(result.Likely?.FirstOrDefault(likely => likely.Name == ion?.Name).Reason)
                .Number(named is null ? null : Billionths.Round(result.LikelyShare(named))).Number(named is null ? null : result.ProbabilityOf(named)).EndRow();
        }
    }

    /// <inheritdoc/>
    public void Complete() => table.Complete();

    /// <inheritdoc/>
    public void Dispose() => table.Dispose();
}
