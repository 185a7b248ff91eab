using System.Text;
using System.Text.Json;

namespace Labeling.Engine;

/// <summary>A substance's yields as a JSON list of pairs, which is how libraries and runs keep them, bit for bit.</summary>
internal static class YieldText
{
    public static string Of(Substance substance)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartArray();
            foreach (var (ion, yield) in substance.Yields)
            {
                json.WriteStartArray();
                json.WriteStringValue(ion);
                json.WriteNumberValue(yield);
                json.WriteEndArray();
            }

            json.WriteEndArray();
        }

        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    /// <exception cref="FormatException">It is no such list.</exception>
    public static List<KeyValuePair<string, double>> Parse(string substance, string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            return [.. document.RootElement.EnumerateArray().Select(pair => KeyValuePair.Create(pair[0].GetString() ?? "", pair[1].GetDouble()))];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or IndexOutOfRangeException)
        {
            throw new FormatException($"substance '{substance}' has bad yields; expected pairs of an ion and a number", error);
        }
    }
}
