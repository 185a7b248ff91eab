using MathNet.Numerics.Statistics;

namespace Labeling.Decomposition;

/// <summary>A factor at one hour of the day, over all days.</summary>
/// <param name="Hour">The hour at which its steps begin, on the clock of the input.</param>
/// <param name="Steps">How many steps there are.</param>
/// <param name="Mean">The mean of its profile in them.</param>
/// <param name="LowerQuartile">A quarter lie below this.</param>
/// <param name="Median">Half lie below this.</param>
/// <param name="UpperQuartile">A quarter lie above this.</param>
internal sealed record DailyCycle(int Hour, int Steps, double Mean, double LowerQuartile, double Median, double UpperQuartile)
{
    private static readonly TimeSpan LongestStep = TimeSpan.FromHours(6);

    /// <summary>Whether all steps have a time, are short enough, and span a day.</summary>
    public static bool Exists(TimeSteps steps) => steps.Steps.Stamps is var stamps && stamps.All(stamp => stamp.Time is not null) && !(steps.Length > LongestStep)
        && stamps.Max(stamp => stamp.Time) - stamps.Min(stamp => stamp.Time) + (steps.Length ?? default) >= TimeSpan.FromDays(1);

    public static DailyCycle[] Of(TimeSteps steps, IReadOnlyList<double> profile) =>
    [
        .. steps.Steps.Stamps.Zip(profile).GroupBy(step => step.First.Time!.Value.Hour, step => step.Second).OrderBy(hour => hour.Key)
            .Select(hour => new DailyCycle(hour.Key, hour.Count(), hour.Average(), hour.LowerQuartile(), hour.Median(), hour.UpperQuartile())),
    ];
}
