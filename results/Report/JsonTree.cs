using System.Globalization;
using System.Text.Json.Nodes;

namespace Labeling.Results;

/// <summary>Short ways to build the report's data.</summary>
internal static class JsonTree
{
    public static JsonArray ListOf<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new([.. items.Select(convert)]);

    /// <summary>A number with the five digits that a page can show, which keeps the file small.</summary>
    public static JsonNode? Short(double? value) =>
        value is { } number && double.IsFinite(number) ? double.Parse(number.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;

    public static JsonNode? Clock(DateTime? time) => time?.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
}
