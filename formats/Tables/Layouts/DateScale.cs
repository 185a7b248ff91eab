namespace Labeling.Formats;

/// <summary>A way in which programs keep a time as a number.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Epoch">The time at <paramref name="Zero"/>.</param>
/// <param name="Seconds">The length of a unit.</param>
/// <param name="Zero">The number at the epoch.</param>
internal sealed record DateScale(string Name, DateTime Epoch, double Seconds, double Zero = 0)
{
    /// <summary>A number counts as a date if it gives one within these years. The scales then do not overlap.</summary>
    public const int FirstYear = 1990, LastYear = 2050;

    public static IReadOnlyList<DateScale> All { get; } =
    [
        new("an Excel date", new DateTime(1899, 12, 30), 86_400),
        new("a MATLAB date", DateTime.UnixEpoch, 86_400, Zero: 719_529),
        new("a Julian day", DateTime.UnixEpoch, 86_400, Zero: 2_440_587.5),
        new("Unix seconds", DateTime.UnixEpoch, 1),
        new("Igor seconds", new DateTime(1904, 1, 1), 1),
        new("Unix milliseconds", DateTime.UnixEpoch, 1e-3),
        new("Unix microseconds", DateTime.UnixEpoch, 1e-6),
        new("Unix nanoseconds", DateTime.UnixEpoch, 1e-9),
    ];

    public bool CountsDays => Seconds > 1;

    public DateTime? ToTime(double number)
    {
        double milliseconds = Math.Round((number - Zero) * Seconds * 1000);
        return milliseconds is >= 0 and < 1e13 && new DateTime(Epoch.Ticks + (long)milliseconds * TimeSpan.TicksPerMillisecond) is { Year: >= FirstYear and <= LastYear } time ? time : null;
    }
}
