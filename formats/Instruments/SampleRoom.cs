using System.Runtime.InteropServices;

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
        if (used == traces.Count)
        {
            traces.Add([]);
        }

        int count = bytes.Length / sampleBytes;
        ushort[] trace = traces[used] = traces[used].Length == count ? traces[used] : GC.AllocateUninitializedArray<ushort>(count);
        used++;
        if (sampleBytes == 2)
        {
            MemoryMarshal.Cast<byte, ushort>(bytes).CopyTo(trace);
            return trace;
        }

        for (int i = 0; i < count; i++)
        {
            trace[i] = bytes[i];
        }

        return trace;
    }
}
