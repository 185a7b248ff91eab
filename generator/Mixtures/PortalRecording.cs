using Labeling.Common;
using static System.FormattableString;

namespace Labeling.Generator;

/// <summary>A compound that is carried through the portal.</summary>
/// <param name="Spectrum">Its share on each channel.</param>
/// <param name="Profile">Its expected counts in each scan.</param>
/// <param name="Passes">The scans at which it arrives, counted from 0.</param>
/// <param name="QuietScans">A stretch in which it is absent, against which its passes are measured.</param>
public sealed record PortalCompound(IReadOnlyList<double> Spectrum, IReadOnlyList<double> Profile, IReadOnlyList<int> Passes, Range QuietScans);

/// <summary>
/// A stand-in for the recording of a walk-through explosives detector in the ICA-PLCA paper (Kawaguchi and others), which is not
/// public. The size, the peaks and the order of events are the paper's; the heights and the Poisson noise are ours.
/// </summary>
/// <param name="Counts">Ion counts, one scan after another. Channel m is m/z m.</param>
/// <param name="Background">The share of the steady background on each channel.</param>
/// <param name="Compounds">The two compounds. Both share peaks with the background.</param>
public sealed record PortalRecording(ReadOnlyMemory<double> Counts, IReadOnlyList<double> Background, IReadOnlyList<PortalCompound> Compounds)
{
    /// <summary>The number of scans.</summary>
    public const int Scans = 3500;

    /// <summary>The number of channels.</summary>
    public const int Channels = 512;

    /// <summary>How many scans it takes a pass to fall by a factor of e.</summary>
    private const double Decay = 15;

    /// <summary>Draws a recording.</summary>
    /// <param name="seed">The seed of the noise.</param>
    /// <param name="strength">A factor on the compounds' heights, up to 10. At 0.15 the faintest pass is lost in the background's own peak.</param>
    public static PortalRecording Generate(int seed, double strength = 1)
    {
        if (strength is not (> 0 and <= 10))
        {
            throw new ArgumentException(Invariant($"the strength is {strength}; expected a number above 0 and up to 10"));
        }

        double[] background = Peaks(0.05, (59, 60), (62, 40), (75, 50));
        PortalCompound[] compounds =
        [
            Compound(Peaks(0, (59, 1)), strength, 2000.., (300, 900), (750, 700), (1200, 800), (1600, 200)),
            Compound(Peaks(0, (59, 0.15), (62, 0.25), (76, 0.4), (77, 0.2)), strength, ..1500, (1950, 1200), (2250, 900), (2550, 1100), (2850, 800), (3150, 1000)),
        ];

        var random = new SeededRandom(seed);
        var counts = new double[Scans * Channels];
        for (int t = 0; t < Scans; t++)
        {
            double drift = 1 + 0.1 * Math.Sin(2 * Math.PI * t / 1100), first = compounds[0].Profile[t], second = compounds[1].Profile[t];
            for (int m = 0; m < Channels; m++)
            {
                counts[t * Channels + m] = Poisson(drift * background[m] + first * compounds[0].Spectrum[m] + second * compounds[1].Spectrum[m], random);
            }
        }

        double total = background.Sum();
        return new PortalRecording(counts, [.. background.Select(value => value / total)], compounds);
    }

    private static double[] Peaks(double floor, params (int Mz, double Height)[] peaks) =>
        [.. Enumerable.Range(0, Channels).Select(m => floor + peaks.Where(peak => peak.Mz == m).Sum(peak => peak.Height))];

    private static PortalCompound Compound(double[] spectrum, double strength, Range quiet, params (int Scan, double Height)[] passes) => new(
        spectrum,
        [.. Enumerable.Range(0, Scans).Select(t => passes.Where(pass => pass.Scan <= t).Sum(pass => strength * pass.Height * Math.Exp((pass.Scan - t) / Decay)))],
        [.. passes.Select(pass => pass.Scan)],
        quiet);

    /// <summary>Counts the arrivals of a unit-rate process before <paramref name="mean"/>, which is exact for any mean.</summary>
    internal static int Poisson(double mean, SeededRandom random)
    {
        int arrivals = 0;
        while ((mean += Math.Log(1 - random.NextDouble())) > 0)
        {
            arrivals++;
        }

        return arrivals;
    }
}
