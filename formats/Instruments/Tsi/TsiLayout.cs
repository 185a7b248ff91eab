namespace Labeling.Formats;

/// <summary>Where the fields of a TSI spectrum lie, in bytes. The samples follow the header: all positive, then all negative.</summary>
/// <param name="HeaderBytes">The length of the header.</param>
/// <param name="SampleBytes">1 or 2.</param>
/// <param name="UnixTimeAt">Seconds since 1970, UTC.</param>
/// <param name="LocalTimeAt">20 characters, in the older versions only.</param>
/// <param name="PositiveCalibrationAt">Slope and intercept; 0 unless the file was calibrated.</param>
/// <param name="NegativeCalibrationAt">Likewise.</param>
/// <param name="SamplingRateAt">In hertz.</param>
internal sealed record TsiLayout(
    int HeaderBytes, int SampleBytes, int UnixTimeAt, int? LocalTimeAt, int PositiveCalibrationAt, int NegativeCalibrationAt, int SamplingRateAt)
{
    public const int NewestVersion = 770;
    public const int SampleCountAt = 2, CounterAt = 6, ScatterDelayAt = 10, DiameterAt = 18;

    /// <summary>The most samples of one polarity. The instruments write 15,000 or 30,000.</summary>
    public const int MostSamples = 1_000_000;

    private static readonly TsiLayout Old = new(892, 2, 48, 52, 86, 358, 632), New = new(728, 2, 44, null, 72, 344, 618);

    /// <summary>The layout of the version in a file's first two bytes, or null if it is not one of TSI's.</summary>
    public static TsiLayout? Of(int version) => version switch
    {
        201 => Old with { SampleBytes = 1 },
        202 => Old,
        768 => New with { SampleBytes = 1 },
        NewestVersion => New,
        _ => null,
    };
}
