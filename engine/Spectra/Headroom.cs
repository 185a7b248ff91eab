namespace Labeling.Engine;

/// <summary>How much more than was recorded a channel may hold.</summary>
/// <param name="Channel">The channel, which need not have a peak.</param>
/// <param name="Intensity">The most that may be missing, in the spectrum's own units.</param>
/// <param name="Clipped">Whether that is because the peak reached the top of the digitiser's range.</param>
internal readonly record struct Headroom(int Channel, double Intensity, bool Clipped)
{
    /// <summary>One entry for each channel, rising; those on one channel add up.</summary>
    /// <exception cref="ArgumentException">An intensity is negative or not finite, or a channel is out of range.</exception>
    public static Headroom[] Merge(Headroom[] entries)
    {
        var sorted = entries.AsSpan().ToArray();
        sorted.AsSpan().Sort(static (a, b) => a.Channel != b.Channel ? a.Channel - b.Channel : a.Intensity.CompareTo(b.Intensity));
        int count = 0;
        foreach (var entry in sorted)
        {
            if (!double.IsFinite(entry.Intensity) || entry.Intensity < 0 || entry.Channel is < 0 or > Axis.MaxChannel)
            {
                throw new ArgumentException(FormattableString.Invariant($"channel {entry.Channel} has the headroom {entry.Intensity}; expected 0 or more"));
            }

            if (count > 0 && sorted[count - 1] is var last && last.Channel == entry.Channel)
            {
                sorted[count - 1] = new(entry.Channel, last.Intensity + entry.Intensity, last.Clipped || entry.Clipped);
            }
            else if (entry.Intensity > 0)
            {
                sorted[count++] = entry;
            }
        }

        return count == sorted.Length ? sorted : sorted[..count];
    }
}
