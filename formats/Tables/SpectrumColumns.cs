using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Reads a table with the axis in its first column and a spectrum in each further one. It has to be held whole.</summary>
internal static class SpectrumColumns
{
    public static IEnumerable<PeakList> Read(TableReader table, TableLayout layout, ReadOptions options)
    {
        bool isMass = layout.Unit == AxisUnit.MassToCharge;
        var (axis, columns) = Load(table, layout.Headings, negativesAllowed: !isMass);
        var points = new PeakBuffer();
        foreach (var column in columns)
        {
            if (column.Problem is not null)
            {
                options.Skip(column.Problem);
                continue;
            }

            points.Clear();
            for (int i = 0; i < axis.Count; i++)
            {
                _ = double.IsNaN(column.Values[i]) || points.TryAdd(axis[i], column.Values[i]);
            }

            var record = new PeakRecord(column.Name, table.Path, null) { Unit = layout.Unit, IsProfile = !isMass };
            foreach (var peaks in record.SplitBySign(points.Positions, points.Intensities))
            {
                yield return peaks;
            }
        }
    }

    /// <summary>Reads the remaining rows. An empty cell becomes NaN, and a column with neither heading nor values is left out.</summary>
    /// <exception cref="InputException">A fault spoils every column.</exception>
    public static (List<double> Axis, List<Column> Columns) Load(TableReader table, string[] headings, bool negativesAllowed)
    {
        List<double> axis = [];
        List<Column> columns = [.. headings.Skip(1).Select((heading, i) => new Column(heading.Length > 0 ? SpreadsheetText.Restore(heading) : Numbers.Format(i + 1)))];
        while (table.Next())
        {
            if (TableLayout.IsTotal(table[0]))
            {
                continue;
            }

            if (table.Count < headings.Length || table.Filled > headings.Length)
            {
                throw table.Error($"the row has {table.Count} cells; expected {headings.Length}");
            }

            if (axis.Count == Limits.Points || (long)axis.Count * headings.Length > Limits.ArrayValues)
            {
                throw table.Error($"the table has more than {Limits.Points} rows or {Limits.ArrayValues} values, which is the limit");
            }

            axis.Add(table.Number(table[0]) ?? throw table.Error($"{Excerpt.Of(headings[0])} is {Excerpt.Of(table[0])}; expected a number"));
            for (int i = 0; i < columns.Count; i++)
            {
                columns[i].Add(table, i + 1, negativesAllowed);
            }
        }

        return (axis, [.. columns.Where((column, i) => headings[i + 1].Length > 0 || column.Problem is not null || !column.Values.TrueForAll(double.IsNaN))]);
    }

    internal sealed class Column(string name)
    {
        public string Name => name;

        public List<double> Values { get; } = [];

        public InputException? Problem { get; private set; }

        public long? FirstEmptyLine { get; private set; }

        public void Add(TableReader table, int index, bool negativesAllowed)
        {
            double value = double.NaN;
            if (table[index].IsEmpty)
            {
                FirstEmptyLine ??= table.Line;
            }
            else if (!table.TryNumber(index, out value) || (value < 0 && !negativesAllowed))
            {
                Problem ??= table.Error($"column {Excerpt.Of(name)} has {Excerpt.Of(table[index])}; expected a number{(negativesAllowed ? "" : " of 0 or more")}");
            }

            Values.Add(value);
        }
    }
}
