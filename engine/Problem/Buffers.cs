using System.Runtime.CompilerServices;

namespace Labeling.Engine;

/// <summary>Working arrays grow to the largest spectrum seen and are then reused, so the solvers allocate nothing.</summary>
internal static class Buffers
{
    /// <summary>The collector packs the arrays of all threads together, and an unused end keeps them off each other's cache lines.</summary>
    private const int Spare = 64;

    /// <summary>Makes room for <paramref name="length"/> items, keeping those that are there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            Grow(ref array, length);
        }
    }

    /// <summary>Kept out of the loops that reserve, where it would take up their registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Grow<T>(ref T[] array, int length) => Array.Resize(ref array, length + length / 2 + Spare);
}
