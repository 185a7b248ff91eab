using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Labeling.Engine.Quads;

namespace Labeling.Engine;

/// <summary>The part of a row or column, from one multiple of four up to another, outside which it is 0.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public static Stretch None => new(int.MaxValue, 0);

    public int Length => End - Start;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Stretch operator |(Stretch a, Stretch b) => new(Math.Min(a.Start, b.Start), Math.Max(a.End, b.End));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Stretch Around(int place) => new(place & -Width, (place & -Width) + Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(int place) => (uint)(place - Start) < (uint)Length;

    /// <summary>Without the zeros at both ends, of numbers that are not all 0.</summary>
    public unsafe Stretch Trimmed(double* numbers)
    {
        var (start, end) = this;
        while (end - start > Width && Vector256.EqualsAll(At(numbers + start), default))
        {
            start += Width;
        }

        while (end - start > Width && Vector256.EqualsAll(At(numbers + end - Width), default))
        {
            end -= Width;
        }

        return new(start, end);
    }
}
