using System.Text.RegularExpressions;

namespace Labeling.Formats;

/// <summary>Reads a retention time as records state it: a number or the start of a range, with or without a unit.</summary>
internal static partial class RetentionTime
{
    public const double Minute = 60;

    /// <summary>Null if it is no time of 0 or more.</summary>
    /// <param name="text">Such as 2.5, 150s, 2,5 min or 120-130.</param>
    /// <param name="plainSeconds">The seconds in the unit that is meant where none is named.</param>
    public static double? Seconds(string? text, double plainSeconds) => Parts().Match(text ?? "") is { Success: true } parts
        ? Numbers.Parse(parts.Groups[1].Value.Replace(',', '.')) * (SecondsIn(parts.Groups[2].Value) ?? plainSeconds)
        : null;

    public static double? SecondsIn(string? unit) => Words.Key(unit) switch
    {
        "ms" or "msec" or "millisecond" or "milliseconds" => 0.001,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" => Minute,
        "h" or "hr" or "hrs" or "hour" or "hours" => 60 * Minute,
        _ => null,
    };

    [GeneratedRegex(@"^\+?((?:[0-9]+(?:[.,][0-9]+)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?)\.?(?:\s*-\s*[0-9.,]+)?[\s(\[]*([A-Za-z]*)")]
    private static partial Regex Parts();
}
