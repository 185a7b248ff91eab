using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Labeling.Engine;

namespace Labeling.Results;

/// <summary>Writes one JSON object a line for each spectrum, with all that its result holds.</summary>
/// <param name="stream">Takes UTF-8.</param>
public sealed class JsonLinesWriter(Stream stream) : IResultWriter
{
    private static readonly SearchValues<char> Plain = SearchValues.Create([.. Enumerable.Range(' ', 95).Select(c => (char)c).Where(c => c is not ('"' or '\\'))]);

    private readonly Utf8Buffer text = new(stream);

    /// <inheritdoc/>
    public void Write(LabeledSpectrum labeled)
    {
        var (index, spectrum, result) = labeled;
        text.Add("{\"index\":"u8).Add(index).Add(",\"id\":"u8);
        Quote(text, spectrum.Id).Add(",\"polarity\":\""u8).Add(ResultNames.Of(spectrum.Polarity)).Add('"');
        if (spectrum.Particle?.Time is { } time)
        {
            text.Add(",\"time\":\""u8).Add(time).Add('"');
        }

        if (spectrum.Particle?.DiameterMicrometres is { } diameter && double.IsFinite(diameter))
        {
            text.Add(",\"diameter_um\":"u8).Add(diameter);
        }

        text.Add(",\"status\":\""u8).Add(ResultNames.Of(result.Status)).Add('"');
        Member(",\"best_error\":"u8, result.BestError);
        Member(",\"error_bound\":"u8, result.ErrorBound);
        text.Add(",\"label_count\":"u8).Add(result.LabelCount).Add(",\"complete\":"u8).Add(result.Complete).Add(",\"ions\":["u8);
        for (int i = 0; i < result.Ions.Count; i++)
        {
            var ion = result.Ions[i];
            Quote(Next(text, i).Add("{\"name\":"u8), ion.Name).Add(",\"presence\":\""u8).Add(ResultNames.Of(ion.Presence)).Add("\",\"quantity\":"u8).Add(ion.Quantity);
            Member(",\"min\":"u8, ion.Min);
            Member(",\"max\":"u8, ion.Max);
            text.Add('}');
        }

        text.Add("],\"labels\":["u8);
        for (int i = 0; i < result.Labels.Count; i++)
        {
            var (error, levels) = result.Labels[i];
            Next(text, i).Add("{\"error\":"u8).Add(error).Add(",\"levels\":{"u8);
            for (int k = 0; k < levels.Count; k++)
            {
                Quote(Next(text, k), levels[k].Name).Add(':').Add((long)levels[k].Level);
            }

            text.Add("}}"u8);
        }

        text.Add("],\"unexplained\":["u8);
        for (int i = 0; i < result.Unexplained.Count; i++)
        {
            var peak = result.Unexplained[i];
            Next(text, i).Add("{\"mz\":"u8).Add(peak.Position).Add(",\"fraction\":"u8).Add(peak.Fraction).Add('}');
        }

        text.Add("],\"lp_calls\":"u8).Add(result.LpCalls);
        ResultJson.AddExtras(text, result);
        PeakJson.Add(text, result);
        text.Add("}\n"u8);
    }

    /// <summary>Passes on all that was written so far. More may be written afterwards.</summary>
    public void Complete() => text.Flush();

    /// <inheritdoc/>
    public void Dispose()
    {
    }

    /// <summary>Puts the comma before every item but the first.</summary>
    internal static Utf8Buffer Next(Utf8Buffer text, int item) => item > 0 ? text.Add(',') : text;

    internal static Utf8Buffer Quote(Utf8Buffer text, string value)
    {
        bool plain = !value.AsSpan().ContainsAnyExcept(Plain);
        return (plain ? text.Add('"').Add(value) : AddEscaped(text.Add('"'), value)).Add('"');
    }

    private static Utf8Buffer AddEscaped(Utf8Buffer text, string value) =>
        text.Add(JsonEncodedText.Encode(System.Text.Encoding.UTF8.GetBytes(value), JavaScriptEncoder.UnsafeRelaxedJsonEscaping).EncodedUtf8Bytes);

    private void Member(ReadOnlySpan<byte> name, double? value) => _ = value is { } number ? text.Add(name).Add(number) : text.Add(name).Add("null"u8);
}
