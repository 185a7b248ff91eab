using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Labeling.Common;

namespace Labeling.LibraryDb;

/// <summary>The two files that hold a whole library: the database, and a JSON text of its present state that suits version control.</summary>
public static partial class LibraryFile
{
    private const string FormatName = "ionlabel-library";
    private const int Version = 1;

    /// <summary>Reads a library database or a library in JSON, recognised by content. Any other file, or none, gives null.</summary>
    /// <exception cref="InputException">It is one of the two, but damaged or of a newer version.</exception>
    public static LibraryContents? TryRead(string path)
    {
        if (!RealPath.HasContent(path))
        {
            return null;
        }

        string start = Start(path);
        return start.StartsWith("SQLite format 3\0", StringComparison.Ordinal) ? LibraryDatabase.Open(path).Read()
            : JsonObjectStart().IsMatch(start) ? ReadJson(path)
            : null;
    }

    /// <summary>Writes everything but the history, so that <see cref="TryRead"/> gives it back bit for bit.</summary>
    public static void WriteJson(LibraryContents contents, Stream stream)
    {
        var rows = RowMapping.ToRows(contents).ToLookup(row => row.Table);
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        json.WriteString("format", FormatName);
        json.WriteNumber("version", Version);
        foreach (var table in Table.All)
        {
            json.WriteStartArray(table.Name);
            foreach (var row in rows[table])
            {
                WriteRow(json, row);
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    private static void WriteRow(Utf8JsonWriter json, Row row)
    {
        json.WriteStartObject();
        foreach (var (column, value) in row.Table.Columns.Zip(row.Values).Where(cell => cell.Second is not null))
        {
            json.WritePropertyName(column);
            if (Table.HoldsJson(column))
            {
                json.WriteRawValue((string)value!);
            }
            else
            {
                JsonSerializer.Serialize(json, column == "enabled" ? value is 1L : value);
            }
        }

        json.WriteEndObject();
    }

    private static string Start(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), Encoding.UTF8);
        char[] start = new char[64];
        return new string(start, 0, reader.ReadBlock(start));
    }

    private static LibraryContents ReadJson(string path)
    {
        try
        {
            string text = File.ReadAllText(path, new UTF8Encoding(false, throwOnInvalidBytes: true));
            using var document = JsonDocument.Parse(text, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false });
            var root = document.RootElement;
            if (ValueOf(root, "format") is not FormatName || ValueOf(root, "version") is not double version)
            {
                throw new InputException(path, null, $"this JSON is not a library; expected \"format\": \"{FormatName}\" and a \"version\"");
            }

            string[] parts = ["format", "version", .. Table.All.Select(table => table.Name)];
            if (version <= Version && UnknownField(root, parts) is { } unknown)
            {
                throw new InputException(path, null, $"a library has {unknown}");
            }

            return version <= Version
                ? RowMapping.FromRows(path, table => root.TryGetProperty(table.Name, out var rows) ? rows.EnumerateArray().Select(row => RowOf(table, row)) : [])
                : throw new InputException(path, null, FormattableString.Invariant($"the library has version {version}, newer than the {Version} that this ionlabel reads; update ionlabel"));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or DecoderFallbackException)
        {
            throw new InputException(path, (error as JsonException)?.LineNumber + 1, $"expected a library as UTF-8 JSON: {error.Message.Split(" LineNumber:")[0]}", error);
        }
    }

    private static Row RowOf(Table table, JsonElement element) =>
        UnknownField(element, table.Columns) is { } unknown
            ? throw new FormatException($"the rows of {table.Name} have {unknown}")
            : new Row(table, [.. table.Columns.Select(column => ValueOf(element, column))]);

    private static string? UnknownField(JsonElement element, string[] known) =>
        element.EnumerateObject().Select(property => property.Name).Except(known).FirstOrDefault() is { } name ? $"no field '{name}'{NearestName.Hint(known, name)}" : null;

    private static object? ValueOf(JsonElement element, string name) => !element.TryGetProperty(name, out var value) ? null : value.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Number => value.GetDouble(),
        JsonValueKind.True => 1L,
        JsonValueKind.False => 0L,
        _ => value.GetRawText(),
    };

    [GeneratedRegex("^\\s*\\{\\s*\"[^\"]*\"\\s*:")]
    private static partial Regex JsonObjectStart();
}
