using System.Globalization;

namespace Labeling.Formats;

/// <summary>
/// The fields of one line of an instrument's list. Instruments part them with commas or tabs; a spreadsheet that saved the
/// list again may have used semicolons and decimal commas.
/// </summary>
internal sealed class Fields
{
    private static readonly string[] MonthFirst = ["M/d/yyyy H:m:s", "M/d/yy H:m:s", "M/d/yyyy h:m:s tt", "M/d/yyyy H:m", "M/d/yyyy H:m:s.FFF"];
    private static readonly string[] Unambiguous = ["d-MMM-yyyy H:m:s", "yyyy-M-d H:m:s.FFF", "yyyy-M-dTH:m:s.FFF", "yyyy/M/d H:m:s", "d.M.yyyy H:m:s"];
    private static readonly string[] AmericanTimes = [.. MonthFirst, .. Unambiguous];
    private static readonly string[] EuropeanTimes = [.. MonthFirst.Select(format => "d/M" + format[3..]), .. Unambiguous];

    private readonly Row row = new();
    private char separator;

    /// <summary>The number of fields up to the last that is not empty.</summary>
    public int Count => row.Filled;

    /// <summary>A field, trimmed; empty if the line has no such field.</summary>
    public ReadOnlySpan<char> this[int index] => row[index];

    public static Fields Of(ReadOnlySpan<char> line) => new Fields().Split(line);

    /// <summary>A number that stands alone, where a comma can only be the decimal mark.</summary>
    public static double? LoneNumber(ReadOnlySpan<char> text) => Numbers.Parse(text.Contains(',') ? text.ToString().Replace(',', '.') : text);

    public static DateTime? LoneTime(ReadOnlySpan<char> text, bool dayFirst = false) => DateTime.TryParseExact(
        text, !text.Contains('/') ? Unambiguous : dayFirst ? EuropeanTimes : AmericanTimes, CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out var time) ? time : null;

    /// <summary>The last part of a path written on any system.</summary>
    public static string FileName(ReadOnlySpan<char> path) => path[(path.LastIndexOfAny('\\', '/') + 1)..].ToString();

    /// <summary>Takes the next line in place of the last.</summary>
    public Fields Split(ReadOnlySpan<char> line)
    {
        line = line.TrimEnd();
        separator = line.Contains('\t') ? '\t' : line.Count(';') > 0 && 2 * line.Count(';') >= line.Count(',') ? ';' : line.Contains(',') ? ',' : '|';
        CellSplitter.Split(line, separator, row);
        return this;
    }

    public double? Number(int index) => separator == ',' ? Numbers.Parse(row[index]) : LoneNumber(row[index]);

    /// <summary>A whole number of 0 or more.</summary>
    public int? Whole(int index) => Number(index) is >= 0 and <= int.MaxValue and var number && double.IsInteger(number) ? (int)number : null;

    public DateTime? Time(int index, bool dayFirst = false) => LoneTime(row[index], dayFirst);
}
