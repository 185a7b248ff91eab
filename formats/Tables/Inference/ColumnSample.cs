namespace Labeling.Formats;

/// <summary>What the first cells of a column show of its nature.</summary>
internal sealed class ColumnSample(string[] cells, TableReader table)
{
    public string[] Cells => cells;

    /// <summary>The cells that are neither empty nor a missing value.</summary>
    public string[] Filled => field ??= Array.FindAll(cells, cell => !CellWords.IsMissingText(cell));

    public double[] Numbers => field ??= Parse();

    public bool HasNumbers => Numbers.Length > 0;

    public bool IsText => !HasNumbers && Filled.Any(cell => !CellWords.IsMissing(cell));

    public bool IsWhole => Numbers.Length == Filled.Length && Numbers.All(number => number >= 0 && double.IsInteger(number));

    /// <summary>Whether they count up in steps of 1 from 0 or 1, as row numbers do.</summary>
    public bool IsCounter => Numbers.Length == cells.Length && Counts(Numbers);

    /// <summary>Whether some value is that of the row above, as an id in a long table is.</summary>
    public bool Repeats => cells.Zip(cells.Skip(1)).Any(pair => pair.First == pair.Second && pair.First.Length > 0);

    public bool IsDistinct => Filled.Length == cells.Length && cells.Distinct().Count() == cells.Length;

    /// <summary>Whether a value lasts for two rows or more on average. An empty cell continues the value above it.</summary>
    public bool Lasts => Filled.Length > 0 && 2 * (1 + Filled.Zip(Filled.Skip(1)).Count(pair => pair.First != pair.Second)) <= cells.Length;

    /// <summary>Whether they are numbers in order, of each sign by itself, and no row numbers.</summary>
    public bool IsAxis => cells.Length > 1 && Numbers.Length == cells.Length && !IsCounter && InOrder(Numbers);

    /// <summary>Whether they rise or fall nearly throughout. An axis with a few faults is still one.</summary>
    public bool IsNearlyAxis => IsNearlyInOrder(Numbers);

    public static bool IsNearlyInOrder(double[] values) =>
        values.Length >= 4 && Math.Abs(values.Zip(values.Skip(1), (above, below) => below.CompareTo(above)).Sum()) > 0.8 * (values.Length - 1);

    public static bool Counts(IReadOnlyList<double> values) => values is [0 or 1, ..] && values.Index().All(value => value.Item == values[0] + value.Index);

    public static bool InOrder(IEnumerable<double> values) =>
        values.GroupBy(value => value < 0).All(side => side.Zip(side.Skip(1), (above, below) => below.CompareTo(above)).Distinct().ToArray() is [] or [not 0]);

    private double[] Parse()
    {
        List<double> numbers = new(Filled.Length);
        foreach (string cell in Filled)
        {
            if (table.Number(cell.AsSpan().TrimEnd("% ")) is { } number)
            {
                numbers.Add(number);
            }
        }

        return [.. numbers];
    }

    /// <summary>The rows whose value is another than the last one above them.</summary>
    public IEnumerable<int> Changes()
    {
        string? last = null;
        for (int row = 0; row < cells.Length; row++)
        {
            if (cells[row].Length > 0 && last is not null && cells[row] != last)
            {
                yield return row;
            }

            last = cells[row].Length > 0 ? cells[row] : last;
        }
    }
}
