using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Labeling.Common;

/// <summary>The lists of a result are arrays, or lists if it was read from a file. Both are walked several times as fast without the interface.</summary>
internal static class Lists
{
    /// <summary>The items where they lie; of any other collection, a copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<T> SpanOf<T>(IReadOnlyList<T> list) =>
        list.GetType() == typeof(T[]) ? Unsafe.As<T[]>(list) : list is List<T> growable ? CollectionsMarshal.AsSpan(growable) : list.ToArray();
}
