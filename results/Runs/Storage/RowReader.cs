using Labeling.Engine;

namespace Labeling.Results;

/// <summary>Reads back what <see cref="RowWriter"/> wrote.</summary>
internal sealed class RowReader(Database database, SignatureLibrary library) : IDisposable
{
    private readonly Statement spectra = database.Prepare(
        "SELECT id, polarity, time, diameter_um, status, best_error, error_bound, label_count, complete, lp_calls FROM stored_spectrum WHERE spectrum = ?");

    private readonly Statement details = database.Prepare("SELECT peaks, labels, unexplained, extras FROM stored_detail WHERE spectrum = ?");
    private readonly Statement ions = database.Prepare("SELECT signature, presence, quantity, min, max FROM stored_ion WHERE spectrum = ? ORDER BY rank");
    private readonly PeakCodec peaks = new();

    /// <summary>Without <paramref name="detail"/> it is quicker, and the spectrum has no peaks and its result no labels or unexplained peaks.</summary>
    public LabeledSpectrum Read(long index, bool detail) => RunSchema.Decoding(database, () =>
    {
        var row = Find(spectra, index);
        var (id, polarity, time, diameter) = (row.Text(), Defined((Polarity)row.Integer()), RunSchema.ParseTime(row.OptionalText()), row.OptionalReal());
        var result = new LabelResult
        {
            Status = Defined((LabelStatus)row.Integer()),
            BestError = Billionths.Share(row.OptionalReal()),
            ErrorBound = Billionths.Share(row.OptionalReal()),
            LabelCount = row.Integer(),
            Complete = row.Integer() != 0,
            LpCalls = row.Integer(),
            Ions = ReadIons(index),
        };
        peaks.Decode(detail ? Find(details, index).Bytes() : []);
        if (detail)
        {
            result = result with { Labels = DetailJson.ReadLabels(details.Bytes(), library), Unexplained = DetailJson.ReadUnexplained(details.Bytes()) };
            result = details.OptionalText() is { } extras ? ResultJson.WithExtras(result, extras) : result;
        }

        var particle = time is null && diameter is null ? null : new ParticleInfo(time, diameter);
        return new LabeledSpectrum(index, new Spectrum(id, polarity, peaks.Channels, peaks.Values) { Particle = particle }, result);
    });

    public void Dispose()
    {
        spectra.Dispose();
        details.Dispose();
        ions.Dispose();
    }

    private static T Defined<T>(T value)
        where T : struct, Enum => Enum.IsDefined(value) ? value : throw new FormatException($"{value} is no {typeof(T).Name}");

    private static Statement Find(Statement query, long index) =>
        query.Reset().With(index).NextRow() ? query : throw new FormatException($"part of spectrum {index} is missing");

    private List<IonResult> ReadIons(long index)
    {
        var found = new List<IonResult>(24);
        ions.Reset().With(index);
        while (ions.NextRow())
        {
            found.Add(new IonResult(
                library.Signatures[(int)ions.Integer()].Name,
                Defined((Presence)ions.Integer()),
                Billionths.Share(ions.Real()),
                Billionths.Share(ions.OptionalReal()),
                Billionths.Share(ions.OptionalReal())));
        }

        return found;
    }
}
