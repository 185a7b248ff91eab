using System.Text;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Results;

/// <summary>Writes a row for each listed ion of each spectrum, and one row for a spectrum with none.</summary>
public sealed class CsvResultWriter : IResultWriter
{
    private static readonly byte[][] Presences = Array.ConvertAll([Presence.Absent, Presence.Minor, Presence.Uncertain, Presence.Present], presence => Encoding.UTF8.GetBytes(ResultNames.Of(presence) + ","));

    private readonly Utf8Buffer text;
    private readonly WordCache<byte[]> fields = new(static word => Encoding.UTF8.GetBytes(CsvWriter.Escape(word) + ","));

    // The columns of the spectrum are formatted once and copied to each of its rows.
    private readonly MemoryStream startBytes = new();
    private readonly Utf8Buffer start;

    /// <summary>Writes the header to a stream that takes UTF-8.</summary>
    public CsvResultWriter(Stream stream)
    {
        start = new Utf8Buffer(startBytes, 1024);
        text = new Utf8Buffer(stream);
        text.Add("index,id,polarity,time,diameter_um,status,best_error,error_bound,label_count,complete,ion,presence,quantity,min,max,unique,moved,likely,likely_share,probability\n"u8);
    }

    /// <inheritdoc/>
    public void Write(LabeledSpectrum labeled)
    {
        var (index, spectrum, result) = labeled;
        startBytes.SetLength(0);
        start.Add(index).Add(',').Add(CsvWriter.Escape(spectrum.Id)).Add(',').Add(ResultNames.Of(spectrum.Polarity)).Add(',');
        _ = spectrum.Particle?.Time is { } time ? start.Add(time).Add(',') : start.Add(',');
        Field(start, spectrum.Particle?.DiameterMicrometres).Add(ResultNames.Of(result.Status)).Add(',');
        Field(Field(start, result.BestError), result.ErrorBound).Add(result.LabelCount).Add(',').Add(result.Complete).Add(',').Flush();
        var prefix = startBytes.GetBuffer().AsSpan(0, (int)startBytes.Length);
        if (result.Ions.Count == 0)
        {
            text.Add(prefix).Add(",,,,,"u8);
            EndRow(result, null);
        }

        bool bare = result is { Uniqueness: null, Moves: null, Likely: null, Peaks: null };
        foreach (ref readonly var ion in Lists.SpanOf(result.Ions))
        {
            text.Add(prefix, fields[ion.Name], Presences[(uint)ion.Presence < Presences.Length ? (int)ion.Presence : 0]).Add(ion.Quantity);
            if (bare && ion is { Min: null, Max: null })
            {
                text.Add(",,,,,,,\n"u8);
                continue;
            }

            Field(Field(text.Add(','), ion.Min), ion.Max);
            EndRow(result, ion.Name);
        }
    }

    /// <summary>Passes on all that was written so far. More may be written afterwards.</summary>
    public void Complete() => text.Flush();

    /// <inheritdoc/>
    public void Dispose() => startBytes.Dispose();

    private static Utf8Buffer Field(Utf8Buffer text, double? value) => (value is { } number ? text.Add(number) : text).Add(',');

    private void EndRow(LabelResult result, string? ion)
    {
        _ = result.Uniqueness is { } uniqueness ? text.Add(uniqueness.IsUnique).Add(',') : text.Add(',');

        // Each move is rounded as it is in JSON, so that a stored run exports the same sum.
        Field(text, result.Moves?.Sum(static move => Math.Floor(move.Fraction * 1e9 + 0.5) / 1e9));
        for (int i = 0; i < result.Likely?.Count; i++)
        {
            _ = result.Likely[i].Name == ion ? text.Add(CsvWriter.Escape(result.Likely[i].Reason)) : text;
        }

        _ = ion is not null && result.Peaks is not null && result.Named(ion) is var (share, probability) ? text.Add(',').Add(share).Add(',').Add(probability) : text.Add(",,"u8);
        text.Add('\n');
    }
}
