using System.Runtime.CompilerServices;

namespace Labeling.Particles;

/// <summary>
/// Tells ions from the oscillations of the electronics: the ringing after a strong peak, its echo in the opposite polarity, and
/// bursts of interference. Two facts do it. Ions only add signal, whereas an oscillation also swings below the baseline. And
/// ions arrive at whole masses, whereas an oscillation is as large between the masses as on them.
/// </summary>
internal static class Artefacts
{
    /// <summary>An ion stands at least this many times higher than the oscillation around it.</summary>
    private const double Contrast = 2;

    /// <summary>Upper bounds on ringing and on echo, as shares of the height of their cause. They only say where to look.</summary>
    private const double MostRinging = 0.4, MostEcho = 0.1;

    /// <summary>An upper bound on the samples in which an oscillation fades by a factor of e.</summary>
    private const double FadingSamples = 300;

    /// <summary>Half the slowest period seen, in samples: a dip lies this near to every crest.</summary>
    private const double HalfPeriod = 16;

    /// <summary>The gap between two masses, in mass units from a peak.</summary>
    private const double GapStart = 0.35, GapEnd = 0.65;

    /// <summary>Adds to <paramref name="ions"/> those peaks of one trace that are ions, given the peaks of the opposite polarity.</summary>
    public static (double RingingArea, double EchoArea) Remove(Signal signal, ReadOnlySpan<TracePeak> peaks, ReadOnlySpan<TracePeak> opposite, TracePeakBuffer ions)
    {
        var own = new Wake(peaks, signal.Threshold / MostRinging);
        var other = new Wake(opposite, signal.Threshold / MostEcho);
        double ringingArea = 0, echoArea = 0;
        foreach (ref readonly var peak in peaks)
        {
            double ringing = MostRinging * own.At(peak.Position), echo = MostEcho * other.At(peak.Position);
            double unit = PeakFinder.MassUnitAt(signal.Trace.Calibration, peak.Position);

            // The first swings after a peak fade too fast to look like a comb, but no other mass can arrive so soon.
            bool isFirstSwing = ions.Count > 0 && ((peak.Height < MostRinging * ions.Last.Height) & (peak.Position - ions.Last.Position < unit / 2));
            if (!isFirstSwing && IsIon(signal, peak, unit, peak.Height < ringing, peak.Height < echo))
            {
                ions.Add(peak);
            }
            else if (peak.Height < double.MaxNative(ringing, echo))
            {
                (ringingArea, echoArea) = echo > ringing ? (ringingArea, echoArea + peak.Area) : (ringingArea + peak.Area, echoArea);
            }
        }

        return (ringingArea, echoArea);
    }

    private static bool IsIon(Signal signal, in TracePeak peak, double unit, bool mayBeRinging, bool mayBeEcho)
    {
        double reach = double.MaxNative(GapStart * unit, HalfPeriod);
        double dip = signal.Dip(peak.Position - reach, peak.Position + reach);
        if (peak.Height < Contrast * dip)
        {
            return false;
        }

        // A dip says too little where the digitiser cuts it off at 0, or where the trace rides on the tail of a clipped peak.
        bool dipIsCutOff = dip > Contrast * signal.Noise && dip >= signal.BaselineAt((int)peak.Position) - 1;
        if (!mayBeRinging && !mayBeEcho && !dipIsCutOff)
        {
            return true;
        }

        // One gap alone may hold the foot of a real neighbour, so both count. An echo, though, sets in out of silence, and
        // so may what is not ringing and yet swings down to 0: the opposite trace is not always recorded.
        double before = double.MinNative(signal.Swing(peak.Position - GapEnd * unit, peak.Position - GapStart * unit), peak.Height);
        double after = double.MinNative(signal.Swing(peak.Position + GapStart * unit, peak.Position + GapEnd * unit), peak.Height);
        return peak.Height > Contrast * double.MaxNative(Math.Sqrt(before * after), mayBeEcho || !mayBeRinging ? after : 0);
    }

    /// <summary>The faded height of the strongest peak so far, for indexes that are asked for in rising order.</summary>
    /// <param name="peaks">The possible causes. One counts if it rises above the wake of those before it.</param>
    /// <param name="leastHeight">It must rise above this too.</param>
    private ref struct Wake(ReadOnlySpan<TracePeak> peaks, double leastHeight)
    {
        /// <summary>What is left after so many samples; after the last, less than a count of the highest peak.</summary>
        private static readonly float[] Fading = FadingTable();

        private readonly ReadOnlySpan<TracePeak> peaks = peaks;

        // The present cause, and the next with the index at which it sets in.
        private double end, height, nextStart = double.NegativeInfinity;
        private int next = -1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double At(double index)
        {
            while (nextStart <= index)
            {
                Advance();
            }

            return Faded(index);
        }

        private static float[] FadingTable()
        {
            float[] table = new float[4096];
            for (int samples = 0; samples < table.Length; samples++)
            {
                table[samples] = (float)Math.Exp(-samples / FadingSamples);
            }

            return table;
        }

        private void Advance()
        {
            (end, height) = next < 0 ? (0, 0) : (peaks[next].Position + peaks[next].Width / 2.0, peaks[next].Height);
            int k = next + 1;
            while (k < peaks.Length && peaks[k].Height <= double.MaxNative(leastHeight, Faded(peaks[k].Position)))
            {
                k++;
            }

            (next, nextStart) = (k, k < peaks.Length ? peaks[k].Position - peaks[k].Width / 2.0 : double.PositiveInfinity);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly double Faded(double index) => height * Fading[double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(index - end, 0), Fading.Length - 1))];
    }
}
