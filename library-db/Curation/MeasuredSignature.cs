using Labeling.Engine;

namespace Labeling.LibraryDb;

/// <summary>Makes signatures from measurements.</summary>
public static class MeasuredSignature
{
    /// <summary>The mean of spectra that are each scaled to sum 1 first, so that no one strong shot decides it. Empty spectra do not count.</summary>
    /// <param name="name">The signature's name.</param>
    /// <param name="polarity">The spectra it applies to; null means all.</param>
    /// <param name="spectra">Measurements of one substance.</param>
    /// <param name="leastShare">Peaks with a smaller share of the mean are left out as noise.</param>
    /// <exception cref="ArgumentException">No peak is left, or the share is not from 0 to 1.</exception>
    public static Signature Mean(string name, Polarity? polarity, IEnumerable<Spectrum> spectra, double leastShare = 0)
    {
        if (leastShare is not (>= 0 and <= 1))
        {
            throw new ArgumentException(FormattableString.Invariant($"the least share of a peak is {leastShare}; expected 0 to 1"));
        }

        var sums = new Dictionary<int, double>();
        long count = 0;
        foreach (var spectrum in spectra.Where(spectrum => !spectrum.IsEmpty))
        {
            count++;
            for (int i = 0; i < spectrum.Channels.Length; i++)
            {
                sums[spectrum.Channels[i]] = sums.GetValueOrDefault(spectrum.Channels[i]) + spectrum.Intensities[i] / spectrum.Total;
            }
        }

        var kept = sums.Where(sum => sum.Value / count >= leastShare).ToList();
        return new Signature(name, polarity, [.. kept.Select(sum => sum.Key)], [.. kept.Select(sum => sum.Value)]);
    }
}
