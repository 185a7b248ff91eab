using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Results;

/// <summary>Writes a stored run as a table for other programs.</summary>
public static class RunExport
{
    /// <summary>The format that a file's extension stands for: .csv, .jsonl or .parquet. Null for any other.</summary>
    internal static ExportFormat? FormatOf(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".CSV" => ExportFormat.Csv,
        ".JSONL" or ".NDJSON" => ExportFormat.JsonLines,
        ".PARQUET" => ExportFormat.Parquet,
        _ => null,
    };

    /// <summary>Writes a file, whole or not at all, in the format of its extension.</summary>
    /// <exception cref="ArgumentException">The extension is unknown, or the options name an ion that the run does not report.</exception>
    /// <exception cref="InputException">The options need times or sizes and the run has none.</exception>
    public static ExportSummary Write(StoredRun run, string path, ExportOptions? options = null, CancellationToken cancellation = default)
    {
        run.RefuseAsOutput(path);
        var format = FormatOf(path) ?? throw new ArgumentException($"cannot tell the format from the name {path}; expected it to end in .csv, .jsonl or .parquet");
        using var file = new AtomicFile(path);
        var summary = Write(run, file.Stream, format, options, cancellation);
        file.Commit();
        return summary;
    }

    /// <summary>Writes to a stream, which stays open.</summary>
    /// <exception cref="ArgumentException">The options name an ion that the run does not report.</exception>
    /// <exception cref="InputException">The options need times or sizes and the run has none.</exception>
    public static ExportSummary Write(StoredRun run, Stream stream, ExportFormat format, ExportOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new ExportOptions();
        foreach (string ion in options.Ions ?? [])
        {
            ParticleFilter.RequireIon(run.Setup, ion);
        }

        return options.Table switch
        {
            ExportTable.Matrix => WriteMatrix(run, stream, format, options, cancellation),
            ExportTable.TimeSeries => WriteTimeSeries(run, stream, format, options, cancellation),
            _ => WriteResults(run, stream, format, options, cancellation),
        };
    }

    private static ExportSummary WriteResults(StoredRun run, Stream stream, ExportFormat format, ExportOptions options, CancellationToken cancellation)
    {
        var items = run.ReadSpectra(options.Filter, cancellation);
        var wanted = options.Ions?.ToHashSet();
        using IResultWriter writer = format switch
        {
            ExportFormat.Csv => new CsvResultWriter(stream),
            ExportFormat.JsonLines => new JsonLinesWriter(stream),
            _ => new ParquetResultWriter(stream),
        };
        long count = 0;
        foreach (var item in items)
        {
            writer.Write(wanted is null ? item : item with { Result = item.Result with { Ions = [.. item.Result.Ions.Where(ion => wanted.Contains(ion.Name))] } });
            count++;
        }

        writer.Complete();
        return new ExportSummary(count);
    }

    private static ExportSummary WriteMatrix(StoredRun run, Stream stream, ExportFormat format, ExportOptions options, CancellationToken cancellation)
    {
        var particles = run.Select(options.Filter, detail: false, byTime: false, cancellation);
        var (library, tracks) = (run.Setup.Library, IonTrack.Of(run, options.Ions));
        bool words = options.Values == MatrixValue.Presence;
        List<Column> columns = [new("particle", ColumnType.Integer), new("id", ColumnType.Text), new("time", ColumnType.Time), new("diameter_um", ColumnType.Number)];
        var taken = columns.Select(column => column.Name).ToHashSet();
        columns.AddRange(tracks.Select(track => new Column(taken.Add(track.Name) ? track.Name : $"{track.Name} (ion)", words ? ColumnType.Text : ColumnType.Number)));

        using var table = TableSink.For(format, stream, columns);
        var found = new (Presence Presence, double Quantity)[IonTrack.SlotCount(library)];
        bool[] measured = new bool[2];
        long count = 0;
        foreach (var particle in particles)
        {
            Array.Clear(found);
            Array.Clear(measured);
            foreach (var (_, spectrum, result) in particle.Measured)
            {
                measured[(int)spectrum.Polarity] = true;
                foreach (var ion in result.Ions)
                {
                    found[IonTrack.SlotOf(library.IndexOf(ion.Name), spectrum.Polarity)] = (ion.Presence, ion.Quantity);
                }
            }

            table.Integer(particle.Number).Text(particle.Id).Time(particle.Time).Number(particle.DiameterMicrometres);
            foreach (var track in tracks)
            {
                var (known, (presence, quantity)) = (measured[(int)track.Polarity], found[track.Slot]);
                _ = words ? table.Text(known ? ResultNames.Of(presence) : null) : table.Number(known ? quantity : null);
            }

            table.EndRow();
            count++;
        }

        table.Complete();
        return new ExportSummary(count);
    }

    private static ExportSummary WriteTimeSeries(StoredRun run, Stream stream, ExportFormat format, ExportOptions options, CancellationToken cancellation)
    {
        var particles = run.Select(options.Filter, detail: false, byTime: true, cancellation);
        var tracks = IonTrack.Of(run, options.Ions);
        string[] counts = ["particles", "measured", "present", "uncertain", "minor"];
        using var table = TableSink.For(
            format, stream, [new("start", ColumnType.Time), new("ion", ColumnType.Text), .. counts.Select(name => new Column(name, ColumnType.Integer)), new("mean_quantity", ColumnType.Number)]);
        long count = 0, withoutTime = 0;
        foreach (var (start, tally) in Steps(particles, options.Step, run.Setup.Library))
        {
            if (start is null)
            {
                withoutTime += tally.Particles;
                continue;
            }

            count += tally.Particles;
            foreach (var track in tracks)
            {
                table.Time(start).Text(track.Name).Integer(tally.Particles).Integer(tally.Measured(track.Polarity))
                    .Integer(tally[track].Present).Integer(tally[track].Uncertain).Integer(tally[track].Minor).Number(Billionths.Round(tally.MeanQuantity(track))).EndRow();
            }
        }

        table.Complete();
        return new ExportSummary(count, withoutTime);
    }

    /// <summary>Takes particles in order of time, so that only one step is in memory.</summary>
    private static IEnumerable<(DateTime? Start, IonTally Tally)> Steps(IEnumerable<LabeledParticle> particles, TimeSpan step, SignatureLibrary library)
    {
        (DateTime? Start, IonTally Tally) current = (null, new IonTally(library));
        foreach (var particle in particles)
        {
            DateTime? start = particle.Time is { } time ? time.AddTicks(-(time.Ticks % step.Ticks)) : null;
            if (start != current.Start)
            {
                yield return current;
                current = (start, new IonTally(library));
            }

            current.Tally.Add(particle);
        }

        yield return current;
    }
}
