using System.Globalization;

namespace Labeling.Formats;

/// <summary>The date and time of each row: as text in one column or two, or as the number that a program keeps for it.</summary>
internal sealed class TimeColumn
{
    /// <summary>A number counts as a date if it gives one within these years. The scales then do not overlap.</summary>
    private const int FirstYear = 1990, LastYear = 2050;

    private static readonly Scale[] Scales =
    [
        new("an Excel date", new DateTime(1899, 12, 30), 86_400),
        new("a MATLAB date", DateTime.UnixEpoch, 86_400, Zero: 719_529),
        new("Unix seconds", DateTime.UnixEpoch, 1),
        new("Igor seconds", new DateTime(1904, 1, 1), 1),
        new("Unix milliseconds", DateTime.UnixEpoch, 1e-3),
        new("Unix microseconds", DateTime.UnixEpoch, 1e-6),
        new("Unix nanoseconds", DateTime.UnixEpoch, 1e-9),
    ];

    private readonly TableReader table;
    private readonly ReadOptions options;
    private readonly Scale? scale;
    private bool? dayFirst;
    private bool orderIsGuess, warnedOfOrder;

    /// <param name="table">The table.</param>
    /// <param name="layout">Its layout.</param>
    /// <param name="options">Hears of guesses.</param>
    /// <param name="hasRetention">Whether another column holds the time since the start.</param>
    public TimeColumn(TableReader table, TableLayout layout, ReadOptions options, bool hasRetention)
    {
        (this.table, this.options) = (table, options);
        Index = ColumnNames.Find(layout.Keys, ColumnNames.Time);
        bool isPlainTime = Index >= 0 && layout.Keys[Index] is "time" or "acquisitiontime";
        DateIndex = isPlainTime ? Array.IndexOf(layout.Keys, "date") : -1;
        string? first = layout.Sample(table, Index).FirstOrDefault(cell => cell.Length > 0);
        if (table.Number(first) is not { } number || Compact(first) is not null)
        {
            return;
        }

        // Seconds since the start can be as large as a count of days.
        string heading = layout.Headings[Index];
        bool hasUnit = Words.Key(heading + layout.Units.ElementAtOrDefault(Index)) is var key && key != layout.Keys[Index] && !key.EndsWith("utc", StringComparison.Ordinal);
        scale = Array.Find(Scales, candidate => candidate.ToTime(number) is not null && !(hasUnit && candidate.Seconds > 1));
        if (scale is { Seconds: > 1 } && isPlainTime)
        {
            options.Warn($"{table.Path}: the time {Excerpt.Of(first)} is read as {scale.Name}; if it is in seconds, head the column 'time (s)'");
        }
        else if (scale is null && !hasRetention)
        {
            if (!isPlainTime && !hasUnit)
            {
                options.Warn($"{table.Path}: {Excerpt.Of(heading)} is {Excerpt.Of(first)}, which is no date, and is read as seconds since the start");
            }

            (ElapsedIndex, Index) = (Index, DateIndex);
        }

        DateIndex = scale is null && hasRetention ? DateIndex : -1;
    }

    /// <summary>The column, or -1.</summary>
    public int Index { get; }

    /// <summary>The column of dates that goes with times of day, or -1.</summary>
    public int DateIndex { get; }

    /// <summary>The column that is headed as a time but holds the time since the start, or -1.</summary>
    public int ElapsedIndex { get; } = -1;

    /// <summary>The time of the current row; null if it cannot be read.</summary>
    public DateTime? Read()
    {
        if (scale is not null && table.Number(table[Index]) is { } number)
        {
            return scale.ToTime(number);
        }

        string text = DateIndex < 0 ? table[Index].ToString() : Join(table[DateIndex], table[Index]);
        if (DayAndMonth(text) is var (first, second))
        {
            string rest = text.Split(['/', '.', '-'], 3)[2];
            text = DayComesFirst(text, first, second) ? $"{second}/{first}/{rest}" : $"{first}/{second}/{rest}";
        }

        // The clock time is kept as written, whatever zone follows it. A time of day without a date comes back in the year 1.
        return DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AdjustToUniversal, out var dated) && dated.Year > 1
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var value) ? value.DateTime : Compact(text);
    }

    private static DateTime? Compact(string? text) =>
        DateTime.TryParseExact(text, ["yyyyMMdd", "yyyyMMddHHmmss", "yyyyMMdd H:m:s"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var time) && time.Year is >= FirstYear and <= LastYear ? time : null;

    /// <summary>A workbook gives a date a time of midnight, and a time of day a date in 1899.</summary>
    private static string Join(ReadOnlySpan<char> date, ReadOnlySpan<char> time) =>
        $"{(date.EndsWith(" 00:00:00") ? date[..^9] : date)} {(time.StartsWith("1899-12-") && time.Length > 11 ? time[11..] : time)}".Trim();

    /// <summary>The first two numbers of a date that begins with day and month in some order.</summary>
    private static (int First, int Second)? DayAndMonth(ReadOnlySpan<char> text)
    {
        Span<Range> parts = stackalloc Range[3];
        return text.SplitAny(parts, "/.-") == 3 && text[parts[0]] is { Length: <= 2 } first && text[parts[1]] is { Length: <= 2 } second && Numbers.IsWhole(first) && Numbers.IsWhole(second)
            ? (int.Parse(first, CultureInfo.InvariantCulture), int.Parse(second, CultureInfo.InvariantCulture))
            : null;
    }

    /// <summary>Whether the day comes first, if a day above 12 shows it.</summary>
    private static bool? OrderShownBy((int First, int Second)? date) => date is var (first, second) && first > 12 != second > 12 ? first > 12 : null;

    private bool DayComesFirst(string text, int first, int second)
    {
        if (OrderShownBy((first, second)) is { } shown)
        {
            if (dayFirst == !shown && !warnedOfOrder)
            {
                warnedOfOrder = true;
                options.Warn(table.Error($"{Excerpt.Of(text)} has the {(shown ? "day" : "month")} first, but dates above it were read the other way; write dates as 2004-08-31").Message);
            }

            (dayFirst, orderIsGuess) = (orderIsGuess ? shown : dayFirst ?? shown, false);
            return shown;
        }

        if (dayFirst is null && first != second)
        {
            dayFirst = text.Split(' ')[0].Count(c => c == '.') == 2 ? true : LookAhead();
            orderIsGuess = dayFirst is null;
            dayFirst ??= false;
            if (orderIsGuess)
            {
                options.Warn(table.Error($"{Excerpt.Of(text)} is read as month/day/year; if that is wrong, write dates as 2004-08-31").Message);
            }
        }

        return dayFirst ?? false;
    }

    private bool? LookAhead()
    {
        int column = DateIndex >= 0 ? DateIndex : Index;
        return table.Preview.Select(row => OrderShownBy(DayAndMonth(row.ElementAtOrDefault(column))))
            .Concat(table.ReadAgain().Select(again => OrderShownBy(DayAndMonth(again[column]))))
            .FirstOrDefault(order => order is not null);
    }

    /// <param name="Name">For messages.</param>
    /// <param name="Epoch">The time at <paramref name="Zero"/>.</param>
    /// <param name="Seconds">The length of a unit.</param>
    /// <param name="Zero">The number at the epoch.</param>
    private sealed record Scale(string Name, DateTime Epoch, double Seconds, double Zero = 0)
    {
        public DateTime? ToTime(double number)
        {
            double milliseconds = Math.Round((number - Zero) * Seconds * 1000);
            return milliseconds is >= 0 and < 1e13 && new DateTime(Epoch.Ticks + (long)milliseconds * TimeSpan.TicksPerMillisecond) is { Year: >= FirstYear and <= LastYear } time ? time : null;
        }
    }
}
