namespace Labeling.Formats;

/// <summary>
/// The rows of a text table, whose separator is found from its first lines. A general CSV parser would not do here: columns may
/// be parted by runs of white space, and a stray quote must cost one row and not the rest of the file.
/// </summary>
internal sealed class DelimitedRows : IRowSource
{
    private const int SampleLines = 100, SampleCharacters = 1 << 17, LinesInCell = 20;

    private readonly TextLines lines;
    private readonly List<string> comments = [];
    private bool pastTop;

    public DelimitedRows(TextLines lines)
    {
        this.lines = lines;
        List<(string Text, long Number)> sample = [];
        for (int size = 0; sample.Count < SampleLines && (size < SampleCharacters || sample.Count < 3) && NextLine(); size += lines.Current.Length)
        {
            sample.Add((lines.Current.ToString(), lines.Number));
        }

        // Excel's own hint.
        if (sample.Count > 0 && sample[0].Text.Trim('"', ' ') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared])
        {
            Separator = declared;
            sample.RemoveAt(0);
        }
        else
        {
            Separator = FindSeparator([.. sample.Select(line => line.Text)]);
        }

        PutBack(sample);
    }

    public char Separator { get; }

    public IReadOnlyList<string> Comments => comments;

    public bool Read(Row row)
    {
        if (!NextLine())
        {
            return false;
        }

        row.Line = lines.Number;
        if (!CellSplitter.Split(lines.Current, Separator, row))
        {
            JoinLinesOfCell(row);
        }

        return true;
    }

    /// <summary>The mark that frees the most digits as numbers, and then gives the most rows of one length.</summary>
    private static char FindSeparator(string[] sample)
    {
        var best = "\t;,|".Select(mark => Try(mark, sample)).MaxBy(trial => (trial.Digits, trial.AlikeRows));
        var spaces = Try(CellSplitter.WhiteSpace, sample);

        // Names hold spaces and numbers too, so white space has to do clearly better.
        bool spacesWin = best.AlikeRows == 0
            || (spaces.Digits > best.Digits && (spaces.AlikeRows > best.AlikeRows || (spaces.AlikeRows == best.AlikeRows && best.Mark != '\t')));
        return spacesWin ? spaces.Mark : best.Mark;
    }

    private static (char Mark, int Digits, int AlikeRows) Try(char mark, string[] sample)
    {
        var row = new Row();
        var rowsByLength = new Dictionary<int, int>();
        int digits = 0;
        foreach (string line in sample)
        {
            CellSplitter.Split(line, mark, row);
            if (row.Count > 1)
            {
                rowsByLength[row.Count] = rowsByLength.GetValueOrDefault(row.Count) + 1;
                for (int i = 0; i < row.Count; i++)
                {
                    digits += CellNumbers.IsNumberInSomeLocale(row[i]) ? row[i].Length : 0;
                }
            }
        }

        return (mark, digits, rowsByLength.Values.DefaultIfEmpty().Max());
    }

    private bool NextLine()
    {
        while (lines.NextFilled())
        {
            if (lines.Current is not (['#'] or ['#', ' ' or '#', ..]))
            {
                pastTop = true;
                return true;
            }

            if (!pastTop && comments.Count < SampleLines)
            {
                comments.Add(lines.Current.TrimStart("# ").ToString());
            }

            // NumPy's savetxt writes the header as a comment.
            if (lines.Number == 1 && ColumnNames.IsCommentedHeader(lines.Current))
            {
                lines.Unread(lines.Current.TrimStart("# ").ToString(), lines.Number);
            }
        }

        return false;
    }

    /// <summary>Reads on to the end of a quoted cell with line breaks. If none comes, the quote was a stray and the row stays as it is.</summary>
    private void JoinLinesOfCell(Row row)
    {
        string first = lines.Current.ToString(), joined = first;
        List<(string Text, long Number)> taken = [];
        while (taken.Count < LinesInCell && joined.Length < SampleCharacters && lines.Next())
        {
            taken.Add((lines.Current.ToString(), lines.Number));
            joined += "\n" + taken[^1].Text;
            if (CellSplitter.Split(joined, Separator, row))
            {
                if (row.ToArray().All(cell => !cell.StartsWith('"')))
                {
                    return;
                }

                break;
            }
        }

        PutBack(taken);
        CellSplitter.Split(first, Separator, row);
    }

    private void PutBack(List<(string Text, long Number)> taken)
    {
        for (int i = taken.Count - 1; i >= 0; i--)
        {
            lines.Unread(taken[i].Text, taken[i].Number);
        }
    }
}
