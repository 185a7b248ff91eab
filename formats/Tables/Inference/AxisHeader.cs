using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// The header of a table whose m/z run down a column. Each of its rows gives the columns a name, a quantity, a unit or a
/// polarity, or else describes them under a label such as "size".
/// </summary>
internal sealed class AxisHeader
{
    private const int MostRowsAbove = 8;

    private readonly Grid grid;
    private readonly AxisPlace place;
    private readonly string[] own;
    private readonly List<string[]> nameRows = [];
    private readonly Polarity?[]? polarities;
    private readonly string[]? ids;

    public AxisHeader(Grid grid, AxisPlace place)
    {
        (this.grid, this.place) = (grid, place);
        (own, RowNames) = place.Row < 0 ? ([], null) : grid.AsHeader(place.Row);
        FirstRow = grid.StatedFirstRow ?? place.FirstRow ?? place.Row + 1;
        while (grid.StatedFirstRow is null && place.FirstRow is null && FirstRow < grid.Rows.Length && Continues(grid.Rows[FirstRow]))
        {
            FirstRow++;
        }

        int room = place.Row < 0 ? grid.Width : Math.Max(own.Length, grid.Table.Preview[place.Row].Length);
        for (Top = place.Row < 0 ? FirstRow : place.Row; place.Row >= 0 && Top > 0 && (grid.Stated.Header is not null || (place.Row - Top < MostRowsAbove && Precedes(grid.Rows[Top - 1], room)));)
        {
            Top--;
        }

        string[][] rows = [.. Enumerable.Range(Top, FirstRow - Top).Select(row => row == place.Row ? own : grid.Rows[row])];
        int width = Math.Max(Math.Max(rows.Select(row => row.Length).DefaultIfEmpty().Max(), Math.Min(room, grid.Width)), place.Axes.Max() + 1);
        foreach (var (i, cells) in rows.Index())
        {
            bool isOwn = Top + i == place.Row;
            string label = isOwn ? "" : LabelOf(cells);
            var heading = grid.HeadingOf(label);
            string[] filled = HeaderRows.FilledRight(cells, width, place.Axes[0] + (place.Axes.Length > 1 ? 0 : 1));
            filled = [.. filled.Select((cell, column) => cells.At(column).Length > 0 || rows.Skip(i + 1).Any(lower => lower.At(column).Length > 0 && !CellWords.IsUnitsRow(lower)) ? cell : "")];
            if (!isOwn && HeaderRows.Polarities(cells, label, width, [.. Beside(width).Where(column => own.At(column).Length == 0 || grid.HeadingOf(own[column]).Meaning != Meaning.PeakDetail)]) is { } stated)
            {
                polarities = stated;
            }
            else if (Top + i > place.Row && CellWords.IsUnitsRow(cells))
            {
                Units = cells;
            }
            else if (heading.Meaning is Meaning.Index or Meaning.Id or Meaning.Melted && heading.Unit != "x" || heading.Key is "comments" or "comment")
            {
                nameRows.Add(filled);
                ids = heading is { Meaning: Meaning.Id, IsSample: false } ? filled : ids;
            }
            else if (heading.Unit != "x")
            {
                Descriptions.Add((label, filled));
            }
        }

        Headings = [.. Enumerable.Range(0, width).Select(column => place.Axes.Contains(column) ? own.At(column) : Quantity(column) ?? (own.At(column).Length > 0 || column < place.Axes[0] && place.Axes[0] < width - 1 ? own.At(column) : NameOf(column)))];
    }

    public int Top { get; }

    public int FirstRow { get; }

    /// <summary>For each column, the cell of the header that says most about what it holds.</summary>
    public string[] Headings { get; }

    public string[] Units { get; } = [];

    public Doubt? RowNames { get; }

    public List<(string Label, string[] Cells)> Descriptions { get; } = [];

    /// <summary>The rows of names above the one that gives the ids.</summary>
    public IEnumerable<(string Label, string[] Cells)> Groups(Column[] spectra) => nameRows
        .Where(row => spectra.All(column => row[column.Index] is { Length: > 0 } cell && cell != NameOf(column.Index) && cell != Quantity(column.Index))).Take(1).Select(row => ("sample", row));

    public Polarity? PolarityOf(int column) => polarities?[column];

    /// <summary>What the header calls a column's spectrum, apart from its quantity; empty if nothing.</summary>
    public string NameOf(int column) => ids?[column] is { Length: > 0 } id ? id
        : Parts(column).LastOrDefault(part => part != Quantity(column) && (place.Axes.Length == 1 || grid.HeadingOf(part).Meaning != Meaning.Axis))
            ?? (own.Length == 1 && Descriptions is [var (_, cells), ..] ? cells[column] : "");

    private IEnumerable<string> Parts(int column) => nameRows.Select(row => row[column]).Where(part => part.Length > 0);

    private string? Quantity(int column) => Parts(column).LastOrDefault(part => grid.HeadingOf(part).Meaning is Meaning.Intensity or Meaning.Uncertainty or Meaning.PeakDetail or Meaning.Summary
        || (place.Axes.Length > 1 && ColumnNames.Beside(grid.HeadingOf(part).Key, ColumnNames.Intensity) is not null && part == own.At(column)));

    /// <summary>The columns that a row's label says something about.</summary>
    private IEnumerable<int> Beside(int width) =>
        Enumerable.Range(0, width).Where(column => place.Axes.Length > 1 ? column >= place.Axes[0] : column > place.Axes[0] || (place.Axes[0] == width - 1 && column < place.Axes[0]));

    private string LabelOf(string[] cells) => place.Axes is not [var axis] ? ""
        : cells.At(axis).Length > 0 || grid.HeadingOf(own.At(0)).Meaning is not (Meaning.Index or Meaning.PeakDetail) ? cells.At(axis)
        : cells[0];

    private bool Continues(string[] cells)
    {
        string label = LabelOf(cells), position = cells.At(place.Axes[0]);
        var headings = Array.ConvertAll(own, grid.HeadingOf);
        if (CellWords.IsUnitsRow(cells))
        {
            return true;
        }

        if (grid.IsNumber(position) || place.Style?.Accepts(grid.ChannelOf(position)) == true || cells.Any(cell => grid.HeadingOf(cell).Meaning == Meaning.Axis)
            || CellWords.IsMissing(label) || CellWords.IsSummary(label) || label is [>= '0' and <= '9', ..] || headings.Index().Any(heading => heading.Item.Meaning == Meaning.Id && heading.Index < place.Axes[0] && cells.At(heading.Index).Length > 0))
        {
            return false;
        }

        // Below the one intensity of a long table, a row with a number is a bad peak.
        return cells.Any(grid.IsNumber) ? (label.Length > 0 && headings.Count(heading => heading.Meaning == Meaning.Intensity) != 1) || grid.HeadingOf(label).DescribesSpectrum
            : cells.Length > 1 || grid.HeadingOf(label).Key is "fx" or "comments" or "units";
    }

    private bool Precedes(string[] cells, int room)
    {
        int[] beside = [.. Beside(room).Where(column => place.Axes.Length > 1 || own.At(column).Length == 0 || grid.HeadingOf(own[column]).Meaning is not (Meaning.Polarity or Meaning.Mode or Meaning.PeakDetail or Meaning.Axis))];
        string label = LabelOf(cells);
        return cells.Length <= room && (!grid.IsBetweenBlanks || cells.Length == room || place.Axes.Length > 1)
            && (HeaderRows.Polarities(cells, label, room, beside) is not null && beside.Length > 1
                || (beside.Count(column => cells.At(column).Length > 0) > 1 && label is not [.., ':' or '=']
                    && (place.Axes.Length == 1 ? cells.At(beside[0]).Length > 0 || label.Length == 0 : place.Axes.All(axis => cells.Skip(axis).Take(2).Any(cell => cell.Length > 0)))));
    }
}
