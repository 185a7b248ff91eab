using Labeling.Common;
using Labeling.Formats;

namespace Labeling.Evaluation;

/// <summary>A table's header, which finds a row's cells by the names of their columns in any letter case.</summary>
internal sealed class NamedColumns(string path, TextRow header)
{
    private const int MostTitleRows = 20;

    private readonly string[] keys = [.. header.Cells.Select(Key)];

    /// <summary>The first row that <paramref name="isHeader"/> accepts, below any titles; null if there is none.</summary>
    public static NamedColumns? Find(string path, Func<NamedColumns, bool> isHeader)
    {
        try
        {
            // JSON Lines with blanks after the colons would split into cells that read like a header.
            return TextTable.Read(path).Take(MostTitleRows).TakeWhile(row => !Cell(row, 0).StartsWith('{')).Select(row => new NamedColumns(path, row)).FirstOrDefault(isHeader);
        }
        catch (InputException)
        {
            // The reader that is tried next says what is wrong with the file.
            return null;
        }
    }

    /// <summary>The place of the first of these columns that the table has, or -1.</summary>
    public int this[params string[] names] => names.Select(name => Array.IndexOf(keys, Key(name))).FirstOrDefault(place => place >= 0, -1);

    /// <summary>The rows below the header, without its repeats where files were joined.</summary>
    public IEnumerable<TextRow> Rows(ReadOptions options) =>
        TextTable.Read(path, options).Where(row => row.Line > header.Line && !row.Cells.SequenceEqual(header.Cells));

    /// <summary>A word without case, blanks and punctuation, as cells are compared.</summary>
    public static string Key(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>A cell's text; empty if there is no such cell.</summary>
    public static string Cell(TextRow row, int column) => row.Cells.ElementAtOrDefault(column) ?? "";

    public InputException Lacks(string column) => new(path, header.Line, $"the table has no column '{column}'");

    public InputException Wrong(TextRow row, int column, string expected) =>
        new(path, row.Line, $"{header.Cells[column]} is '{Cell(row, column)}'; expected {expected}");
}
