using Labeling.Common;

namespace Labeling.Formats;

/// <summary>
/// A table as people save it, row by row. Separator, quoting and decimal mark are taken care of, and rows without content and
/// empty columns to its left are passed over. Every reader of tables goes through it.
/// </summary>
internal sealed class TableReader
{
    private const int PreviewRows = 100, PreviewCells = 50_000, FewestRows = 8;

    private readonly IRowSource source;
    private readonly Row row = new();
    private readonly List<string[]> preview = [];
    private readonly List<(long Line, string[]? Comments)> previewPlaces = [];
    private readonly List<string> above = [];
    private readonly CellNumbers numbers;
    private readonly LayoutStatement? stated;
    private int nextInPreview;

    public TableReader(IRowSource source, string path, Action<string>? onWarning, LayoutStatement? stated = null)
    {
        (this.source, this.stated) = (source, stated);
        Path = path;
        FillPreview();

        // A title or the word "Total" may stand in the margin.
        Margin = preview.Where(cells => cells.Count(cell => cell.Length > 0) > 1 && !CellWords.IsSummary(cells[0]))
            .Select(cells => Array.FindIndex(cells, cell => cell.Length > 0)).DefaultIfEmpty().Min();
        for (int i = 0; Margin > 0 && i < preview.Count; i++)
        {
            preview[i] = preview[i].Take(Margin).All(cell => cell.Length == 0) ? preview[i][Margin..] : preview[i];
        }

        numbers = new CellNumbers(preview, source.Separator, stated?.DecimalMark, guess => onWarning?.Invoke(Error(guess).Message));
    }

    public string Path { get; }

    public char Separator => source.Separator;

    /// <summary>How many empty columns on the left are passed over.</summary>
    public int Margin { get; }

    /// <summary>Whether there may be rows beyond <see cref="Preview"/>.</summary>
    public bool IsLonger { get; private set; }

    /// <summary>The current row.</summary>
    public Row Row => row;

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

        (row.Line, row.Comments) = previewPlaces[nextInPreview];
        row.Fill(preview[nextInPreview++]);
        return true;
    }

    /// <summary>Makes the current row the first of <see cref="Preview"/>, where a table of another layout begins below these titles.</summary>
    public void BeginAnew(IEnumerable<string> titles)
    {
        preview.RemoveRange(0, nextInPreview);
        previewPlaces.RemoveRange(0, nextInPreview);
        preview.Insert(0, row.ToArray());
        previewPlaces.Insert(0, (row.Line, [.. titles]));
        nextInPreview = 0;
        FillPreview();
    }

    /// <summary>A second reader, at each row in turn; nothing unless there is a <see cref="PlainFile"/>.</summary>
    public IEnumerable<TableReader> ReadAgain()
    {
        using var file = PlainFile is var (path, cancellation) ? InputFile.Open(path, cancellation) : null;
        for (var again = file?.OpenTable(null, stated); again?.Next() == true;)
        {
            yield return again;
        }
    }

    public long LineOf(int previewRow) => previewPlaces[previewRow].Line;

    /// <summary>The comments just above a row of <see cref="Preview"/>, and any rows there that a stated layout leaves out.</summary>
    public string[] CommentsAbove(int previewRow) => previewPlaces[previewRow].Comments ?? [];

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

    /// <summary>A number, or one in percent as a fraction.</summary>
    public double? Share(ReadOnlySpan<char> text) => text is [.. var digits, '%'] ? Number(digits.Trim()) / 100 : Number(text);

    public bool IsNumber(string text) => numbers.TryParse(text, out _);

    /// <summary>A fault in the current row.</summary>
    public InputException Error(string problem) => new(Path, row.Line, problem);

    private void FillPreview()
    {
        for (int cells = preview.Sum(cells => cells.Length); preview.Count < PreviewRows && (cells < PreviewCells || preview.Count < FewestRows) && ReadFilledRow(); cells += row.Count)
        {
            preview.Add(row.ToArray());
            previewPlaces.Add((row.Line, row.Comments));
        }

        IsLonger = row.Filled > 0;
    }

    private bool ReadFilledRow()
    {
        while (true)
        {
            row.Clear();
            row.Comments = null;
            if (!source.Read(row))
            {
                return false;
            }

            if (row.Filled > 0 && stated?.Covers(row.Line) != false)
            {
                break;
            }

            above.AddRange(above.Count >= PreviewRows ? [] : [.. row.Comments ?? [], .. row.Filled > 0 ? [string.Join(' ', row.ToArray()).Trim()] : (string[])[]]);
        }

        if (above.Count > 0)
        {
            row.Comments = [.. above, .. row.Comments ?? []];
            above.Clear();
        }

        row.DropMargin(Margin);
        return true;
    }
}
