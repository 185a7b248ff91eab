using System.Runtime.CompilerServices;

namespace Labeling.Engine;

/// <summary>
/// The solvers' memory for one spectrum. It is handed out in order and taken back all at once, so the many small blocks of a spectrum
/// lie side by side in the cache. It never moves, and every piece starts and ends on a whole <see cref="Quad"/>.
/// </summary>
internal sealed unsafe class Arena
{
    private const int FirstBytes = 1 << 15;

    private readonly List<byte[]> chunks = [];
    private byte* first, next, end;

    /// <summary>Room for so many items, not cleared. It is valid until <see cref="Reset"/>, while the arena is referred to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Take<T>(int count)
        where T : unmanaged
    {
        long bytes = ((long)count * sizeof(T) + sizeof(Quad) - 1) & -sizeof(Quad);
        if (end - next < bytes)
        {
            Grow(bytes);
        }

        next += bytes;
        return (T*)(next - bytes);
    }

    /// <summary>Keeps the largest chunk, so that growing soon ends.</summary>
    public void Reset()
    {
        if (chunks.Count > 1)
        {
            chunks.RemoveRange(0, chunks.Count - 1);
        }

        next = first;
    }

    private void Grow(long bytes)
    {
        long doubled = chunks.Count == 0 ? FirstBytes : Math.Min(2L * chunks[^1].Length, 1 << 26);
        byte[] chunk = GC.AllocateUninitializedArray<byte>(checked((int)(Math.Max(doubled, bytes) + sizeof(Quad))), pinned: true);
        chunks.Add(chunk);
        byte* start = (byte*)Unsafe.AsPointer(ref chunk[0]);
        first = next = start + (-(nint)start & (sizeof(Quad) - 1));
        end = start + chunk.Length;
    }
}
