using System.Buffers;
using System.Text.Json;
using Labeling.Engine;

namespace Labeling.Results;

/// <summary>Labels and unexplained peaks as bare JSON arrays, which are small and which the SQL views can take apart.</summary>
internal sealed class DetailJson : IDisposable
{
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Utf8JsonWriter json;

    public DetailJson() => json = new Utf8JsonWriter(buffer, new JsonWriterOptions { SkipValidation = true });

    public static List<Label> ReadLabels(ReadOnlySpan<byte> text, SignatureLibrary library)
    {
        var labels = new List<Label>();
        var reader = new Utf8JsonReader(text);
        reader.Read();
        while (NextArray(ref reader))
        {
            double error = Billionths.Share(NextNumber(ref reader));
            var levels = new List<IonLevel>();
            reader.Read();
            while (NextArray(ref reader))
            {
                levels.Add(new IonLevel(library.Signatures[(int)NextNumber(ref reader)].Name, (int)NextNumber(ref reader)));
                reader.Read();
            }

            reader.Read();
            labels.Add(new Label(error, levels));
        }

        return labels;
    }

    public static List<UnexplainedPeak> ReadUnexplained(ReadOnlySpan<byte> text)
    {
        var peaks = new List<UnexplainedPeak>();
        var reader = new Utf8JsonReader(text);
        reader.Read();
        while (NextArray(ref reader))
        {
            peaks.Add(new UnexplainedPeak(NextNumber(ref reader), Billionths.Share(NextNumber(ref reader))));
            reader.Read();
        }

        return peaks;
    }

    /// <summary>The bytes are valid until the next call.</summary>
    public ReadOnlySpan<byte> Write(IReadOnlyList<Label> labels, Func<string, int> signatureOf)
    {
        Start();
        foreach (var label in labels)
        {
            json.WriteStartArray();
            json.WriteNumberValue(Billionths.Of(label.Error));
            json.WriteStartArray();
            foreach (var (name, level) in label.Levels)
            {
                json.WriteStartArray();
                json.WriteNumberValue(signatureOf(name));
                json.WriteNumberValue(level);
                json.WriteEndArray();
            }

            json.WriteEndArray();
            json.WriteEndArray();
        }

        return Finish();
    }

    public ReadOnlySpan<byte> Write(IReadOnlyList<UnexplainedPeak> peaks)
    {
        Start();
        foreach (var (position, fraction) in peaks)
        {
            json.WriteStartArray();
            if (position == (int)position)
            {
                json.WriteNumberValue((int)position);
            }
            else
            {
                json.WriteNumberValue(position);
            }

            json.WriteNumberValue(Billionths.Of(fraction));
            json.WriteEndArray();
        }

        return Finish();
    }

    public void Dispose() => json.Dispose();

    private static bool NextArray(ref Utf8JsonReader reader) => reader.Read() && reader.TokenType == JsonTokenType.StartArray;

    private static double NextNumber(ref Utf8JsonReader reader)
    {
        reader.Read();
        return reader.TryGetInt64(out long whole) ? whole : reader.GetDouble();
    }

    private void Start()
    {
        buffer.ResetWrittenCount();
        json.Reset();
        json.WriteStartArray();
    }

    private ReadOnlySpan<byte> Finish()
    {
        json.WriteEndArray();
        json.Flush();
        return buffer.WrittenSpan;
    }
}
