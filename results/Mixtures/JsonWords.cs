using System.Text.Json;
using System.Text.Json.Nodes;

namespace Labeling.Results;

/// <summary>How values are spelled in summary.json.</summary>
internal static class JsonWords
{
    /// <summary>IterationLimit becomes iteration-limit.</summary>
    public static string Of(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static JsonArray Objects(IEnumerable<(string Name, JsonNode? Value)[]> rows) =>
        new([.. rows.Select(row => new JsonObject(row.Select(field => KeyValuePair.Create(field.Name, field.Value))))]);

    public static JsonArray Array(IEnumerable<double> values) => new([.. values.Select(value => JsonValue.Create(value))]);
}
