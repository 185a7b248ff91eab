using System.Globalization;
using System.IO.Hashing;
using System.Text;
using System.Text.Json;

namespace Labeling.LibraryDb;

/// <summary>
/// The checksum of one row of a library in JSON. It depends on the values and not on their spelling or order, so that a file may be
/// reformatted, and rows may be merged in version control.
/// </summary>
internal static class RowChecksum
{
    public const string Field = "checksum";

    public static string Of(JsonElement row)
    {
        var text = new StringBuilder();
        foreach (var field in row.EnumerateObject().Where(field => field.Name != Field && field.Value.ValueKind != JsonValueKind.Null).OrderBy(field => field.Name, StringComparer.Ordinal))
        {
            Append(text.Append(field.Name), field.Value);
        }

        return ((uint)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(text.ToString()))).ToString("x8", CultureInfo.InvariantCulture);
    }

    private static StringBuilder Append(StringBuilder text, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().Aggregate(text.Append('['), Append).Append(']'),
        JsonValueKind.Object => text.Append('{').Append(Of(value)),
        JsonValueKind.Number => text.Append(CultureInfo.InvariantCulture, $"#{BitConverter.DoubleToInt64Bits(value.GetDouble()):x}"),
        JsonValueKind.String => text.Append('"').Append(value.GetString()).Append('\0'),
        var kind => text.Append(kind),
    };
}
