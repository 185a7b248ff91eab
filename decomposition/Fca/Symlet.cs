namespace Labeling.Decomposition;

/// <summary>Transforms with the symmlet of four vanishing moments (Daubechies' least asymmetric wavelet, sym4).</summary>
internal static class Symlet
{
    /// <summary>The depth of the invertible transform.</summary>
    private const int Levels = 6;

    public static ReadOnlySpan<double> LowPass =>
    [
        -0.07576571478927333, -0.02963552764599851, 0.49761866763201545, 0.8037387518059161,
        0.29785779560527736, -0.09921954357684722, -0.012603967262037833, 0.0322231006040427,
    ];

    /// <summary>The shift-invariant detail coefficients of one level, one for each channel. The signal is mirrored at its ends.</summary>
    public static double[] Details(ReadOnlySpan<double> signal, int level)
    {
        double[] values = signal.ToArray();
        for (int j = 1; j <= level; j++)
        {
            var next = new double[values.Length];
            for (int t = 0; t < next.Length; t++)
            {
                for (int i = 0; i < LowPass.Length; i++)
                {
                    next[t] += (j == level ? HighPass(i) : LowPass[i]) * values[Mirror(t - ((i - 4) << (j - 1)), values.Length)];
                }
            }

            values = next;
        }

        return values;
    }

    /// <summary>The orthonormal, decimated, periodic transform of the signal, mirrored on to a length that can be halved six times.</summary>
    public static double[] Forward(ReadOnlySpan<double> signal)
    {
        var values = new double[(signal.Length + (1 << Levels) - 1) >> Levels << Levels];
        for (int t = 0; t < values.Length; t++)
        {
            values[t] = signal[Mirror(t, signal.Length)];
        }

        for (int level = 0; level < Levels; level++)
        {
            Split(values.AsSpan(0, values.Length >> level), inverse: false);
        }

        return values;
    }

    /// <summary>Undoes <see cref="Forward"/>, giving the first <paramref name="length"/> channels.</summary>
    public static double[] Inverse(ReadOnlySpan<double> coefficients, int length)
    {
        double[] values = coefficients.ToArray();
        for (int level = Levels - 1; level >= 0; level--)
        {
            Split(values.AsSpan(0, values.Length >> level), inverse: true);
        }

        return values[..length];
    }

    private static double HighPass(int i) => (i % 2 == 0 ? -1 : 1) * LowPass[7 - i];

    private static int Mirror(int index, int length)
    {
        int folded = (index % (2 * length) + 2 * length) % (2 * length);
        return folded < length ? folded : 2 * length - 1 - folded;
    }

    /// <summary>One level: approximations to the first half and details to the second, or, being orthonormal, its transpose.</summary>
    private static void Split(Span<double> values, bool inverse)
    {
        double[] source = values.ToArray();
        int half = values.Length / 2;
        values.Clear();
        for (int t = 0; t < half; t++)
        {
            for (int i = 0; i < LowPass.Length; i++)
            {
                int at = (2 * t + i) % values.Length;
                if (inverse)
                {
                    values[at] += LowPass[i] * source[t] + HighPass(i) * source[half + t];
                }
                else
                {
                    values[t] += LowPass[i] * source[at];
                    values[half + t] += HighPass(i) * source[at];
                }
            }
        }
    }
}
