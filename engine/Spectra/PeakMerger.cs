namespace Labeling.Engine;

/// <summary>Brings peaks into the form that spectra and signatures keep: rising channels, each once, all above zero.</summary>
internal static class PeakMerger
{
    public static (int[] Channels, double[] Values, double Total) Merge(string owner, ReadOnlySpan<int> channels, ReadOnlySpan<double> values)
    {
        if (channels.Length != values.Length)
        {
            throw new ArgumentException($"'{owner}' has {channels.Length} channels and {values.Length} intensities; expected as many of each");
        }

        bool rising = true;
        for (int i = 0; i < channels.Length; i++)
        {
            if ((uint)channels[i] > Axis.MaxChannel || !double.IsFinite(values[i]) || values[i] < 0)
            {
                throw new ArgumentException(FormattableString.Invariant(
                    $"'{owner}' has intensity {values[i]} on channel {channels[i]}; expected a finite intensity of 0 or more on a channel from 0 to {Axis.MaxChannel}"));
            }

            rising &= i == 0 || channels[i - 1] <= channels[i];
        }

        int[] keys = channels.ToArray();
        double[] sums = values.ToArray();
        if (!rising)
        {
            Array.Sort(keys, sums);
        }

        int count = 0;
        double total = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            total += sums[i];
            if (count > 0 && keys[count - 1] == keys[i])
            {
                sums[count - 1] += sums[i];
            }
            else if (sums[i] > 0)
            {
                (keys[count], sums[count]) = (keys[i], sums[i]);
                count++;
            }
        }

        if (!double.IsFinite(total))
        {
            throw new ArgumentException($"the intensities of '{owner}' are too large to add up; expected a sum below 1e308");
        }

        Array.Resize(ref keys, count);
        Array.Resize(ref sums, count);
        return (keys, sums, total);
    }
}
