using Labeling.Common;

namespace Labeling.Formats;

/// <summary>
/// A table as people save it, row by row. Separator, quoting and decimal mark are taken care of, and rows without content and
/// empty columns to its left are passed over. Every reader of tables goes through it.
/// </summary>
internal sealed class TableReader
{
    private const int PreviewRows = 100, PreviewCells = 50_000;

    private readonly IRowSource source;
    private readonly Row row = new();
    private readonly List<string[]> preview = [];
    private readonly List<long> previewLines = [];
    private readonly CellNumbers numbers;
    private readonly int margin;
    private int nextInPreview;

    public TableReader(IRowSource source, string path, Action<string>? onWarning)
    {
        this.source = source;
        Path = path;
        for (int cells = 0; preview.Count < PreviewRows && (cells < PreviewCells || preview.Count < 3) && ReadFilledRow(); cells += row.Count)
        {
            preview.Add(row.ToArray());
            previewLines.Add(row.Line);
        }

        // A title or the word "Total" may stand in the margin.
        margin = preview.Where(cells => cells.Count(cell => cell.Length > 0) > 1 && !TableLayout.IsTotal(cells[0]))
            .Select(cells => Array.FindIndex(cells, cell => cell.Length > 0)).DefaultIfEmpty().Min();
        for (int i = 0; margin > 0 && i < preview.Count; i++)
        {
            preview[i] = preview[i].Take(margin).All(cell => cell.Length == 0) ? preview[i][margin..] : preview[i];
        }

        numbers = new CellNumbers(preview.SelectMany(cells => cells), source.Separator, guess => onWarning?.Invoke(Error(guess).Message));
    }

    public string Path { get; }

    public char Separator => source.Separator;

    /// <inheritdoc cref="IRowSource.Comments"/>
    public IReadOnlyList<string> Comments => source.Comments;

    /// <summary>The first rows, for working out the layout. <see cref="Next"/> still gives them.</summary>
    public IReadOnlyList<string[]> Preview => preview;

    /// <summary>The file, if the table is all that it holds and it can be opened a second time.</summary>
    public (string Path, CancellationToken Cancellation)? PlainFile { get; set; }

    /// <summary>The line on which the current row begins.</summary>
    public long Line => row.Line;

    /// <summary>The number of cells in the current row, empty ones included.</summary>
    public int Count => row.Count;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled => row.Filled;

    /// <summary>A trimmed cell of the current row; empty if there is no such column.</summary>
    public ReadOnlySpan<char> this[int column] => row[column];

    public bool Next()
    {
        if (nextInPreview == preview.Count)
        {
            return ReadFilledRow();
        }

        row.Clear();
        row.Line = previewLines[nextInPreview];
        foreach (string cell in preview[nextInPreview++])
        {
            row.Add(cell);
        }

        return true;
    }

    /// <summary>A second reader, at each row in turn; nothing unless there is a <see cref="PlainFile"/>.</summary>
    public IEnumerable<TableReader> ReadAgain()
    {
        using var file = PlainFile is var (path, cancellation) ? InputFile.Open(path, cancellation) : null;
        for (var again = file?.OpenTable(); again?.Next() == true;)
        {
            yield return again;
        }
    }

    public long LineOf(int previewRow) => previewLines[previewRow];

    /// <summary>Makes this row of <see cref="Preview"/> the next one.</summary>
    public void StartAt(int previewRow) => nextInPreview = previewRow;

    /// <summary>Passes over titles to the first row whose <see cref="Words.Key"/>s are accepted, and returns those; null if none is.</summary>
    public string[]? ReadHeader(Func<string[], bool> isHeader)
    {
        for (int i = 0; i < preview.Count; i++)
        {
            string[] keys = Array.ConvertAll(preview[i], cell => Words.Key(cell));
            if (isHeader(keys))
            {
                StartAt(i);
                Next();
                return keys;
            }
        }

        return null;
    }

    /// <summary>A cell as text, without the apostrophe that keeps a spreadsheet from running it.</summary>
    public string Text(int column) => SpreadsheetText.Restore(row[column].ToString());

    public bool TryNumber(int column, out double value) => numbers.TryParse(row[column], out value);

    /// <summary>Reads any text with this table's decimal mark.</summary>
    public double? Number(ReadOnlySpan<char> text) => numbers.TryParse(text, out double value) ? value : null;

    public bool IsNumber(string text) => numbers.TryParse(text, out _);

    /// <summary>A fault in the current row.</summary>
    public InputException Error(string problem) => new(Path, row.Line, problem);

    private bool ReadFilledRow()
    {
        do
        {
            row.Clear();
            if (!source.Read(row))
            {
                return false;
            }
        }
        while (row.Filled == 0);
        row.DropMargin(margin);
        return true;
    }
}
