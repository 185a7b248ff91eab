using System.Runtime.InteropServices;
using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>Works out what a trace may have held beyond its peaks: the tops of clipped peaks, and the isotopes that processing may have cost them.</summary>
internal static class Losses
{
    /// <summary>A loss under this share of the spectrum, half the usual slack, is left out: it decides nothing and slows the search.</summary>
    private const double LeastShare = 0.005;

    /// <summary>Where isotopes lie about their parent, in mass units, and the most that each holds of it.</summary>
    private static readonly (int Step, double Share)[] Isotopes = [(-2, 0.5), (-1, 0.5), (1, 0.35), (2, 1), (4, 0.35)];

    /// <param name="kept">The peaks that stay, by rising m/z.</param>
    /// <param name="calibration">What gave them their m/z.</param>
    /// <param name="signal">The trace, unless its peaks were picked without regard to noise.</param>
    /// <param name="found">All that rose above the threshold, ringing included.</param>
    public static LostSignal[] Of(List<RawPeak> kept, MassCalibration calibration, Signal? signal, ReadOnlySpan<TracePeak> found)
    {
        var peaks = CollectionsMarshal.AsSpan(kept);
        double total = 0;
        foreach (ref var peak in peaks)
        {
            total += peak.Area;
        }

        List<LostSignal> losses = [];
        for (int p = 0; p < peaks.Length; p++)
        {
            ref var peak = ref peaks[p];
            if (peak.Clipped)
            {
                losses.Add(LostSignal.OfClipped(peak.Mz, peak.Area));
            }

            // A peak that is itself barely seen would excuse any isotope at all.
            if (signal is null || peak.Area < 2 * LeastShare * total || peak.Height < 2 * signal.Threshold)
            {
                continue;
            }

            foreach (var (step, share) in Isotopes)
            {
                double mass = Math.Floor(peak.Mz + 0.5) + step;
                double lost = mass < 1 ? 0 : Math.Min(LostAt(mass, peaks, p, calibration, signal, found), share * peak.Area);
                int known = losses.FindIndex(loss => loss.Position == mass && !loss.Clipped);
                if (lost >= LeastShare * total && (known < 0 || losses[known].Intensity < lost))
                {
                    if (known >= 0)
                    {
                        losses.RemoveAt(known);
                    }

                    losses.Add(new LostSignal(mass, lost));
                }
            }
        }

        return [.. losses];
    }

    /// <summary>What was removed from a mass; and if no peak is left on it, what one of its parent's shape could hide under the threshold or in a dip.</summary>
    private static double LostAt(double mass, ReadOnlySpan<RawPeak> peaks, int parent, MassCalibration calibration, Signal signal, ReadOnlySpan<TracePeak> found)
    {
        double from = calibration.IndexOf(mass - 0.5), to = calibration.IndexOf(mass + 0.5), seen = 0, recorded = 0;
        int first = 0;
        for (int end = found.Length; first < end;)
        {
            int middle = (first + end) / 2;
            (first, end) = found[middle].Position < from ? (middle + 1, end) : (first, middle);
        }

        for (; first < found.Length && found[first].Position < to; first++)
        {
            seen += found[first].Area;
        }

        for (int p = Math.Max(parent - 6, 0); p < peaks.Length && peaks[p].Mz < mass + 0.5; p++)
        {
            recorded += peaks[p].Mz >= mass - 0.5 ? peaks[p].Area : 0;
        }

        double hidden = recorded > 0 ? 0 : ((seen > 0 ? 0 : signal.Threshold) + signal.Dip(from, to)) * peaks[parent].Area / peaks[parent].Height;
        return Math.Max(seen - recorded, 0) + hidden;
    }
}
