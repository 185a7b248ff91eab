using System.Buffers;
using System.Runtime.CompilerServices;

namespace Labeling.Particles;

/// <summary>A growing list of peaks in borrowed memory. Most of a trace's peaks are soon dropped, and would be half of all that reading allocates.</summary>
internal sealed class TracePeakBuffer : IDisposable
{
    private TracePeak[] items = [];

    public int Count { get; private set; }

    public ReadOnlySpan<TracePeak> Peaks => items.AsSpan(0, Count);

    public ref TracePeak Last => ref items[Count - 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in TracePeak peak)
    {
        if (Count == items.Length)
        {
            Grow();
        }

        items[Count++] = peak;
    }

    public void Dispose()
    {
        ArrayPool<TracePeak>.Shared.Return(items);
        (items, Count) = ([], 0);
    }

    private void Grow()
    {
        var larger = ArrayPool<TracePeak>.Shared.Rent(Math.Max(2 * Count, 2048));
        Peaks.CopyTo(larger);
        ArrayPool<TracePeak>.Shared.Return(items);
        items = larger;
    }
}
