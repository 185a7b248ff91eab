using System.Runtime.CompilerServices;

namespace Labeling.Common;

/// <summary>The lists of a result are nearly always arrays, which are walked several times as fast without the interface.</summary>
internal static class Lists
{
    /// <summary>The array itself, or a copy of any other list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<T> SpanOf<T>(IReadOnlyList<T> list) => list.GetType() == typeof(T[]) ? Unsafe.As<T[]>(list) : list.ToArray();
}
