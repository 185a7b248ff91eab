namespace Labeling.Formats;

/// <summary>Knows a summary by its values, whatever it is called.</summary>
internal static class Sums
{
    /// <summary>Summaries are often saved with three or four digits.</summary>
    private const double Rounding = 2e-3;

    /// <summary>"sum" or "mean" if the values are that of some spectra; otherwise null.</summary>
    /// <param name="values">The spectrum in question.</param>
    /// <param name="sums">The sum of the others.</param>
    /// <param name="count">How many those are.</param>
    /// <param name="first">The first of them. Spectra that are all alike are each other's mean.</param>
    public static string? Explain(ReadOnlySpan<double> values, ReadOnlySpan<double> sums, long count, ReadOnlySpan<double> first) =>
        count < 2 || values.Length - values.Count(0.0) < 2 || Match(values, first, 1) ? null : Match(values, sums, 1) ? "sum" : Match(values, sums, count) ? "mean" : null;

    private static bool Match(ReadOnlySpan<double> values, ReadOnlySpan<double> sums, double divisor)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (Math.Abs(values[i] * divisor - sums[i]) > Rounding * Math.Abs(sums[i]))
            {
                return false;
            }
        }

        return true;
    }
}
