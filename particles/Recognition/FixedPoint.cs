using System.Numerics;

namespace Labeling.Particles;

/// <summary>The integer arithmetic of Riot et al. (2006), section III. Sums are unsigned and 32 bits wide.</summary>
internal static class FixedPoint
{
    /// <summary>The largest value of a 12-bit bin.</summary>
    public const int FullScale = (1 << BinBits) - 1;

    /// <summary>The norm of a pattern, and a squared cosine of 1.</summary>
    private const int One = 1 << FractionBits;

    private const int FractionBits = 8, BinBits = 12, PaperShift = 5;

    /// <summary>
    /// The bits to drop from summed samples. The paper's 8-bit digitiser gives sums of 17 bits, which lose 5. A wider digitiser
    /// can give larger sums, and those lose as many more as the largest needs to fit in 12 bits.
    /// </summary>
    public static int ShiftFor(long largestSum) => Math.Max(PaperShift, BitOperations.Log2((ulong)largestSum) + 1 - BinBits);

    /// <summary>One element of a unit vector as a byte of a pattern of norm 256. A lone peak would need 256 and gets 255.</summary>
    public static int PatternByte(double element) => Math.Min(byte.MaxValue, (int)(element * One + 0.5));

    /// <summary>Whether a squared norm is so small that the divisor of <see cref="SquaredCosine"/> would be 0.</summary>
    public static bool IsTooWeak(long squaredNorm) => squaredNorm >> FractionBits == 0;

    public static bool Overflows(long value) => value > uint.MaxValue;

    /// <summary>The squared cosine in 256ths, or null if squaring the dot product overflows.</summary>
    public static int? SquaredCosine(int dot, long squaredNorm)
    {
        long projection = dot >> FractionBits;
        return Overflows(projection * projection) ? null : (int)((uint)(projection * projection) / (uint)(squaredNorm >> FractionBits));
    }

    /// <summary>The squared cosine that a threshold stands for: 125 for 0.7. Never 0, which anything would reach.</summary>
    public static int Threshold(double cosine) => Math.Max(1, (int)(cosine * cosine * One));

    /// <summary>A squared cosine on the scale of plain cosines. It rises strictly, so comparisons come out as between the integers.</summary>
    public static float AsCosine(int squaredCosine) => MathF.Sqrt((float)squaredCosine / One);
}
