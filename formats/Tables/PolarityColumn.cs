using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>The column that states each row's polarity. Under a heading such as "mode" or "charge", the values have to show that it does.</summary>
internal sealed class PolarityColumn
{
    private readonly TableReader table;
    private readonly bool isCharge;
    private Polarity? last;

    public PolarityColumn(TableReader table, TableLayout layout, ReadOptions options)
    {
        this.table = table;
        Index = ColumnNames.Find(layout.Keys, ColumnNames.Polarity);
        for (int column = 0; Index < 0 && column < layout.Keys.Length; column++)
        {
            if (!ColumnNames.MayHoldPolarity(layout.Keys[column]))
            {
                continue;
            }

            bool charge = layout.Keys[column] is "charge" or "z";
            string[] cells = [.. layout.Sample(table, column).Where(cell => cell.Length > 0 && !(charge && cell == "0"))];
            Polarity[] stated = [.. cells.Select(cell => Parse(cell, charge)).OfType<Polarity>()];

            // Charges are often written without their sign, so plain numbers give way to anything else that says "negative".
            bool unsigned = cells.All(cell => cell[0] != '+' && Numbers.Parse(cell) >= 0);
            bool otherwiseNegative = (layout.Polarity ?? options.Polarity) == Polarity.Negative
                || layout.Sample(table, layout.AxisColumn).Any(cell => table.Number(cell) < 0);
            if (stated.Length == 0 || (unsigned && (!charge || otherwiseNegative)))
            {
                continue;
            }

            // Among numbers, a dash stands for a missing value.
            if (2 * stated.Length > cells.Length && !(cells.Contains("-") && cells.Any(table.IsNumber)))
            {
                (Index, isCharge, last) = (column, charge, stated[0]);
            }
            else
            {
                options.Warn($"{table.Path}: only some values of {Excerpt.Of(layout.Headings[column])} are polarities, so none is used; to use them, head the column polarity");
            }
        }
    }

    /// <summary>The column, or -1.</summary>
    public int Index { get; }

    /// <summary>Reads the current row, and says what is wrong with its polarity, if anything.</summary>
    public string? Read(out Polarity? value)
    {
        var cell = table[Index];
        value = cell.IsEmpty ? null : Parse(cell, isCharge);
        if (isCharge)
        {
            // Peak pickers leave a charge that they cannot tell at 0 or empty.
            value = last = value ?? last;
            return null;
        }

        return value is null && !cell.IsEmpty ? $"the polarity is {Excerpt.Of(cell)}; expected positive or negative" : null;
    }

    private static Polarity? Parse(ReadOnlySpan<char> cell, bool isCharge)
    {
        cell = cell is ['\'', .. var bare] ? bare : cell;
        return isCharge && Numbers.TryParse(cell, out double charge) ? charge > 0 ? Polarity.Positive : charge < 0 ? Polarity.Negative : null
            : PolarityWords.Parse(cell) ?? (cell is "+/-" ? null : PolarityName.Of(cell.ToString())?.Polarity);
    }
}
