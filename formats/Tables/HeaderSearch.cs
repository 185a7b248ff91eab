using Labeling.Engine;
using static Labeling.Formats.TableLayout;

namespace Labeling.Formats;

/// <summary>Finds the header of a peak table among its first rows, and tells the shape from it.</summary>
internal static class HeaderSearch
{
    private const int RowsCompared = 10;

    public static TableLayout? Find(TableReader table)
    {
        for (int row = 0; row < table.Preview.Count; row++)
        {
            string[] headings = Trimmed(table.Preview[row]);
            if (headings.Length > 1 && At(table, row, row > 0 ? WithPolarities(headings, table.Preview[row - 1]) : headings) is { } layout)
            {
                return layout;
            }

            if (headings.Length > 1 && headings.All(table.IsNumber))
            {
                break;
            }
        }

        return null;
    }

    private static TableLayout? At(TableReader table, int row, string[] headings)
    {
        string[] units = table.Preview.ElementAtOrDefault(row + 1) is { } next && IsUnitsRow(next) ? next : [];
        var plain = new TableLayout(TableShape.Long, row + (units.Length > 0 ? 2 : 1), headings) { Units = units };
        var layout = WithRowNames(plain, table);
        string[][] below = [.. table.Preview.Skip(row + 1).Where(cells => !IsUnitsRow(cells)).Take(RowsCompared)];
        if (PeakColumns.OfPolarities(layout) is [_, ..] sides && AsLong(layout with { Peaks = sides }, table, row, below) is { } bySide)
        {
            return bySide;
        }

        if (PeakColumns.RepeatedAxes(layout) is [_, ..] axes)
        {
            return AsColumns(layout, table, axes, row > 0 ? table.Preview[row - 1] : []);
        }

        int axis = layout.AxisColumn;

        // "mass" beside mz23 and mz39 is that of the particle.
        if (axis >= 0 && !(layout.Keys[axis] == "mass" && headings.Count(heading => WideHeader.SaysMz(heading) && ColumnNames.MassOf(heading, table) is not null) > 1))
        {
            int intensity = IntensityColumn(layout);
            var found = intensity < 0 ? null : AsLong(layout with { Peaks = [new(axis, intensity, ColumnNames.UnitOf(layout.Keys[axis])!.Value)] }, table, row, below);
            if ((found ?? AsColumns(layout, table, [axis], [])) is { } shaped)
            {
                return shaped;
            }

            // With m/z down a column, the headings are none. "m/z" above names only labels the corner.
            if (below.Any(cells => table.Number(cells.ElementAtOrDefault(axis)) is not null))
            {
                return null;
            }
        }

        return WideHeader.Heads(plain, table, row, below) ? WideHeader.Check(layout with { Shape = TableShape.Wide }, table) : null;
    }

    /// <summary>"Positive" and "Negative" in the row above, perhaps in merged cells, belong to the headings below and to their right.</summary>
    private static string[] WithPolarities(string[] headings, string[] above)
    {
        var stated = Array.ConvertAll(above, cell => PolarityName.Of(cell) is { Rest: "" } name ? name.Polarity : (Polarity?)null);
        if (!stated.Contains(Polarity.Positive) || !stated.Contains(Polarity.Negative))
        {
            return headings;
        }

        string[] joined = [.. headings];
        Polarity? current = null;
        for (int i = 0; i < joined.Length; i++)
        {
            current = i < above.Length && above[i].Length > 0 ? stated[i] : current;
            if (current is { } polarity && joined[i].Length > 0 && PolarityName.Of(joined[i]) is null && !ColumnNames.IsNoAxis(ColumnNames.KeyOf(joined[i])))
            {
                joined[i] = $"{PolarityWords.Of(polarity)} {joined[i]}";
            }
        }

        return joined;
    }

    /// <summary>R writes row names without a heading. With commas, a cell too many is more likely a decimal comma.</summary>
    private static TableLayout WithRowNames(TableLayout layout, TableReader table)
    {
        int rows = table.Preview.Count - layout.FirstRow;
        if (table.Separator is ',' or '\0' || 2 * table.Preview.Skip(layout.FirstRow).Count(cells => Trimmed(cells).Length == layout.Headings.Length + 1) <= rows)
        {
            return layout;
        }

        string[] names = layout.Sample(table, 0);
        return names.Distinct().Count() < rows ? layout : new TableLayout(layout.Shape, layout.FirstRow, ["", .. layout.Headings]).WithDoubt(
            names.All(table.IsNumber) && !CellSample.IsCounter(names) ? "the rows have a cell more than the header, so the first is taken for a row name; if it is not, give each column a heading" : null);
    }

    /// <summary>Beside a lone axis, "Intensity (A)" and "Intensity (B)" are two spectra, and I or Y further right is an element.</summary>
    private static int IntensityColumn(TableLayout layout)
    {
        var (keys, axis, column) = (layout.Keys, layout.AxisColumn, ColumnNames.Find(layout.Keys, ColumnNames.Intensity));
        bool isLone = keys.Take(axis).All(ColumnNames.IsIndex) && ColumnNames.Find(keys, ColumnNames.Id) < 0;
        return column >= 0 && (!isLone || (keys.Count(key => key == keys[column]) == 1 && (column == axis + 1 || keys[column].Length > 1))) ? column : -1;
    }

    private static bool IsAxisHeading(string cell) => ColumnNames.UnitOf(ColumnNames.KeyOf(cell)) is not null;

    /// <summary>A title or a sentence may mention mass and intensity too, so the rows below have to bear the header out.</summary>
    private static TableLayout? AsLong(TableLayout layout, TableReader table, int row, string[][] below)
    {
        bool aboveHeader = below is [var next, ..] && !next.Any(table.IsNumber) && next.Any(IsAxisHeading);
        bool aboveData = 2 * below.Count(cells => layout.Peaks.Any(peaks => cells.Length > peaks.Intensity && cells.Skip(peaks.Position).Take(2).Any(table.IsNumber))) >= below.Length;
        bool isNoSentence = layout.Headings.Length <= 3 || (row == 0 && table.Separator != CellSplitter.WhiteSpace);
        return !aboveHeader && (aboveData || isNoSentence) ? layout : null;
    }

    /// <summary>Only row numbers and what describes a peak may stand before the axis: an id there makes it a long table.</summary>
    private static TableLayout? AsColumns(TableLayout layout, TableReader table, int[] axes, string[] above)
    {
        bool DescribesRow(int column) => ColumnNames.IsNoSpectrum(layout.Keys[column]) || (ColumnNames.IsIndex(layout.Keys[column]) && !CellSample.Repeats(layout.Sample(table, column)));

        // Origin writes the spectra's names as a row of comments, below their long names and units.
        if (axes is [var axis] && table.Preview.ElementAtOrDefault(layout.FirstRow) is { } comments && Trimmed(comments).Length == layout.Headings.Length
            && comments[axis].Length == 0 && !comments.Any(table.IsNumber))
        {
            layout = new TableLayout(layout.Shape, layout.FirstRow + 1, [.. layout.Headings.Select((heading, i) => i > axis && comments[i].Length > 0 ? comments[i] : heading)]);
        }

        string[] positions = [.. layout.Sample(table, axes[0]).Take(RowsCompared)];
        bool IsData(string[] first) => table.IsNumber(positions[0]) || (first.Any(table.IsNumber) && !first.Any(IsAxisHeading) && 2 * positions.Count(table.IsNumber) >= positions.Length);
        if (table.Preview.ElementAtOrDefault(layout.FirstRow) is not { } first || !IsData(first)
            || Trimmed(first).Length > layout.Headings.Length || !Enumerable.Range(0, axes[0]).All(DescribesRow)
            || PeakColumns.OfSpectra(layout, axes, above) is not [_, ..] spectra)
        {
            return null;
        }

        string[] leftOut = [.. Enumerable.Range(axes[0], layout.Keys.Length - axes[0]).Except([.. axes, .. spectra.Select(spectrum => spectrum.Intensity)])
            .Where(column => layout.Keys[column].Length > 0 && !ColumnNames.MayHoldPolarity(layout.Keys[column])).Select(column => layout.Headings[column])];
        return (layout with { Shape = TableShape.Columns, Peaks = spectra }).WithDoubt(leftOut.Length > 0 ? $"left out columns that are no spectra: {ColumnNames.Listed(leftOut)}" : null);
    }
}
