using System.Globalization;
using System.Text.RegularExpressions;
using Labeling.Common;

namespace Labeling.Formats;

/// <summary>Reads the times of a counter's scans. Scans follow each other closely, which tells whether day or month comes first even where no day is above 12.</summary>
internal static partial class CounterTimes
{
    public static bool IsDate(string text) => Fields.LoneNumber(text) is null && (Parse(text, dayFirst: false) ?? Parse(text, dayFirst: true)) is not null;

    /// <exception cref="InputException">One is no date and time.</exception>
    public static DateTime[] Parse(string path, IReadOnlyList<(string Stamp, long Line)> stamps, ReadOptions options)
    {
        bool dotted = DayAndMonth().Match(stamps[0].Stamp).Groups["mark"].Value == ".";
        var readings = new[] { dotted, !dotted }.Select(dayFirst => stamps.Select(scan => Parse(scan.Stamp, dayFirst)).ToArray()).ToList();
        var whole = readings.Where(times => !times.Contains(null)).OrderBy(times => (times.Max() - times.Min())!.Value).ToList();
        if (whole.Count == 0)
        {
            var (stamp, line) = stamps[readings.Max(times => Array.IndexOf(times, null))];
            throw new InputException(path, line, $"the time is {Excerpt.Of(stamp)}; expected a date and time such as 2024-03-01 14:30");
        }

        if (!dotted && whole is [var first, var second] && first[0] != second[0] && first.Max() - first.Min() == second.Max() - second.Min())
        {
            options.Warn($"{path}: {Excerpt.Of(stamps[0].Stamp)} is read as month/day/year; if that is wrong, write dates as 2024-03-31");
        }

        return Array.ConvertAll(whole[0], time => time!.Value);
    }

    /// <summary>The clock time is kept as written, whatever zone follows it.</summary>
    private static DateTime? Parse(string text, bool dayFirst)
    {
        if (Fields.LoneNumber(text) is { } number)
        {
            return TimeCells.Compact(text) ?? DateScale.All.Select(scale => scale.ToTime(number)).FirstOrDefault(time => time is not null);
        }

        if (text.Split(' ') is [var day, var clock] && Fields.LoneNumber(day) is not null && TimeSpan.TryParse(clock, CultureInfo.InvariantCulture, out var sinceMidnight))
        {
            return Parse(day, dayFirst)?.Date + sinceMidnight;
        }

        text = DayAndMonth().Replace(text, dayFirst ? "${second}/${first}/" : "${first}/${second}/");
        return DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.NoCurrentDateDefault, out var dated) && dated.Year > 1
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) ? time.DateTime : null;
    }

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<mark>[/.-])(?<second>[0-9]{1,2})[/.-]")]
    private static partial Regex DayAndMonth();
}
