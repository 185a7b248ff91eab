namespace Labeling.Formats;

/// <summary>The commonest peaks of aerosol particles. They never decide a polarity alone, but tip the balance where a mark or a name may state one.</summary>
internal static class CommonIons
{
    /// <summary>Na+, Al+, K+, Ca+, 41K+ and Fe+; CN-, Cl-, CNO-, NO2-, NO3- and HSO4-.</summary>
    private static readonly double[] Cations = [23, 27, 39, 40, 41, 56], Anions = [26, 35, 42, 46, 62, 97];

    public static bool AnionsPrevail(IEnumerable<double> masses) => masses.Select(mass => Math.Round(mass)).Sum(mass => Anions.Contains(mass) ? 1 : Cations.Contains(mass) ? -1 : 0) > 0;
}
