using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Reads a table with a row for each record and a column for each m/z. An empty cell is no peak.</summary>
internal sealed class WideTableReader
{
    private readonly TableReader table;
    private readonly TableLayout layout;
    private readonly ReadOptions options;
    private readonly RecordColumns description;
    private readonly (int Column, double Mass)[] masses;
    private readonly int idColumn;
    private readonly PeakBuffer cations = new(), anions = new();
    private readonly bool anyPositive, anyNegative;

    public WideTableReader(TableReader table, TableLayout layout, ReadOptions options)
    {
        (this.table, this.layout, this.options) = (table, layout, options);
        masses = WideHeader.Masses(layout.Headings, table);
        anyPositive = masses.Any(heading => heading.Mass > 0);
        anyNegative = masses.Any(heading => heading.Mass < 0);
        idColumn = ColumnNames.Find(layout.Keys, ColumnNames.Id) is >= 0 and var named ? named : masses[0].Column > 0 ? 0 : -1;
        description = new RecordColumns(table, layout, options, [idColumn, .. masses.Select(heading => heading.Column)]);
    }

    public IEnumerable<PeakList> ReadAll()
    {
        for (long row = 1; table.Next(); row++)
        {
            string id = table[idColumn].IsEmpty ? Numbers.Format(row) : table.Text(idColumn);
            if (TableLayout.IsTotal(table[0]))
            {
                options.Warn(table.Error("a row of totals is left out").Message);
            }
            else if ((description.Polarity.Read(out var polarity) ?? layout.CheckLength(table, masses[^1].Column + 1) ?? ReadPeaks()) is { } problem)
            {
                options.Skip(table.Error($"record {Excerpt.Of(id)}: {problem}"));
            }
            else
            {
                var record = description.Describe(id);
                if (anyPositive || !anyNegative)
                {
                    yield return (record with { Polarity = anyNegative ? Polarity.Positive : polarity ?? layout.Polarity }).With(cations.Positions, cations.Intensities);
                }

                if (anyNegative)
                {
                    yield return (record with { Polarity = Polarity.Negative }).With(anions.Positions, anions.Intensities);
                }
            }
        }
    }

    private string? ReadPeaks()
    {
        cations.Clear();
        anions.Clear();
        foreach (var (column, mass) in masses)
        {
            if (table[column].IsEmpty)
            {
                continue;
            }

            if (!table.TryNumber(column, out double intensity) || intensity < 0)
            {
                return $"the intensity at m/z {Numbers.Format(mass)} is {Excerpt.Of(table[column])}; expected a number of 0 or more";
            }

            if (!(mass < 0 || !anyPositive && anyNegative ? anions : cations).TryAdd(Math.Abs(mass), intensity))
            {
                return PeakBuffer.TooMany;
            }
        }

        return null;
    }
}
