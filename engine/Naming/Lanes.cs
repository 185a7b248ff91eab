using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Labeling.Engine;

/// <summary>
/// Arithmetic on the eight amounts at which a substance is tried. The width is fixed and each step is plain IEEE arithmetic, so
/// results are the same on every processor. Logarithms are to base 2, and good to half a percent, which is far finer than any profile.
/// </summary>
internal static class Lanes
{
    private const float Mantissa = 1 << 23;

    /// <summary>Of a positive, normal number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Log(Vector256<float> x)
    {
        var bits = x.AsInt32() - Vector256.Create(127 << 23);
        var fraction = Vector256.ConvertToSingle(bits & Vector256.Create((1 << 23) - 1)) * (1 / Mantissa);
        return Vector256.ConvertToSingle(bits) * (1 / Mantissa) + fraction * (Vector256<float>.One - fraction) * 0.3466f;
    }

    /// <summary>Of a number below 127. Anything under -60 counts as -60, which keeps products clear of the slow subnormal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Exp(Vector256<float> x)
    {
        x = Vector256.MaxNative(x, Vector256.Create(-60f));
        var fraction = x - Vector256.Floor(x);
        var bits = Vector256.ConvertToInt32Native((x - fraction * (Vector256<float>.One - fraction) * 0.3431f) * Mantissa);
        return (bits + Vector256.Create(127 << 23)).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Log(float x) => Log(Vector256.Create(x)).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Exp(float x) => Exp(Vector256.Create(x)).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector256<float> x)
    {
        var four = x.GetLower() + x.GetUpper();
        var two = four + Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));
        return two.ToScalar() + two.GetElement(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Max(Vector256<float> x)
    {
        var four = Vector128.MaxNative(x.GetLower(), x.GetUpper());
        var two = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return float.MaxNative(two.ToScalar(), two.GetElement(1));
    }
}
