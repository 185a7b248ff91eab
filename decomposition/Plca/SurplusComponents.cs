namespace Labeling.Decomposition;

/// <summary>
/// Empties the components that a fit does not need. The priors alone leave them fitting noise or repeating another component, so
/// each is taken out on trial, smallest first, and stays out if the others make up for it.
/// </summary>
internal static class SurplusComponents
{
    private const int TrialIterations = 40;

    /// <summary>A loss of deviance below this share of the intensity is negligible even in data without noise.</summary>
    private const double Negligible = 3e-4;

    /// <summary>Two spectra that differ in less than this share of their signal are one compound that the fit has split.</summary>
    private const double SameSpectrum = 0.05;

    /// <summary>The state without its surplus, and the last spectra of the components that were removed.</summary>
    /// <param name="state">A fit that has settled.</param>
    /// <param name="first">The first component that may go: 1 keeps the background.</param>
    /// <param name="cancellation">Checked after each iteration.</param>
    public static (PlcaIteration State, List<double[]> Removed) Remove(PlcaIteration state, int first, CancellationToken cancellation)
    {
        var removed = new List<double[]>();
        var remaining = Enumerable.Range(0, state.Count).ToList();
        var score = state.Score();
        foreach (int candidate in remaining.Skip(first).OrderBy(k => state.Intensities.Column(k).Sum()).ToList())
        {
            if (state.Count == 1)
            {
                break;
            }

            int column = remaining.IndexOf(candidate);
            var trial = state.Without(column);
            for (int i = 0; i < TrialIterations; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                trial.Step();
            }

            var trialScore = trial.Score();
            if (IsRepeat(state, column, first) || IsNoise(score, trialScore, state.Spectra.Rows))
            {
                removed.Add(state.Spectra.Column(column));
                remaining.RemoveAt(column);
                (state, score) = (trial, trialScore);
            }
        }

        return (state, removed);
    }

    private static bool IsRepeat(PlcaIteration state, int component, int first) => Enumerable.Range(first, state.Count - first)
        .Any(other => other != component && Enumerable.Range(0, state.Spectra.Rows).Sum(m => Math.Abs(state.Spectra[m, other] - state.Spectra[m, component])) / 2 < SameSpectrum);

    /// <summary>
    /// In units of the dispersion, a component that fits pure noise gains about the largest squared singular value of a random matrix,
    /// (sqrt T + sqrt M)², spread over all scans, and up to 6 ln T in its best one where counts are sparse. A needed one gains
    /// clearly more in some stretch of scans.
    /// </summary>
    private static bool IsNoise(PlcaScore with, PlcaScore without, int channels)
    {
        int scans = with.Deviances.Length;
        double burst = 8 * Math.Log(scans + 1) * with.Dispersion, steady = 2 * Math.Pow(1 + Math.Sqrt((double)channels / scans), 2) * with.Dispersion;
        double excess = 0;
        for (int t = 0; t < scans && excess <= burst; t++)
        {
            excess = Math.Max(excess + without.Deviances[t] - with.Deviances[t] - steady - Negligible * with.Totals[t], 0);
        }

        return excess <= burst;
    }
}
