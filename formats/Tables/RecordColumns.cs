using System.Globalization;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>The columns of a long or wide table that describe a whole spectrum: polarity, time, size and other text.</summary>
internal sealed class RecordColumns
{
    private readonly TableReader table;
    private readonly ReadOptions options;
    private readonly string[] headings;
    private readonly int polarity, time, date, retention, diameter;
    private readonly int[] others;
    private readonly bool dayFirst;
    private readonly HashSet<int> warned = [];
    private readonly PeakRecord template;
    private bool dateOrderInDoubt;

    public RecordColumns(TableReader table, TableLayout layout, ReadOptions options, IEnumerable<int> taken)
    {
        (this.table, this.options, headings) = (table, options, layout.Headings);
        polarity = ColumnNames.Find(layout.Keys, ColumnNames.Polarity);
        time = ColumnNames.Find(layout.Keys, ColumnNames.Time);
        date = time >= 0 && layout.Keys[time] == "time" ? Array.IndexOf(layout.Keys, "date") : -1;
        retention = ColumnNames.Find(layout.Keys, ColumnNames.Retention);
        diameter = ColumnNames.Find(layout.Keys, ColumnNames.Diameter);
        string[][] rows = [.. table.Preview.Skip(layout.FirstRow)];
        if (retention < 0 && time >= 0 && rows.Length > 0 && table.Number(rows[0].ElementAtOrDefault(time)) is not null)
        {
            (retention, time) = (time, -1);
        }

        // Numbers in further columns of a long table belong to single peaks.
        others = [.. Enumerable.Range(0, headings.Length).Except([.. taken, polarity, time, date, retention, diameter])
            .Where(column => headings[column].Length > 0 && (layout.Shape == TableShape.Wide || rows.Any(row => IsText(row.ElementAtOrDefault(column)))))
            .Take(Limits.Fields)];

        string[] dates = [.. rows.Select(row => row.ElementAtOrDefault(date >= 0 ? date : time) ?? "")];
        bool monthFirstFits = dates.All(text => DayOrMonth(text, 0) <= 12);
        dayFirst = !monthFirstFits || dates.Any(text => text.Split(' ')[0].Count(c => c == '.') == 2);
        dateOrderInDoubt = !dayFirst && dates.All(text => DayOrMonth(text, 1) <= 12);
        template = new PeakRecord("", table.Path, null)
        {
            Unit = layout.Unit,
            IsProfile = layout.Unit == AxisUnit.Wavenumber,
            IsTransmittance = layout.Shape == TableShape.Long && layout.Keys[ColumnNames.Find(layout.Keys, ColumnNames.Intensity)] == "transmittance",
        };
    }

    /// <summary>The column that tells spectra apart when there is no id, or -1.</summary>
    public int TimeColumn => retention >= 0 ? retention : time;

    public int PolarityColumn => polarity;

    /// <summary>Reads the polarity of the current row, and says what is wrong with it, if anything.</summary>
    public string? ReadPolarity(out Polarity? value)
    {
        value = table[polarity].IsEmpty ? null : PolarityWords.Parse(table[polarity] is ['\'', .. var bare] ? bare : table[polarity]);
        return value is null && !table[polarity].IsEmpty ? $"the polarity is {Excerpt.Of(table[polarity])}; expected positive or negative" : null;
    }

    public PeakRecord Describe(string id)
    {
        var when = Time();
        double? size = Number(diameter) / (HasUnit(diameter, "nm") ? 1000 : 1);
        return template with
        {
            Id = id,
            Line = table.Line,
            Particle = when is null && size is null ? null : new ParticleInfo(when, size),
            RetentionSeconds = Number(retention) * (HasUnit(retention, "min") ? 60 : 1),
            Metadata = others.Length == 0 ? template.Metadata : Metadata(),
        };
    }

    /// <summary>The first or second number of a date that begins with day and month in some order; otherwise 0.</summary>
    private static int DayOrMonth(string text, int index) =>
        text.Split(['/', '.', '-'], 3) is [{ Length: <= 2 } first, { Length: <= 2 } second, _] && Numbers.IsWhole(first) && Numbers.IsWhole(second)
            ? int.Parse(index == 0 ? first : second, CultureInfo.InvariantCulture)
            : 0;

    private bool IsText(string? cell) => !string.IsNullOrEmpty(cell) && table.Number(cell) is null;

    private bool HasUnit(int column, string unit) => column >= 0 && Words.Key(headings[column]).EndsWith(unit, StringComparison.Ordinal);

    private Dictionary<string, string> Metadata()
    {
        var fields = new Dictionary<string, string>();
        foreach (int column in others.Where(column => !table[column].IsEmpty))
        {
            fields.TryAdd(headings[column].ToLowerInvariant(), table.Text(column));
        }

        return fields;
    }

    private double? Number(int column)
    {
        double? value = table[column].IsEmpty ? null : table.Number(table[column]);
        if (value is null && !table[column].IsEmpty)
        {
            LeaveOut(column, "a number");
        }

        return value;
    }

    private DateTime? Time()
    {
        if (table[time].IsEmpty)
        {
            return null;
        }

        string text = $"{table[date]} {table[time]}".Trim();
        if (DayOrMonth(text, 0) > 0)
        {
            string[] parts = text.Split(['/', '.', '-'], 3);
            if (dateOrderInDoubt && parts[0] != parts[1])
            {
                dateOrderInDoubt = false;
                options.Warn(table.Error($"{Excerpt.Of(text)} is read as month/day/year; if that is wrong, write dates as 2004-08-31").Message);
            }

            text = dayFirst ? $"{parts[1]}/{parts[0]}/{parts[2]}" : string.Join('/', parts);
        }

        // The clock time is kept as written, whatever zone follows it. A time of day without a date comes back in the year 1.
        if (DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AdjustToUniversal, out var dated) && dated.Year > 1
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var value))
        {
            return value.DateTime;
        }

        LeaveOut(time, "a date such as 2004-08-31 15:39:13");
        return null;
    }

    private void LeaveOut(int column, string expected)
    {
        if (warned.Add(column))
        {
            options.Warn(table.Error($"{Excerpt.Of(headings[column])} is {Excerpt.Of(table[column])}; expected {expected}, so such values are left out").Message);
        }
    }
}
