namespace Labeling.Formats;

internal enum RowKind
{
    Data,

    /// <summary>A title, a summary or the header again.</summary>
    Other,

    /// <summary>In the columns shape, a row such as "size" among the m/z.</summary>
    Description,

    /// <summary>The header of a table with another layout.</summary>
    NewHeader,
}

/// <summary>Tells the rows of data from what stands between and below them, and collects the titles of the next block.</summary>
internal sealed class RowScreen
{
    private const int MostTitles = 100;

    private readonly TableContext context;
    private readonly TableReader table;
    private readonly TableLayout layout;
    private readonly PeakCells peaks;
    private readonly int[] labels;
    private readonly Column? quantity;
    private readonly int probe;
    private readonly bool isWide, hasIds;
    private long lastLine;
    private bool lastHadGap, sawHeader, anyData;
    private string? lastId, quantityAbove;

    public RowScreen(TableContext context, TableLayout layout, PeakCells peaks)
    {
        (this.context, table, this.layout, this.peaks) = (context, context.Table, layout, peaks);
        isWide = layout.Shape == TableShape.Wide;
        probe = layout.With(isWide ? Role.Intensity : Role.Axis).First().Index;
        quantity = layout.With(Role.Quantity).FirstOrDefault();
        hasIds = layout.IdColumn >= 0 || layout.With(Role.Id).Any();
        labels = layout.KeepsSummaries ? [] : [.. layout.Columns.Where(column => column.Index == layout.IdColumn || (column.Index == 0 && column.Role is Role.None or Role.Id && (isWide || hasIds))).Select(column => column.Index)];
    }

    /// <summary>The lines of text since the last row of data, with whether each is a comment. Whoever acts on them clears them.</summary>
    public List<(Title Title, long Line, bool IsComment)> Titles { get; } = [];

    /// <summary>Whether an empty line or the header stands between this row of data and the one before.</summary>
    public bool FollowsGap { get; private set; }

    public bool FollowsHeader { get; private set; }

    public RowKind Classify()
    {
        bool hasGap = anyData && table.Line > lastLine + 1 + (table.Row.Comments?.Length ?? 0);
        if (table.Row.Comments is { } comments && anyData)
        {
            Titles.AddRange(comments.Where(comment => comment is [not (>= '0' and <= '9'), ..]).Take(MostTitles - Titles.Count).Select(comment => (Title.Of([comment]), table.Line, true)));
        }

        var kind = IsOtherQuantity() || IsSummary() ? RowKind.Other
            : table[probe] is [>= '0' and <= '9', ..] && (!isWide || (!hasGap && Titles.Count == 0 && !HasHeading(layout.IdColumn) && !(layout.IdColumn == 0 && table[0].IsEmpty))) ? RowKind.Data
            : isWide ? OfWide(hasGap) : OfOthers(hasGap);
        if (kind == RowKind.Data)
        {
            (FollowsGap, FollowsHeader, lastHadGap, sawHeader, lastLine, anyData) = (hasGap && !lastHadGap, sawHeader, hasGap, false, table.Line, true);
            lastId = isWide ? table[layout.IdColumn].ToString() : null;
        }

        return kind;
    }

    private bool HasHeading(int column) => column >= 0 && layout.Columns[column].Heading.Text is { Length: > 0 } text && table[column].Equals(text, StringComparison.OrdinalIgnoreCase) && !table.TryNumber(column, out _);

    private bool IsOtherQuantity()
    {
        if (quantity is null || HasHeading(quantity.Index))
        {
            return false;
        }

        quantityAbove = table[quantity.Index].IsEmpty ? quantityAbove : table[quantity.Index].ToString();
        return quantityAbove != quantity.Name;
    }

    private bool IsSummary()
    {
        foreach (int column in labels)
        {
            if (table[column] is [> '9', ..] or [.., '%' or 'l'] && CellWords.IsSummary(table[column]) || (isWide && CellWords.NamesErrors(table[column], lastId)))
            {
                return LeaveOutSummary(column);
            }
        }

        return false;
    }

    private bool LeaveOutSummary(int column)
    {
        string label = Excerpt.Of(table[column]);
        context.LeaveOut($"the row {label} (a summary)");

        // Among m/z, a summary cannot be mistaken for a spectrum.
        if (layout.Shape != TableShape.Columns)
        {
            context.WarnOnce($"summary:{(CellWords.IsSummary(table[column]) && !table[column].EndsWith(" Total") ? label : "")}", new Doubt($"{label} is taken for a row of totals, averages or errors and is left out", "summaries", "keep"));
        }

        return true;
    }

    private bool RepeatsHeader(string[] cells) => layout.Header.Any(row => row.SequenceEqual(cells) || (row is ["", ..] && row.AsSpan(1).SequenceEqual(cells)));

    private RowKind OfWide(bool hasGap)
    {
        string[] cells = CellWords.Trimmed(table.Row.ToArray());
        bool isApart = (hasGap && !lastHadGap) || Titles.Count > 0;
        if (RepeatsHeader(cells) && (isApart || !cells.All(table.IsNumber)))
        {
            return RowKind.Other;
        }

        if (cells.Count(cell => cell.Length > 0) <= 2 && !cells.Any(table.IsNumber) && Title.Of(cells) is var title && (title.StatesPolarityAlone || (isApart && cells.Length == 1)))
        {
            return Add(title);
        }

        string[] values = [.. cells.Skip(probe).Where(cell => cell.Length > 0)];
        bool namesMasses = values.Length > 1 && values.Count(cell => !table.IsNumber(cell) && ChannelName.Of(cell, table) is { Family: ChannelName.Spelled or ChannelName.Ion or "x" }) > 1;
        bool hasCorner = HasHeading(layout.IdColumn) || (layout.IdColumn == 0 && (cells[0].Length == 0 && layout.Columns[0].Heading.Text.Length == 0 && (isApart || values.All(cell => cell[0] == '-')) || HeaderRows.PolarityOf(cells[0]) is not null));
        return namesMasses || (hasCorner && values.Length > 1 && values.All(table.IsNumber) && ColumnSample.InOrder(values.Select(cell => table.Number(cell) ?? 0))) ? RowKind.NewHeader : RowKind.Data;
    }

    private RowKind OfOthers(bool hasGap)
    {
        if (peaks.TryPosition(probe, out _))
        {
            return RowKind.Data;
        }

        string[] cells = CellWords.Trimmed(table.Row.ToArray());
        int first = layout.Shape == TableShape.Columns && !hasIds && cells.At(probe).Length > 0 ? probe : Array.FindIndex(cells, cell => cell.Length > 0);
        sawHeader |= RepeatsHeader(cells);
        if (RepeatsHeader(cells) || (!layout.KeepsSummaries && first <= probe && CellWords.IsSummary(cells[first]) && LeaveOutSummary(first)))
        {
            return RowKind.Other;
        }

        if (Heading.Of(cells.At(probe)) is { Meaning: Meaning.Axis, Rank: < Heading.Loose } && cells.Length > 1 || (cells.Length > 1 && !cells.Any(table.IsNumber) && cells.Any(cell => Heading.Of(cell) is { Meaning: Meaning.Axis, Rank: < Heading.Loose }) && table.Separator != CellSplitter.WhiteSpace))
        {
            return RowKind.NewHeader;
        }

        var title = Title.Of(cells);
        bool isText = cells[first] is [not (>= '0' and <= '9'), ..] && !table.IsNumber(cells[first]) && !CellWords.IsMissing(cells[first]);
        if (isText && !hasIds && Title.IsOutline(layout.Columns[0].Heading, layout.Shape))
        {
            return Add(Title.Of(cells.Take(1)));
        }

        bool isDescription = layout.Shape == TableShape.Columns && !hasIds && isText && cells.Length > 1 && first == probe && table.Count >= layout.Columns.Count && layout.With(Role.Axis).Count() == 1;
        bool isApart = hasGap || Titles.Exists(above => !above.IsComment) || layout.Titles.Any(title.IsLike);
        return isText && (title.StatesPolarityAlone && !(isDescription && cells.Length > 2) || (hasIds ? isApart && table.Count == 1 : cells.Length == 1 || (isApart && !isDescription))) ? Add(title)
            : isDescription ? RowKind.Description
            : RowKind.Data;
    }

    private RowKind Add(Title title)
    {
        Titles.AddRange(Titles.Count < MostTitles ? [(title, table.Line, false)] : []);
        return RowKind.Other;
    }
}
