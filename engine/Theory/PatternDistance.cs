namespace Labeling.Engine;

/// <summary>Compares the patterns of signatures.</summary>
internal static class PatternDistance
{
    /// <summary>The L1 distance: 0 for equal patterns, 2 for patterns that share no channel.</summary>
    public static double Between(Signature first, Signature second) => UpTo(double.PositiveInfinity, first, second);

    /// <summary>The L1 distance if it is at most <paramref name="limit"/>, and otherwise some number above the limit.</summary>
    internal static double UpTo(double limit, Signature first, Signature second)
    {
        ReadOnlySpan<int> a = first.Channels, b = second.Channels;
        ReadOnlySpan<double> x = first.Abundances, y = second.Abundances;
        double sum = 0;
        for (int i = 0, j = 0; sum <= limit && (i < a.Length || j < b.Length);)
        {
            int order = i == a.Length ? 1 : j == b.Length ? -1 : a[i] - b[j];
            sum += order < 0 ? x[i++] : order > 0 ? y[j++] : Math.Abs(x[i++] - y[j++]);
        }

        return sum;
    }
}
