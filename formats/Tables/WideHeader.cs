using static Labeling.Formats.TableLayout;

namespace Labeling.Formats;

/// <summary>Tells whether a row's cells are the m/z of a wide table, as opposed to data or the numbers of columns.</summary>
internal static class WideHeader
{
    /// <summary>A range of m/z that ends below carbon is no spectrum.</summary>
    private const int FewestChannels = 12;

    public static bool SaysMz(string heading) => Words.Key(heading) is var key && (key.Contains("mz", StringComparison.Ordinal) || key.Contains("mass", StringComparison.Ordinal));

    /// <summary>The columns that are headed by a signed m/z.</summary>
    public static (int Column, double Mass)[] Masses(string[] headings, TableReader table)
    {
        (int Column, double Mass)[] masses = [.. headings.Select((heading, column) => (Column: column, Mass: ColumnNames.MassOf(heading, table) ?? double.NaN))
            .Where(heading => !double.IsNaN(heading.Mass))];

        // Beside p23, m35 stands for minus and not for mass.
        return masses.Any(mass => Letter(headings[mass.Column]) == 'p')
            ? Array.ConvertAll(masses, mass => Letter(headings[mass.Column]) == 'm' ? (mass.Column, -mass.Mass) : mass)
            : masses;
    }

    /// <summary>Plain numbers could as well be a row of data, so they need more to show that they are m/z than mz23 does.</summary>
    public static bool Heads(TableLayout layout, TableReader table, int row, string[][] below)
    {
        string[] headings = layout.Headings;
        double[] masses = [.. Masses(headings, table).Select(heading => heading.Mass)];
        if (masses.Length < 2 || 2 * below.Count(cells => 2 * cells.Count(cell => cell.Length == 0 || table.IsNumber(cell)) >= masses.Length) < below.Length)
        {
            return false;
        }

        bool spelledOut = masses.Length - headings.Count(table.IsNumber) >= 2;
        bool named = ColumnNames.Find(layout.Keys, [.. ColumnNames.Id, .. ColumnNames.Time, .. ColumnNames.Retention]) >= 0 && masses.Distinct().Count() == masses.Length;
        bool rising = masses.Zip(masses.Skip(1)).All(pair => pair.First < pair.Second);
        bool firstFullRow = table.Preview.Take(row).All(cells => Trimmed(cells).Length < headings.Length - 1 || Trimmed(cells).Length == 1);
        bool aligned = below.Length == 0 || below.Any(cells => cells.Length >= headings.Length && Trimmed(cells).Length <= headings.Length + 1);
        bool hasCorner = (ColumnNames.IsIndex(layout.Keys[0]) && !table.IsNumber(headings[0]) || ColumnNames.Mass.Contains(layout.Keys[0]))
            && (below.Length == 0 || below.Any(cells => cells[0].Length > 0));
        return spelledOut || (named && (aligned || row == 0)) || (aligned && firstFullRow && (hasCorner || (rising && masses.Length >= 4)));
    }

    /// <summary>The layout with what is in doubt about it; null if the headings are more likely no m/z.</summary>
    public static TableLayout? Check(TableLayout layout, TableReader table)
    {
        // A pivot table of pandas names its ids in a row of their own.
        if (table.Preview.ElementAtOrDefault(layout.FirstRow) is { } next && Trimmed(next) is [var only] && ColumnNames.Mass.Contains(layout.Keys[0]) && ColumnNames.Id.Contains(ColumnNames.KeyOf(only)))
        {
            layout = layout with { FirstRow = layout.FirstRow + 1 };
        }

        var masses = Masses(layout.Headings, table);
        string[] headings = [.. masses.Select(mass => layout.Headings[mass.Column])];
        string range = $"{Excerpt.Of(headings[0])} to {Excerpt.Of(headings[^1])}";
        if (layout.Headings.All(table.IsNumber))
        {
            return CellSample.IsAxis([headings[0], .. layout.Sample(table, 0)], table) && table.Preview.Count > layout.FirstRow + 1
                ? null
                : layout.WithDoubt($"the first row, {range}, is taken as m/z and each further row as a spectrum; to confirm it, write headings such as mz23");
        }

        // Beside int_1 and int_2, mz_1 and mz_2 hold the m/z of a row's first and second peak.
        if (masses[0].Mass is 0 or 1 && layout.Keys.Any(key => ColumnNames.Beside(key, ColumnNames.Intensity) == Numbers.Format(masses[0].Mass)))
        {
            return null;
        }

        // pandas, R and MATLAB number columns that have no names, and people number their particles.
        bool numbered = masses[0].Mass is 0 or 1 && !headings.Any(SaysMz)
            && (masses.Index().All(mass => mass.Item.Mass == masses[0].Mass + mass.Index) || headings.All(heading => Letter(heading) == 'p'));
        if (numbered)
        {
            bool hasId = ColumnNames.Find(layout.Keys, [.. ColumnNames.Id, .. ColumnNames.Time, .. ColumnNames.Retention]) >= 0;
            bool isPlain = hasId && masses[0].Mass == 1 && headings.All(table.IsNumber);
            bool besideAxis = !hasId && Enumerable.Range(0, masses[0].Column).Any(column => CellSample.IsAxis(layout.Sample(table, column), table));
            return isPlain ? layout
                : besideAxis || masses[^1].Mass < FewestChannels ? null
                : layout.WithDoubt($"the headings {range} are taken as m/z, though they may only number the columns; to confirm it, write headings such as mz23");
        }

        return layout.WithDoubt(Repeated(masses, headings) is { } again
            ? $"the heading {Excerpt.Of(again)} repeats an m/z, and both columns go into one spectrum; if one holds anions, write headings such as -35"
            : null);
    }

    /// <summary>The one letter before a heading's number, in lower case.</summary>
    private static char? Letter(string heading) => Words.Key(heading) is [var letter, >= '0' and <= '9', ..] && char.IsLetter(letter) ? letter : null;

    /// <summary>pandas and R write a second 23 as 23.1, which is then out of order.</summary>
    private static string? Repeated((int Column, double Mass)[] masses, string[] headings)
    {
        HashSet<double> seen = [];
        for (int i = 0; i < masses.Length; i++)
        {
            double mass = masses[i].Mass;
            if ((!seen.Add(mass) && mass != 0) || (i > 0 && mass < masses[i - 1].Mass && headings[i] is [.., '.', '1'] && seen.Contains(Math.Truncate(mass))))
            {
                return headings[i];
            }
        }

        return null;
    }
}
