using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Labeling.Results;

/// <summary>A table as one flat JSON object a line.</summary>
internal sealed class JsonLinesSink : TableSink
{
    private readonly ArrayBufferWriter<byte> line = new();
    private readonly Stream stream;
    private readonly JsonEncodedText[] names;
    private readonly Utf8JsonWriter json;
    private int column;

    public JsonLinesSink(Stream stream, IReadOnlyList<Column> columns)
    {
        // The default encoder would write the + of every cation as an escape.
        var encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        this.stream = stream;
        names = [.. columns.Select(one => JsonEncodedText.Encode(one.Name, encoder))];
        json = new Utf8JsonWriter(line, new JsonWriterOptions { Encoder = encoder });
    }

    public override TableSink Text(string? value) => Cell(value, static (json, text) => json.WriteStringValue(text));

    public override TableSink Integer(long? value) => Cell(value, static (json, number) => json.WriteNumberValue(number!.Value));

    public override TableSink Number(double? value) => Cell(value, static (json, number) => json.WriteNumberValue(number!.Value));

    public override TableSink Flag(bool? value) => Cell(value, static (json, flag) => json.WriteBooleanValue(flag!.Value));

    public override void EndRow()
    {
        json.WriteEndObject();
        json.Flush();
        line.Write("\n"u8);
        stream.Write(line.WrittenSpan);
        line.ResetWrittenCount();
        json.Reset();
        column = 0;
    }

    public override void Complete() => stream.Flush();

    public override void Dispose()
    {
        json.Dispose();
        base.Dispose();
    }

    private JsonLinesSink Cell<T>(T value, Action<Utf8JsonWriter, T> write)
    {
        if (column == 0)
        {
            json.WriteStartObject();
        }

        json.WritePropertyName(names[column++]);
        if (value is null)
        {
            json.WriteNullValue();
        }
        else
        {
            write(json, value);
        }

        return this;
    }
}
