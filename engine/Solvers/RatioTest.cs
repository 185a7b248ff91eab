using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Labeling.Engine;

/// <summary>
/// Harris's two-pass ratio test for the dual simplex, on one row of a tableau. A step along the row moves each reduced cost
/// towards one end of its interval; the variable whose reduced cost gets there first enters the basis.
/// </summary>
internal readonly ref struct RatioTest(ReadOnlySpan<double> row, double sense, ReadOnlySpan<double> reduced, ReadOnlySpan<double> low, ReadOnlySpan<double> high)
{
    private readonly ReadOnlySpan<Vector<double>> entries = MemoryMarshal.Cast<double, Vector<double>>(row);
    private readonly ReadOnlySpan<Vector<double>> reduced = MemoryMarshal.Cast<double, Vector<double>>(reduced);
    private readonly ReadOnlySpan<Vector<double>> low = MemoryMarshal.Cast<double, Vector<double>>(low);
    private readonly ReadOnlySpan<Vector<double>> high = MemoryMarshal.Cast<double, Vector<double>>(high);

    /// <summary>The longest step that keeps every reduced cost within tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LongestStep()
    {
        var least = new Vector<double>(double.PositiveInfinity);
        for (int v = 0; v < entries.Length; v++)
        {
            if (HasPivot(v))
            {
                least = Vector.MinNative(least, (Room(v) + new Vector<double>(Tolerance.Feasibility)) / Vector.Abs(entries[v]));
            }
        }

        double longest = double.PositiveInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            longest = double.MinNative(longest, least[lane]);
        }

        return longest;
    }

    /// <summary>Of the variables that block within that step, the place of the one with the largest pivot, then the earliest; or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Entering(double longest, ReadOnlySpan<int> held, out double step)
    {
        int q = -1;
        double largest = 0, roomAtQ = 0;
        for (int v = 0; v < entries.Length && double.IsFinite(longest); v++)
        {
            if (!HasPivot(v))
            {
                continue;
            }

            Vector<double> size = Vector.Abs(entries[v]), room = Room(v);
            for (var blocking = Vector.LessThanOrEqual(room, size * longest); blocking != Vector<long>.Zero;)
            {
                int lane = Vector.IndexOfWhereAllBitsSet(blocking), k = v * Vector<double>.Count + lane;
                blocking &= Vector.GreaterThan(Vector<long>.Indices, new Vector<long>(lane));
                if (size[lane] > largest || (size[lane] == largest && held[k] < held[q]))
                {
                    (q, largest, roomAtQ) = (k, size[lane], room[lane]);
                }
            }
        }

        step = roomAtQ / largest;
        return q;
    }

    /// <summary>In a large block most of a row is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasPivot(int v) => Vector.GreaterThanAny(Vector.Abs(entries[v]), new Vector<double>(Tolerance.SmallestPivot));

    /// <summary>How far each reduced cost can move; without end where the entry is too small to be a pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Room(int v)
    {
        var entry = entries[v] * sense;
        var room = Vector.ConditionalSelect(Vector.GreaterThan(entry, Vector<double>.Zero), reduced[v] - low[v], high[v] - reduced[v]);
        var usable = Vector.GreaterThan(Vector.Abs(entry), new Vector<double>(Tolerance.SmallestPivot));
        return Vector.ConditionalSelect(usable, Vector.MaxNative(room, Vector<double>.Zero), new Vector<double>(double.PositiveInfinity));
    }
}
