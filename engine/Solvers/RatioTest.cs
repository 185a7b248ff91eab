using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Labeling.Engine.Quads;

namespace Labeling.Engine;

/// <summary>How far a step of the simplex method can go, and which variable ends it.</summary>
internal static unsafe class RatioTest
{
    /// <summary>
    /// The first pass of Harris's test for the dual simplex. A step along a row moves each reduced cost towards one end of its
    /// interval. This is the longest that keeps all within tolerance; it leaves how far each may move in <paramref name="room"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad LongestStep(double* row, double sense, double* reduced, double* low, double* high, double* room, Stretch stretch)
    {
        Quad least = Infinity, senses = Vector256.Create(sense);
        for (nint k = stretch.Start, end = stretch.End; k < end; k += Width)
        {
            Quad entry = At(row + k) * senses, size = Vector256.Abs(entry);
            var gap = Vector256.ConditionalSelect(Vector256.GreaterThan(entry, Quad.Zero), At(reduced + k) - At(low + k), At(high + k) - At(reduced + k));
            gap = Vector256.MaxNative(gap, Vector256.LessThanOrEqual(size, Vector256.Create(Tolerance.SmallestPivot)) & Infinity);
            At(room + k) = gap;
            least = Vector256.MinNative(least, (gap + Vector256.Create(Tolerance.Feasibility)) / size);
        }

        return Least(least);
    }

    /// <summary>The second pass: of the variables that block within that step, the place of the one with the largest pivot, then the earliest; or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Entering(double* row, double* room, Quad longest, int* held, Stretch stretch)
    {
        int q = -1;
        double largest = 0;
        for (int first = stretch.Start; first < stretch.End; first += 64)
        {
            ulong blocking = 0;
            for (int k = 0, length = Math.Min(stretch.End - first, 64); k < length; k += Width)
            {
                blocking |= (ulong)Vector256.LessThanOrEqual(At(room + first + k), Vector256.Abs(At(row + first + k)) * longest).ExtractMostSignificantBits() << k;
            }

            for (; blocking != 0; blocking &= blocking - 1)
            {
                int k = first + BitOperations.TrailingZeroCount(blocking);
                double size = Math.Abs(row[k]);
                if (size > largest || (size == largest && q >= 0 && held[k] < held[q]))
                {
                    (q, largest) = (k, size);
                }
            }
        }

        return q;
    }

    /// <summary>
    /// The first basic variable that meets a bound before a held one has moved so far, or -1. A variable may pass its bound by the
    /// tolerance, so that one which barely moves does not force a tiny pivot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Blocking(double* column, double direction, double* value, double* low, double* high, double distance, double* scratch, Stretch stretch)
    {
        Quad least = Infinity, directions = Vector256.Create(direction);
        for (nint i = stretch.Start, end = stretch.End; i < end; i += Width)
        {
            Quad rate = At(column + i) * directions, size = Vector256.Abs(rate);
            var gap = Vector256.ConditionalSelect(Vector256.GreaterThan(rate, Quad.Zero), At(high + i) - At(value + i), At(value + i) - At(low + i));
            gap = Vector256.MaxNative(gap, Vector256.LessThanOrEqual(size, Vector256.Create(Tolerance.SmallestPivot)) & Infinity);
            least = Vector256.MinNative(least, At(scratch + i) = (gap + Vector256.Create(Tolerance.Feasibility)) / size);
        }

        var nearest = Least(least);
        return nearest.ToScalar() < distance ? IndexOf(nearest, scratch, stretch) : -1;
    }

    /// <summary>The first of the basic variables that lie furthest outside their bounds, or -1 if all are within tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int MostViolated(double* value, double* low, double* high, double* scratch, nint count)
    {
        Quad most = default;
        for (nint i = 0; i < count; i += Width)
        {
            most = Vector256.MaxNative(most, At(scratch + i) = Vector256.MaxNative(At(low + i) - At(value + i), At(value + i) - At(high + i)));
        }

        most = Greatest(most);
        return most.ToScalar() > Tolerance.Feasibility ? IndexOf(most, scratch, new(0, (int)count)) : -1;
    }
}
