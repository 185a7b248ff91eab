using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Labeling.Formats;

/// <summary>
/// Room for the traces of one particle. A reader that only wants peaks uses the same room for particle after particle: fresh
/// memory for each costs as much as finding its peaks does.
/// </summary>
internal sealed class SampleRoom
{
    private readonly List<ushort[]> traces = [];
    private int used;

    /// <summary>Gives up the traces so far, which will be overwritten.</summary>
    public SampleRoom Cleared()
    {
        used = 0;
        return this;
    }

    /// <summary>Keeps a trace of little-endian samples, each 1 or 2 bytes wide.</summary>
    public ushort[] Keep(ReadOnlySpan<byte> bytes, int sampleBytes)
    {
        ushort[] trace = Next(bytes.Length / sampleBytes);
        if (sampleBytes == 2)
        {
            MemoryMarshal.Cast<byte, ushort>(bytes).CopyTo(trace);
            return trace;
        }

        for (int i = 0; i < trace.Length; i++)
        {
            trace[i] = bytes[i];
        }

        return trace;
    }

    /// <summary>Keeps a trace of signed samples, 2 bytes wide. One below 0 becomes 0, so as not to pass for a huge one.</summary>
    public ushort[] KeepSigned(ReadOnlySpan<byte> bytes)
    {
        ushort[] trace = Next(bytes.Length / 2);
        var from = MemoryMarshal.Cast<byte, Vector256<short>>(bytes);
        var to = MemoryMarshal.Cast<ushort, Vector256<short>>(trace.AsSpan());
        for (int i = 0; i < from.Length; i++)
        {
            to[i] = Vector256.Max(from[i], default);
        }

        for (int i = from.Length * Vector256<short>.Count; i < trace.Length; i++)
        {
            trace[i] = (ushort)Math.Max(BitConverter.ToInt16(bytes[(2 * i)..]), (short)0);
        }

        return trace;
    }

    private ushort[] Next(int count)
    {
        if (used == traces.Count)
        {
            traces.Add([]);
        }

        ushort[] trace = traces[used] = traces[used].Length == count ? traces[used] : GC.AllocateUninitializedArray<ushort>(count);
        used++;
        return trace;
    }
}
