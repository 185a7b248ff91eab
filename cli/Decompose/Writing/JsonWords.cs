using System.Text.Json;
using System.Text.Json.Nodes;

namespace Labeling.Cli.Decompose;

/// <summary>How values are spelled in summary.json.</summary>
internal static class JsonWords
{
    /// <summary>IterationLimit becomes iteration-limit.</summary>
    public static string Of(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static JsonArray Array(IEnumerable<double> values) => new([.. values.Select(value => JsonValue.Create(value))]);
}
