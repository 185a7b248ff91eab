namespace Labeling.Formats;

/// <summary>Reads any delimited text, whatever its separator, quoting, decimal mark and encoding.</summary>
internal static class TextTable
{
    /// <summary>The rows that have content, one at a time. Titles and the header are among them.</summary>
    /// <exception cref="Common.InputException">The file cannot be read, or is not text.</exception>
    public static IEnumerable<TextRow> Read(string path, ReadOptions? options = null)
    {
        using var file = InputFile.Open(path, options?.Cancellation ?? default);
        if (!file.IsText)
        {
            throw file.Error(null, "there is no text in it; expected a table");
        }

        for (var table = file.OpenTable(options?.OnWarning); table.Next();)
        {
            yield return new TextRow(table);
        }
    }
}
