using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>A table of numbers whose first column is an axis and whose other columns are spectra or profiles over it.</summary>
public sealed class ColumnTable
{
    private ColumnTable(string axisName, List<double> positions, List<SpectrumColumns.Column> columns)
    {
        AxisName = axisName;
        Positions = positions.AsReadOnly();
        Names = [.. columns.Select(column => column.Place.Name)];
        Columns = [.. columns.Select(column => column.Values.AsReadOnly())];
    }

    /// <summary>The heading of the first column; empty if the table has no header.</summary>
    public string AxisName { get; }

    /// <summary>What the axis measures, if its heading says so.</summary>
    public AxisUnit? Unit => ColumnNames.UnitOf(ColumnNames.KeyOf(AxisName));

    /// <summary>The first column, in the file's order.</summary>
    public IReadOnlyList<double> Positions { get; }

    /// <summary>The headings of the other columns; their numbers from 1 where there are none.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The other columns, each as long as <see cref="Positions"/>. Values may be negative.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Columns { get; }

    /// <summary>Reads a delimited text, whatever its separator, decimal mark and encoding. Titles above the header are passed over.</summary>
    /// <exception cref="InputException">There is no such table, or a cell is not a number.</exception>
    public static ColumnTable Read(string path, ReadOptions? options = null)
    {
        const string Expected = "expected a table of numbers with the axis in its first column";
        using var file = InputFile.Open(path, options?.Cancellation ?? default);
        var table = file.IsText ? file.OpenTable(options?.OnWarning) : throw file.Error(null, $"there is no text; {Expected}");
        var layout = TableLayout.FromHeader(table) is { Shape: not TableShape.Wide, AxisColumn: 0 } known
            ? known
            : TableLayout.OfNumbers(table) ?? throw file.Error(null, $"no row begins with a number; {Expected}");
        table.StartAt(layout.FirstRow);
        var (axes, columns) = SpectrumColumns.Load(
            table, layout with { Peaks = [.. Enumerable.Range(1, layout.Headings.Length - 1).Select(column => PeakColumns.Of(0, column, layout.Headings))] }, null, negativesAllowed: true);
        foreach (var column in columns)
        {
            if (column.Problem is not null || column.FirstEmptyLine is not null)
            {
                throw column.Problem ?? new InputException(path, column.FirstEmptyLine, $"column {Excerpt.Of(column.Place.Name)} has an empty cell; expected a number");
            }
        }

        return new ColumnTable(layout.Headings[0], axes[0], columns);
    }
}
