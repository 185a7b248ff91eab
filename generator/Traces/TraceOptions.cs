namespace Labeling.Generator;

/// <summary>The settings of a <see cref="TraceGenerator"/>. A value out of range throws <see cref="ArgumentException"/> when it is set.</summary>
public sealed record TraceOptions
{
    /// <summary>Samples in each polarity. However many there are, they span m/z 0 to about 400.</summary>
    public int Samples { get; init => field = (int)Within(value, "the number of samples", 4000, 100_000); } = 30_000;

    /// <summary>The digitiser's resolution. Signal, baseline and noise are all shares of its full scale, and peaks clip there.</summary>
    public int Bits { get; init => field = (int)Within(value, "the number of bits", 8, 15); } = 12;

    /// <summary>The standard deviation of the noise on each sample, as a share of the full scale.</summary>
    public double Noise { get; init => field = Within(value, "the noise", 0, 1); } = 0.002;

    /// <summary>The most that the baseline wanders along a trace, as a share of the full scale.</summary>
    public double Drift { get; init => field = Within(value, "the baseline drift", 0, 0.5); } = 0.004;

    /// <summary>How much particles of one type differ: the standard deviation of the logarithm of each ion's yield.</summary>
    public double Variation { get; init => field = Within(value, "the variation", 0, 3); } = 0.5;

    /// <summary>Decides every random number.</summary>
    public int Seed { get; init; } = 1;

    private static double Within(double value, string what, double least, double most) => value >= least && value <= most
        ? value
        : throw new ArgumentException(FormattableString.Invariant($"{what} is {value}; expected {least} to {most}"));
}
