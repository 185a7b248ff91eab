using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Reads a table with a spectrum in each column, over one axis or an axis each. It has to be held whole.</summary>
internal static class SpectrumColumns
{
    public static IEnumerable<PeakList> Read(TableReader table, TableLayout layout, string defaultId, ReadOptions options)
    {
        bool isMass = layout.Unit == AxisUnit.MassToCharge;
        var polarities = isMass && new PolarityColumn(table, layout, options) is { Index: >= 0 } found ? found : null;
        var (axes, columns) = Load(table, layout, polarities, negativesAllowed: !isMass);
        var points = new PeakBuffer();
        foreach (var column in columns)
        {
            if (column.Problem is not null)
            {
                options.Skip(column.Problem);
                continue;
            }

            points.Clear();
            var (place, axis) = (column.Place, axes[column.Place.Position]);
            for (int i = 0; i < axis.Count; i++)
            {
                _ = double.IsNaN(column.Values[i]) || points.TryAdd(axis[i], column.Values[i]);
            }

            var record = new PeakRecord(place.Name.Length > 0 ? place.Name : defaultId, table.Path, null)
            {
                Unit = place.Unit,
                IsProfile = place.Unit != AxisUnit.MassToCharge,
                Polarity = polarities is null ? place.Polarity ?? layout.Polarity : Polarity.Positive,
            };
            foreach (var peaks in record.SplitBySign(points.Positions, points.Intensities))
            {
                yield return peaks;
            }
        }
    }

    /// <summary>Reads the remaining rows. An empty cell becomes NaN, and a column with neither heading nor values is left out.</summary>
    /// <param name="table">The table, at its first row of data.</param>
    /// <param name="layout">The columns to read.</param>
    /// <param name="polarities">If given, the positions of anions get a minus sign.</param>
    /// <param name="negativesAllowed">Whether values may be below 0.</param>
    /// <returns>The positions by the column that they stand in, and the values.</returns>
    /// <exception cref="InputException">A fault spoils every column.</exception>
    public static (Dictionary<int, List<double>> Axes, List<Column> Columns) Load(TableReader table, TableLayout layout, PolarityColumn? polarities, bool negativesAllowed)
    {
        string[] headings = layout.Headings;
        List<Column> columns = [.. layout.Peaks.Select(place => new Column(place))];
        var groups = columns.GroupBy(column => column.Place.Position).Select(group => (Index: group.Key, Axis: new List<double>(), Columns: group.ToArray())).ToArray();

        // Spectra with an axis each differ in length. Between blanks, the cells of the longer ones would shift.
        bool ragged = groups.Length > 1 && table.Separator != CellSplitter.WhiteSpace;
        var polarity = Polarity.Positive;
        for (long rows = 0; table.Next(); rows++)
        {
            if (TableLayout.IsTotal(table[0]) || TableLayout.IsTotal(table[groups[0].Index]))
            {
                continue;
            }

            if ((table.Count < headings.Length && !ragged) || table.Filled > headings.Length)
            {
                throw table.Error($"the row has {table.Count} cells; expected {headings.Length}");
            }

            if (rows == Limits.Points || rows * headings.Length > Limits.ArrayValues)
            {
                throw table.Error($"the table has more than {Limits.Points} rows or {Limits.ArrayValues} values, which is the limit");
            }

            if (polarities is not null)
            {
                polarity = polarities.Read(out var stated) is { } problem ? throw table.Error(problem) : stated ?? polarity;
            }

            foreach (var (index, axis, spectra) in groups)
            {
                if (!table.TryNumber(index, out double position))
                {
                    if (groups.Length > 1 && IsPadding(table, index, spectra))
                    {
                        continue;
                    }

                    throw table.Error($"{Excerpt.Of(headings[index])} is {Excerpt.Of(table[index])}; expected a number");
                }

                axis.Add(polarity == Polarity.Negative ? -Math.Abs(position) : position);
                foreach (var column in spectra)
                {
                    column.Add(table, negativesAllowed);
                }
            }
        }

        return (
            groups.ToDictionary(group => group.Index, group => group.Axis),
            [.. columns.Where(column => headings[column.Place.Intensity].Length > 0 || column.Problem is not null || !column.Values.TrueForAll(double.IsNaN))]);
    }

    /// <summary>Whether a spectrum has ended, and the row holds what pandas, R, MATLAB or Origin fill its columns up with.</summary>
    private static bool IsPadding(TableReader table, int axis, Column[] spectra) =>
        spectra.Select(column => column.Place.Intensity).Append(axis).All(column => table[column] is "" or "NA" or "NaN" or "nan" or "--");

    internal sealed class Column(PeakColumns place)
    {
        public PeakColumns Place => place;

        public List<double> Values { get; } = [];

        public InputException? Problem { get; private set; }

        public long? FirstEmptyLine { get; private set; }

        public void Add(TableReader table, bool negativesAllowed)
        {
            int index = place.Intensity;
            double value = double.NaN;
            if (table[index].IsEmpty && index < table.Count)
            {
                FirstEmptyLine ??= table.Line;
            }
            else if (!table.TryNumber(index, out value) || (value < 0 && !negativesAllowed))
            {
                Problem ??= table.Error($"column {Excerpt.Of(place.Name)} has {Excerpt.Of(table[index])}; expected a number{(negativesAllowed ? "" : " of 0 or more")}");
            }

            Values.Add(value);
        }
    }
}
