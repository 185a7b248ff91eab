namespace Labeling.Evaluation;

/// <summary>A measured proportion with its 95 % confidence interval.</summary>
/// <param name="Value">The estimate, from 0 to 1.</param>
/// <param name="Low">The lower end of the interval.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Ratio(double Value, double Low, double High)
{
    private const double Deviate = 1.959963984540054;

    /// <summary>
    /// The sum of the parts over the sum of the wholes, or null if that is 0. Each pair is one spectrum. The labels of a spectrum
    /// are not independent, so the interval is Wilson's for the number of independent trials that would scatter as the spectra do
    /// (Kish's effective sample size). Unlike a normal or bootstrap interval, it keeps a width when every spectrum scores 0 or 1.
    /// </summary>
    internal static Ratio? Pooled(IEnumerable<(double Part, double Whole)> spectra)
    {
        var pairs = spectra.Where(pair => pair.Whole > 0).ToList();
        if (pairs.Count == 0)
        {
            return null;
        }

        double whole = pairs.Sum(pair => pair.Whole), value = pairs.Sum(pair => pair.Part) / whole;
        double variance = pairs.Sum(pair => Math.Pow((pair.Part - value * pair.Whole) / whole, 2));
        double trials = variance > 1e-20 ? value * (1 - value) / variance : pairs.Count;
        return new Ratio(value, Math.Clamp(WilsonLimit(value, trials, -Deviate), 0, value), Math.Clamp(WilsonLimit(value, trials, Deviate), value, 1));
    }

    /// <summary>The end of Wilson's score interval that lies <paramref name="z"/> standard deviations above a proportion.</summary>
    internal static double WilsonLimit(double proportion, double trials, double z)
    {
        double pull = z * z / trials;
        return (proportion + pull / 2 + z * Math.Sqrt((proportion * (1 - proportion) + pull / 4) / trials)) / (1 + pull);
    }
}
