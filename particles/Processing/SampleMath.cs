using System.Numerics;
using System.Runtime.CompilerServices;

namespace Labeling.Particles;

/// <summary>Exact, vectorised arithmetic on digitiser samples.</summary>
internal static class SampleMath
{
    /// <summary>So many samples can be added up, or counted, before a lane could overflow.</summary>
    private const int SafeRun = 32_768;

    /// <summary>The middle value, or the lower of the two middle ones. There must be at least one sample.</summary>
    public static int Median(ReadOnlySpan<ushort> samples)
    {
        const int Few = 512;
        int guess = MiddleOf(samples[samples.Length / 4], samples[samples.Length / 2], samples[^1]);
        if (samples.Length >= 4 * Few)
        {
            // A drifting baseline passes its median near the middle, so this is mostly right or one off, and two passes settle it.
            guess = Ranked(samples.Slice((samples.Length - Few) / 2, Few), Few / 2, guess);
        }

        return Ranked(samples, (samples.Length - 1) / 2, guess);
    }

    /// <summary>
    /// The value that sorting would put at <paramref name="rank"/>. It is searched for by counting, in growing steps from
    /// <paramref name="guess"/>: a baseline spans few values, so two to five passes find it, and none of them writes memory.
    /// </summary>
    public static int Ranked(ReadOnlySpan<ushort> samples, int rank, int guess)
    {
        int low = 0, high = ushort.MaxValue, probe = Math.Clamp(guess, 0, ushort.MaxValue - 1);
        for (int step = 1; low < high; step *= 2)
        {
            bool atOrBelow = CountAtMost(samples, (ushort)probe) > rank;
            (low, high) = atOrBelow ? (low, probe) : (probe + 1, high);
            probe += atOrBelow ? -step : step;
            if (probe < low || probe >= high)
            {
                probe = (low + high) / 2;
            }

            step = Math.Min(step, ushort.MaxValue);
        }

        return low;
    }

    public static int CountAtMost(ReadOnlySpan<ushort> samples, ushort level)
    {
        int width = Vector<ushort>.Count, count = samples.Length;
        var limit = new Vector<ushort>(level);
        while (samples.Length >= 4 * width)
        {
            // Four vectors at a time, so that the loop does not wait for each addition to the running counts.
            var above = Vector<ushort>.Zero;
            for (int left = SafeRun; left > 0 && samples.Length >= 4 * width; left -= 4 * width, samples = samples[(4 * width)..])
            {
                var four = samples[..(4 * width)];
                above += (Above(four, limit) + Above(four[width..], limit)) + (Above(four[(2 * width)..], limit) + Above(four[(3 * width)..], limit));
            }

            count -= Vector.Sum(above);
        }

        foreach (ushort sample in samples)
        {
            count -= sample > level ? 1 : 0;
        }

        return count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<ushort> Above(ReadOnlySpan<ushort> next, Vector<ushort> limit) => Vector.Min(Vector.SubtractSaturate(new Vector<ushort>(next), limit), Vector<ushort>.One);
    }

    /// <summary>The sum of samples[from..to]. The last vector reads past <paramref name="to"/> and masks the excess, which beats a scalar tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Sum(ReadOnlySpan<ushort> samples, int from, int to)
    {
        int width = Vector<ushort>.Count;
        if (to - from > SafeRun || to > samples.Length - width)
        {
            return SumWithoutOverreach(samples[from..to]);
        }

        var sums = Vector<uint>.Zero;
        for (; to - from > width; from += width)
        {
            sums += PairSums(new Vector<ushort>(samples[from..]));
        }

        var wanted = Vector.LessThan(Vector<ushort>.Indices, new Vector<ushort>((ushort)(to - from)));
        return Vector.Sum(sums + PairSums(new Vector<ushort>(samples[from..]) & wanted));
    }

    private static long SumWithoutOverreach(ReadOnlySpan<ushort> samples)
    {
        long sum = 0;
        int from = 0;
        for (int safeEnd = samples.Length - Vector<ushort>.Count; from < safeEnd;)
        {
            int to = Math.Min(from + SafeRun, safeEnd);
            sum += Sum(samples, from, to);
            from = to;
        }

        foreach (ushort sample in samples[from..])
        {
            sum += sample;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> PairSums(Vector<ushort> samples)
    {
        var pairs = Vector.AsVectorUInt32(samples);
        return (pairs >>> 16) + (pairs & new Vector<uint>(ushort.MaxValue));
    }

    private static int MiddleOf(int a, int b, int c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
}
