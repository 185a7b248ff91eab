using Labeling.Engine;

namespace Labeling.Results;

/// <summary>Appends labeled spectra to the tables of a run.</summary>
internal sealed class RowWriter(Database database, SignatureLibrary library) : IDisposable
{
    private readonly Statement spectra = database.Prepare("INSERT INTO stored_spectrum VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    private readonly Statement details = database.Prepare("INSERT INTO stored_detail VALUES (?, ?, ?, ?, ?)");
    private readonly Statement ions = database.Prepare("INSERT INTO stored_ion VALUES (?, ?, ?, ?, ?, ?, ?)");
    private readonly PeakCodec peaks = new();
    private readonly DetailJson json = new();

    public void Write(LabeledSpectrum item, long particle)
    {
        var (index, spectrum, result) = item;
        spectra.With(index).With(particle).With(spectrum.Id).With((long)spectrum.Polarity)
            .With(RunSchema.TimeText(spectrum.Particle?.Time)).WithReal(spectrum.Particle?.DiameterMicrometres)
            .With((long)result.Status).With(Billionths.Of(result.BestError)).With(Billionths.Of(result.ErrorBound))
            .With(result.LabelCount).With(result.Complete ? 1 : 0).With(result.LpCalls).Run();
        details.With(index).WithBlob(peaks.Encode(spectrum.Channels, spectrum.Intensities))
            .WithUtf8(json.Write(result.Labels, SignatureOf)).WithUtf8(json.Write(result.Unexplained)).With(ResultJson.Extras(result)).Run();
        for (int rank = 0; rank < result.Ions.Count; rank++)
        {
            var ion = result.Ions[rank];
            ions.With(index).With(rank).With(SignatureOf(ion.Name)).With((long)ion.Presence)
                .With(Billionths.Of(ion.Quantity)).With(Billionths.Of(ion.Min)).With(Billionths.Of(ion.Max)).Run();
        }
    }

    public void Dispose()
    {
        spectra.Dispose();
        details.Dispose();
        ions.Dispose();
        json.Dispose();
    }

    private int SignatureOf(string name) =>
        library.IndexOf(name) is >= 0 and var place ? place : throw new ArgumentException($"a result names '{name}'; expected only ions of the run's library");
}
