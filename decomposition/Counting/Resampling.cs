using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>
/// The stability of components under the Bayesian bootstrap (Rubin, 1981): each scan, sample or stretch of channels gets a random
/// weight, and the method starts afresh. No row is lost altogether, as it might be by drawing with replacement.
/// </summary>
internal static class Resampling
{
    public const int Draws = 5;

    /// <summary>Gives each component the mean cosine between its spectrum and its counterpart in the refits.</summary>
    /// <param name="fit">The fit to all the data.</param>
    /// <param name="options">The seed and the threads.</param>
    /// <param name="units">How many weights a draw has.</param>
    /// <param name="refit">Gives the spectra for these weights, whose mean is 1, from a start of its own.</param>
    /// <param name="progress">Hears of each draw.</param>
    public static T WithStability<T>(this T fit, FitOptions options, int units, Func<double[], SeededRandom, IEnumerable<IReadOnlyList<double>>> refit, Action<FitProgress>? progress)
        where T : MixtureFit
    {
        double[][] spectra = [.. fit.Filled.Select(component => component.Spectrum.ToArray())];
        var sums = new double[spectra.Length];
        var draws = OrderedPipeline.Map(Enumerable.Range(0, Draws), Math.Min(options.Threads, Draws), 1, () => 0, (_, draw) =>
        {
            var random = new SeededRandom(options.Seed, -100 - draw);
            double[] weights = [.. Enumerable.Range(0, units).Select(_ => 1e-3 - Math.Log(1 - random.NextDouble()))];
            return Likeness.Match(spectra, [.. refit(weights, random).Select(spectrum => spectrum.ToArray())], (a, b) => Math.Abs(Likeness.Cosine(a, b)));
        });
        foreach (var (draw, cosines) in draws.Index())
        {
            sums = [.. sums.Zip(cosines, (sum, cosine) => sum + cosine)];
            progress?.Invoke(new FitProgress(draw + 1, (draw + 1.0) / Draws));
        }

        // Empty components come last.
        return (T)((MixtureFit)fit with { Components = [.. fit.Components.Select((component, k) => k < sums.Length ? component with { Stability = sums[k] / Draws } : component)] });
    }
}
