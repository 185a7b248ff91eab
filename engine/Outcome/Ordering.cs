using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Labeling.Engine;

/// <summary>Puts the few dozen items of a result in order. Counting each one's predecessors needs no branch, and beats sorting for so few.</summary>
internal sealed class Ordering
{
    private const int MostCounted = 100;

    private long[] keys = [], ties = [];
    private int[] order = [];

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    /// <summary>Adds an item, with the key that it is ordered by and one that no item with the same key shares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long key, long tie)
    {
        if (Count + Vector256<long>.Count >= keys.Length)
        {
            Grow();
        }

        (keys[Count], ties[Count]) = (key, tie);
        Count++;
    }

    /// <summary>The items' numbers, from the least key up.</summary>
    public ReadOnlySpan<int> Sort()
    {
        var sorted = order.AsSpan(0, Count);
        if (Count is 0 or > MostCounted)
        {
            SortMany(sorted);
            return sorted;
        }

        Vector256.Create(long.MaxValue).CopyTo(keys, Count);
        int vectors = (Count + Vector256<long>.Count - 1) / Vector256<long>.Count;
        var allKeys = MemoryMarshal.Cast<long, Vector256<long>>(keys.AsSpan())[..vectors];
        var allTies = MemoryMarshal.Cast<long, Vector256<long>>(ties.AsSpan())[..vectors];
        for (int item = 0; item < sorted.Length; item++)
        {
            Vector256<long> key = Vector256.Create(keys[item]), tie = Vector256.Create(ties[item]), before = default;
            for (int v = 0; v < allKeys.Length; v++)
            {
                before -= Vector256.LessThan(allKeys[v] + Vector256.LessThan(allTies[v], tie), key);
            }

            sorted[(int)Vector256.Sum(before)] = item;
        }

        return sorted;
    }

    private void Grow()
    {
        Buffers.Reserve(ref keys, Count + Vector256<long>.Count + 1);
        Array.Resize(ref ties, keys.Length);
        Array.Resize(ref order, keys.Length);
    }

    private void SortMany(Span<int> sorted)
    {
        for (int item = 0; item < sorted.Length; item++)
        {
            sorted[item] = item;
        }

        sorted.Sort((a, b) => keys[a] != keys[b] ? keys[a].CompareTo(keys[b]) : ties[a].CompareTo(ties[b]));
    }
}
