using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Puts measured points on channels. Negative values are cut off after binning, so that noise about 0 cancels first.</summary>
internal static class Binning
{
    /// <summary>No spectrometer measures less than this; a saturated band would otherwise have infinite absorbance.</summary>
    private const double LeastTransmittance = 1e-5;

    /// <summary>A fraction can overshoot 1 a little, but a curve that passes this is in percent.</summary>
    private const double LargestFraction = 2;

    /// <summary>Without a limit, a few bytes of a file could be interpolated into a million channels.</summary>
    private const int FreeChannels = 10_000, ChannelsAPoint = 100;

    public static bool AnyNegative(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (value < 0)
            {
                return true;
            }
        }

        return false;
    }

    public static double[] Absorbances(double[] transmittances)
    {
        double full = Array.Exists(transmittances, value => value > LargestFraction) ? 100 : 1;
        return Array.ConvertAll(transmittances, value => -Math.Log10(Math.Max(value / full, LeastTransmittance)));
    }

    /// <summary>Channels may repeat in the result; <see cref="Spectrum"/> adds them up.</summary>
    public static (int[] Channels, double[] Values) Sum(Axis axis, double[] positions, double[] values)
    {
        int[] channels = new int[positions.Length];
        for (int i = 0; i < channels.Length; i++)
        {
            channels[i] = axis.ChannelOf(positions[i]);
        }

        return AnyNegative(values) ? Net(channels, values) : (channels, values);
    }

    /// <summary>The mean of the points on each channel. Channels that fall between two neighbouring points are interpolated.</summary>
    /// <exception cref="ArgumentException">So few points span so many channels that they are no measured curve.</exception>
    public static (int[] Channels, double[] Values) Average(Axis axis, double[] positions, double[] values)
    {
        double[] x = [.. positions], y = [.. values];
        Array.Sort(x, y);
        double widestStep = 1.5 * MedianStep(x);
        List<int> channels = [];
        List<double> means = [];
        for (int start = 0, end; start < x.Length; start = end)
        {
            int channel = axis.ChannelOf(x[start]);

            // A wider gap is a region that was cut out, and stays empty.
            if (start > 0 && x[start] - x[start - 1] <= widestStep)
            {
                if (channels.Count + (long)channel - channels[^1] > FreeChannels + (long)ChannelsAPoint * x.Length)
                {
                    throw new ArgumentException(
                        $"a curve of {x.Length} points would be spread over more than {FreeChannels} channels and {ChannelsAPoint} for each point, which is the limit; check its axis, or take wider bins");
                }

                double slope = (y[start] - y[start - 1]) / (x[start] - x[start - 1]);
                for (int between = channels[^1] + 1; between < channel; between++)
                {
                    channels.Add(between);
                    means.Add(Math.Max(0, y[start - 1] + slope * (axis.PositionOf(between) - x[start - 1])));
                }
            }

            double sum = 0;
            for (end = start; end < x.Length && axis.ChannelOf(x[end]) == channel; end++)
            {
                sum += y[end];
            }

            channels.Add(channel);
            means.Add(Math.Max(0, sum / (end - start)));
        }

        return ([.. channels], [.. means]);
    }

    private static (int[] Channels, double[] Values) Net(int[] channels, double[] values)
    {
        var sums = new Dictionary<int, double>();
        for (int i = 0; i < channels.Length; i++)
        {
            sums[channels[i]] = sums.GetValueOrDefault(channels[i]) + values[i];
        }

        return ([.. sums.Keys], [.. sums.Values.Select(sum => Math.Max(0, sum))]);
    }

    private static double MedianStep(double[] rising) =>
        rising.Length < 2 ? 0 : rising.Skip(1).Zip(rising, (next, previous) => next - previous).Order().ElementAt((rising.Length - 2) / 2);
}
