using System.Text.Encodings.Web;
using System.Text.Json;

namespace Labeling.Workflows;

/// <summary>One line of JSON Lines, with keys in snake case and the + of an ion left as it is.</summary>
internal static class JsonLine
{
    private static readonly JsonSerializerOptions Style = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Of(object value) => JsonSerializer.Serialize(value, Style) + "\n";
}
