namespace Labeling.Engine;

/// <summary>
/// Decides among ions with the same tallest peak by the heights of their isotopes. The error cannot do this where other ions may
/// fill in the small peaks, but it would be a coincidence for them to do so in just the right ratio.
/// </summary>
internal static class IsotopeVerdict
{
    /// <summary>The standard deviation of the logarithm of a measured isotope ratio.</summary>
    private const double RatioSpread = 0.12;

    /// <summary>The span, in that logarithm, over which unrelated peaks are spread.</summary>
    private const double ChanceSpan = 6;

    /// <summary>How often another ion adds to an isotope's peak, and how often the peak is lost or too low for no reason.</summary>
    private const double Overlaid = 0.3, Lost = 0.02;

    /// <summary>The winner must be this many times as likely as all its rivals together.</summary>
    private const double ClearOdds = 3;

    /// <summary>The one of the rivals that the spectrum clearly favours, or null.</summary>
    public static Signature? Among(IReadOnlyList<Signature> rivals, Spectrum spectrum)
    {
        double limit = spectrum.DetectionLimit();
        double[] odds = [.. rivals.Select(ion => Odds(ion, spectrum, limit))];
        double best = odds.Max();
        return best >= ClearOdds * (odds.Sum() - best) ? rivals[Array.IndexOf(odds, best)] : null;
    }

    /// <summary>How much likelier the spectrum is if the ion gives all of its tallest peak than if its isotopes' channels were unrelated.</summary>
    private static double Odds(Signature ion, Spectrum spectrum, double limit)
    {
        double quantity = spectrum.ShareAt(ion.BaseChannel) / ion.AbundanceAt(ion.BaseChannel), odds = 1;
        for (int i = 0; i < ion.Channels.Length; i++)
        {
            double expected = quantity * ion.Abundances[i], seen = spectrum.ShareAt(ion.Channels[i]);
            if (ion.Channels[i] != ion.BaseChannel && expected > (seen > 0 ? limit / 2 : 2 * limit))
            {
                double miss = Math.Log(seen / expected) / RatioSpread, density = Math.Exp(-miss * miss / 2) / (RatioSpread * Math.Sqrt(Math.Tau));
                odds *= (1 - Overlaid) * density * ChanceSpan + (miss > 0 ? Overlaid : Lost);
            }
        }

        return odds;
    }
}
