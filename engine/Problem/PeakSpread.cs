namespace Labeling.Engine;

/// <summary>
/// The part of drift that all peaks of a spectrum have in common: each sheds the same shares onto the channels below and above.
/// The linear program cannot find this by itself, because some other ion will explain a leaked peak at no cost.
/// </summary>
internal readonly record struct PeakSpread(double Down, double Up)
{
    /// <summary>Undoing a spread is stable while the two shares together stay below a half.</summary>
    private const double Most = 0.45;

    private const double Least = 1e-3;

    /// <summary>The shares of the signal that may disagree with a spread, as small peaks do whose neighbours were not recorded.</summary>
    private static readonly double[] Dissent = [0.05, 0.3];

    /// <summary>The widest spreads that the peaks' shapes allow: alike on both sides, and each side on its own.</summary>
    public static IEnumerable<PeakSpread> Candidates(Spectrum spectrum)
    {
        double[] sharp = new double[spectrum.Channels.Length], scratch = new double[sharp.Length];
        foreach (double dissent in Dissent)
        {
            double Merit(PeakSpread spread) => dissent * (spread.Down + spread.Up) - spread.Solve(spectrum, sharp, scratch) / spectrum.Total;
            double both = Maximise(share => Merit(new(share, share)), Most / 2);
            double down = both, up = both;
            for (int round = 0; round < 3; round++)
            {
                up = Maximise(share => Merit(new(down, share)), Most - down);
                down = Maximise(share => Merit(new(share, up)), Most - up);
            }

            if (both > Least)
            {
                yield return new PeakSpread(both, both);
            }

            if (Math.Abs(down - up) > Least)
            {
                yield return new PeakSpread(down, up);
            }
        }
    }

    /// <summary>The spectrum as it was before it spread, with what would be negative left at 0.</summary>
    public Spectrum Undo(Spectrum spectrum)
    {
        double[] sharp = new double[spectrum.Channels.Length];
        Solve(spectrum, sharp, new double[sharp.Length]);
        double floor = spectrum.Total * Tolerance.Label;
        return new Spectrum(spectrum.Id, spectrum.Polarity, spectrum.Channels, [.. sharp.Select(intensity => intensity > floor ? intensity : 0)]) { Headroom = spectrum.Headroom };
    }

    /// <summary>Golden-section search from 0 to <paramref name="high"/>, for a function with one peak.</summary>
    private static double Maximise(Func<double, double> function, double high)
    {
        const double Ratio = 0.6180339887498949;
        double low = 0, left = high * (1 - Ratio), right = high * Ratio, atLeft = function(left), atRight = function(right);
        while (high - low > 1e-8)
        {
            if (atLeft >= atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                atLeft = function(left = high - Ratio * (high - low));
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                atRight = function(right = low + Ratio * (high - low));
            }
        }

        return low;
    }

    /// <summary>
    /// Solves the tridiagonal system for the intensities before spreading. Returns the signal that speaks against the spread:
    /// negative intensities, and leaks onto channels that are in fact empty.
    /// </summary>
    private double Solve(Spectrum spectrum, double[] sharp, double[] ahead)
    {
        var channels = spectrum.Channels;
        for (int i = 0; i < channels.Length; i++)
        {
            bool follows = i > 0 && channels[i - 1] == channels[i] - 1, leads = i + 1 < channels.Length && channels[i + 1] == channels[i] + 1;
            double pivot = 1 - Down - Up - (follows ? Up * ahead[i - 1] : 0);
            ahead[i] = leads ? Down / pivot : 0;
            sharp[i] = (spectrum.Intensities[i] - (follows ? Up * sharp[i - 1] : 0)) / pivot;
        }

        double against = 0;
        for (int i = channels.Length - 1; i >= 0; i--)
        {
            bool follows = i > 0 && channels[i - 1] == channels[i] - 1, leads = i + 1 < channels.Length && channels[i + 1] == channels[i] + 1;
            sharp[i] -= leads ? ahead[i] * sharp[i + 1] : 0;
            against += sharp[i] < 0 ? -sharp[i] : sharp[i] * ((follows ? 0 : Down) + (leads ? 0 : Up));
        }

        return against;
    }
}
