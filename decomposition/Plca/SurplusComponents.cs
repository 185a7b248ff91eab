using System.Numerics.Tensors;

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

    /// <summary>Two spectra that differ in less than the first share of their signal are one compound that the fit has split; so are copies that differ in less than the second.</summary>
    private const double SameSpectrum = 0.05, SameMainPeaks = 0.25;

    /// <summary>The state without its surplus, the last spectra of the components that were removed, and how many of those were splinters.</summary>
    /// <param name="state">A fit that has settled.</param>
    /// <param name="first">The first component that may go: 1 keeps the background.</param>
    /// <param name="cancellation">Checked after each iteration.</param>
    public static (PlcaIteration State, List<double[]> Removed, int Merged) Remove(PlcaIteration state, int first, CancellationToken cancellation)
    {
        var (removed, merged) = (new List<double[]>(), 0);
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
            bool repeats = IsRepeat(state, column, first) || IsSplinter(state, trial, column, first);
            if (repeats || IsNoise(score, trialScore, state.Spectra.Rows))
            {
                merged += repeats ? 1 : 0;
                removed.Add(state.Spectra.Column(column));
                remaining.RemoveAt(column);
                (state, score) = (trial, trialScore);
            }
        }

        return (state, removed, merged);
    }

    public static bool HasRepeat(PlcaIteration state, int first) => Enumerable.Range(first, state.Count - first).Any(component => IsRepeat(state, component, first));

    private static bool IsRepeat(PlcaIteration state, int component, int first) => Enumerable.Range(first, state.Count - first).Where(other => other != component)
        .Any(other => AreOne(state.Spectra.Column(component), state.Spectra.Column(other)));

    private static bool AreOne(double[] first, double[] second) =>
        first.Zip(second, (a, b) => Math.Abs(a - b)).Sum() < 2 * first.Sum() * (Likeness.Cosine(first, second) >= Likeness.Copy ? SameMainPeaks : SameSpectrum);

    /// <summary>Whether it holds only what changes in another's spectrum: without it, the fit of each scan that it is in is a copy of what it was.</summary>
    private static bool IsSplinter(PlcaIteration with, PlcaIteration without, int component, int first)
    {
        Term TermOf(int k) => new(with.Spectra.Column(k), with.Intensities.Column(k));
        static double[] Fitted(PlcaIteration state, int t) => [.. Enumerable.Range(0, state.Spectra.Rows).Select(m => TensorPrimitives.Dot<double>(state.Spectra[m], state.Intensities[t]))];
        var own = TermOf(component);
        double least = Likeness.Faint * own.Profile.Max();
        return Enumerable.Range(first, with.Count - first).Any(other => other != component && Likeness.MayBeSplit(own, TermOf(other)))
            && Enumerable.Range(0, own.Profile.Length).Where(t => own.Profile[t] > least).All(t => AreOne(Fitted(with, t), Fitted(without, t)));
    }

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
