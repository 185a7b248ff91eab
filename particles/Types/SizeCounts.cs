namespace Labeling.Particles;

/// <summary>A particle that crossed the sizing lasers.</summary>
/// <param name="Time">When.</param>
/// <param name="DiameterMicrometres">NaN if it lies outside the size calibration, or there is none.</param>
/// <param name="Hit">Whether it gave a spectrum.</param>
internal readonly record struct SizedParticle(DateTime Time, float DiameterMicrometres, bool Hit);

/// <summary>One size distribution of a counter, as dN/dlogDp per cubic centimetre in each of its bins. NaN is a missing value.</summary>
internal sealed record CounterScan(DateTime Time, double[] Densities);

/// <summary>What a size counter, such as an SMPS or APS, measured beside the mass spectrometer.</summary>
/// <param name="Edges">The limits of its bins, rising, as decimal logarithms of micrometres.</param>
/// <param name="Scans">The distributions, in order of time.</param>
internal sealed record SizeCounts(double[] Edges, IReadOnlyList<CounterScan> Scans)
{
    /// <summary>The longest that a scan is taken to last.</summary>
    private static readonly TimeSpan LongestScan = TimeSpan.FromDays(1);

    /// <summary>How long a scan stands for: the median time from one to the next, or an hour for a lone one.</summary>
    public TimeSpan Interval { get; } = Scans.Zip(Scans.Skip(1), (first, next) => next.Time - first.Time).Where(gap => gap > TimeSpan.Zero).Order().ToList() is [_, ..] gaps
        ? TimeSpan.FromTicks(Math.Min(gaps[(gaps.Count - 1) / 2].Ticks, LongestScan.Ticks))
        : TimeSpan.FromHours(1);

    /// <summary>The same counts with every diameter multiplied, as from mobility to aerodynamic diameter.</summary>
    public SizeCounts WithSizesTimes(double factor) => factor > 0
        ? new(Array.ConvertAll(Edges, edge => edge + Math.Log10(factor)), Scans)
        : throw new ArgumentException(FormattableString.Invariant($"the size factor is {factor}; expected a number above 0"));

    /// <summary>Particles per cubic centimetre between two logarithms of size. Null if the counter covers less than half of that stretch.</summary>
    public double? Between(CounterScan scan, double low, double high)
    {
        double sum = 0, covered = 0;
        for (int bin = 0; bin < scan.Densities.Length; bin++)
        {
            if (Math.Min(high, Edges[bin + 1]) - Math.Max(low, Edges[bin]) is > 0 and var width && !double.IsNaN(scan.Densities[bin]))
            {
                sum += scan.Densities[bin] * width;
                covered += width;
            }
        }

        return covered >= (high - low) / 2 ? sum : null;
    }
}
