using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>A trace with its drifting baseline taken off, and its noise. It borrows a buffer until it is disposed of.</summary>
internal sealed class Signal : IDisposable
{
    /// <summary>Samples for one point of the baseline: many peak widths, yet short against the drift.</summary>
    private const int Block = 512;

    /// <summary>A rise that lasts no more than this many blocks is signal, such as the slow recovery after a clipped peak.</summary>
    private const int LongestRise = 4;

    /// <summary>A quiet digitiser still flickers by a count.</summary>
    private const float LeastNoise = 1;

    /// <summary>So many zeros lie before and after the values, so that a vector may be read across either end.</summary>
    private const int Margin = 32;

    private readonly float[] buffer;
    private readonly int length;

    public Signal(RawTrace trace)
    {
        Trace = trace;
        length = trace.Samples.Length;
        buffer = ArrayPool<float>.Shared.Rent(length + 2 * Margin);

        // TSI instruments blank the start of each trace with zeros, which say nothing about the baseline.
        int blank = Math.Max(trace.Samples.Span.IndexOfAnyExcept((ushort)0), 0);
        Array.Clear(buffer, 0, Margin + blank);
        Array.Clear(buffer, Margin + length, Margin);
        var samples = trace.Samples.Span[blank..];
        var values = buffer.AsSpan(Margin + blank, samples.Length);
        Subtract(samples, BaselinePoints(samples), values);
        Noise = Math.Max(NoiseOf(values), LeastNoise);
    }

    public RawTrace Trace { get; }

    /// <summary>Each sample above the baseline.</summary>
    public ReadOnlySpan<float> Values => buffer.AsSpan(Margin, length);

    /// <summary>The standard deviation of the quiet trace, in counts.</summary>
    public float Noise { get; }

    /// <summary>What a peak must pass. Normal noise passes six standard deviations once in a billion samples.</summary>
    public float Threshold => 6 * Noise;

    public float BaselineAt(int index) => Trace.Samples.Span[index] - buffer[Margin + index];

    /// <summary>Eight values from an index, which may lie a little beyond either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> VectorAt(int index) => Vector256.Create(buffer, Margin + index);

    /// <summary>The same with 0 in place of those from <paramref name="end"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> VectorAt(int index, int end) => VectorAt(index) & Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(end - index)).AsSingle();

    /// <summary>How far the values from one index to another fall below the baseline.</summary>
    public float Dip(double from, double to) => Greatest(from, to, eitherWay: false);

    /// <summary>How far the values from one index to another stray from the baseline, either way.</summary>
    public float Swing(double from, double to) => Greatest(from, to, eitherWay: true);

    public void Dispose() => ArrayPool<float>.Shared.Return(buffer);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Greatest(double from, double to, bool eitherWay)
    {
        int i = Math.Max(double.ConvertToIntegerNative<int>(from), 0), end = Math.Min(double.ConvertToIntegerNative<int>(to) + 1, length);
        if (i >= end)
        {
            return 0;
        }

        // The last vector may overlap the one before, which a greatest value does not mind.
        var most = Size(VectorAt(i, end));
        for (i += Vector256<float>.Count; i < end; i += Vector256<float>.Count)
        {
            most = Vector256.MaxNative(most, Size(VectorAt(Math.Min(i, end - Vector256<float>.Count))));
        }

        return Lanes.Max(Vector256.MaxNative(most, default));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector256<float> Size(Vector256<float> values) => eitherWay ? Vector256.Abs(values) : -values;
    }

    /// <summary>The median of each block, after a morphological opening, which levels short rises and leaves a ramp as it is.</summary>
    private static int[] BaselinePoints(ReadOnlySpan<ushort> samples)
    {
        int[] medians = new int[Math.Max(samples.Length / Block, 1)];
        for (int i = 0; i < medians.Length && !samples.IsEmpty; i++)
        {
            var block = samples.Slice(i * Block, Math.Min(Block, samples.Length));
            medians[i] = SampleMath.Ranked(block, (block.Length - 1) / 2, i == 0 ? block[0] : medians[i - 1]);
        }

        int[] opened = new int[medians.Length];
        for (int first = -LongestRise; first < medians.Length; first++)
        {
            int from = Math.Max(first, 0), to = Math.Min(first + LongestRise + 1, medians.Length), least = int.MaxValue;
            for (int i = from; i < to; i++)
            {
                least = Math.Min(least, medians[i]);
            }

            for (int i = from; i < to; i++)
            {
                opened[i] = Math.Max(opened[i], least);
            }
        }

        return opened;
    }

    /// <summary>The baseline runs straight from the middle of each block to the middle of the next, and level at both ends.</summary>
    private static void Subtract(ReadOnlySpan<ushort> samples, int[] points, Span<float> values)
    {
        for (int next = 0, from = 0; next <= points.Length; next++)
        {
            int to = next == points.Length ? samples.Length : Math.Min(next * Block + Block / 2, samples.Length);
            float level = points[Math.Max(next - 1, 0)], rise = (points[Math.Min(next, points.Length - 1)] - level) / Block;
            SubtractLine(samples[from..to], level, rise, values[from..to]);
            from = to;
        }
    }

    private static void SubtractLine(ReadOnlySpan<ushort> samples, float level, float rise, Span<float> values)
    {
        var source = MemoryMarshal.Cast<ushort, Vector<ushort>>(samples);
        var target = MemoryMarshal.Cast<float, Vector<float>>(values);
        var line = new Vector<float>(level) + Vector<float>.Indices * rise;
        var step = new Vector<float>(rise * Vector<float>.Count);
        for (int i = 0; i < source.Length; i++)
        {
            Vector.Widen(source[i], out var low, out var high);
            target[2 * i] = Vector.ConvertToSingle(Vector.AsVectorInt32(low)) - line;
            target[2 * i + 1] = Vector.ConvertToSingle(Vector.AsVectorInt32(high)) - (line + step);
            line += step + step;
        }

        for (int i = source.Length * Vector<ushort>.Count; i < samples.Length; i++)
        {
            values[i] = samples[i] - (level + rise * i);
        }
    }

    /// <summary>
    /// Ions only add signal, so the noise is read from below the baseline: the mean shortfall of normal noise is its standard
    /// deviation over the root of 2 pi. The median of some blocks across the trace leaves out those that ring.
    /// </summary>
    private static float NoiseOf(ReadOnlySpan<float> values)
    {
        int length = Math.Min(Block, values.Length);
        if (length == 0)
        {
            return 0;
        }

        const int MostBlocks = 15;
        Span<float> shortfalls = stackalloc float[Math.Min(values.Length / length, MostBlocks)];
        for (int i = 0; i < shortfalls.Length; i++)
        {
            var sums = Vector<float>.Zero;
            foreach (var vector in MemoryMarshal.Cast<float, Vector<float>>(values.Slice(i * (values.Length / shortfalls.Length), length)))
            {
                sums -= Vector.MinNative(vector, Vector<float>.Zero);
            }

            shortfalls[i] = Vector.Sum(sums) / length;
        }

        shortfalls.Sort();
        return shortfalls[shortfalls.Length / 2] * MathF.Sqrt(2 * MathF.PI);
    }
}
