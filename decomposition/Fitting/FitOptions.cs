using static System.FormattableString;

namespace Labeling.Decomposition;

/// <summary>The settings that all decompositions share. A value out of range throws <see cref="ArgumentException"/> when it is set.</summary>
public abstract record FitOptions
{
    /// <summary>The most components that any method fits.</summary>
    public const int MaxComponents = 100;

    private protected FitOptions()
    {
    }

    /// <summary>How many starts to try, keeping the best; null for the method's default. More of them guard against local optima.</summary>
    public int? Starts { get; init => field = value is null ? null : Within(value.Value, 1, 10_000, "the number of starts"); }

    /// <summary>The most iterations of one start; null for the method's default.</summary>
    public int? MaxIterations { get; init => field = value is null ? null : Within(value.Value, 1, 10_000_000, "the iteration limit"); }

    /// <summary>A start has converged when an iteration changes the fit by less than this share; null for the method's default, 0 to run to the limit.</summary>
    public double? Tolerance { get; init => field = value is null ? null : Within(value.Value, 0, 1, "the tolerance"); }

    /// <summary>The seed of the random starts.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How many starts run at once. The result does not depend on it.</summary>
    public int Threads { get; init => field = Within(value, 1, 1024, "the number of threads"); } = 1;

    /// <summary>Spectra on the data's axis that are held fixed. They count among the components.</summary>
    internal IReadOnlyList<KnownSpectrum> Known { get; init; } = [];

    internal static int Within(int value, int least, int most, string what) => (int)Within((double)value, least, most, what);

    internal static double Within(double value, double least, double most, string what) =>
        value >= least && value <= most ? value : throw new ArgumentException(Invariant($"{what} is {value}; expected {least} to {most}"));

    internal static void RequireRank(int components, int most, string reason)
    {
        if (components > most)
        {
            throw new ArgumentException(Invariant($"{components} components are too many: {reason}; expected at most {most}"));
        }
    }
}
