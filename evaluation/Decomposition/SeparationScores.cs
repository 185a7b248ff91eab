using Labeling.Decomposition;
using Labeling.Generator;
using MathNet.Numerics.Statistics;

namespace Labeling.Evaluation;

/// <summary>The measures by which the decomposition papers judge a fit against a known truth.</summary>
internal static class SeparationScores
{
    /// <summary>The Pearson correlation of each true vector with its estimate, under the one-to-one matching with the largest total. One left unmatched scores 0.</summary>
    public static double[] Recovery(IReadOnlyList<IReadOnlyList<double>> truth, IEnumerable<IReadOnlyList<double>> estimates)
    {
        var found = estimates.ToList();
        double[][] table = [.. truth.Select(vector => found.Select(estimate => Pearson(vector, estimate)).Concat(new double[Math.Max(truth.Count - found.Count, 0)]).ToArray())];
        return Best(0, []);

        // The truths are few, so every matching can be tried.
        double[] Best(int row, int[] taken) => row == table.Length ? [] : Enumerable.Range(0, table[row].Length).Except(taken)
            .Select(column => (double[])[table[row][column], .. Best(row + 1, [.. taken, column])])
            .MaxBy(scores => scores.Sum())!;
    }

    /// <summary>
    /// The paper's signal-to-noise ratio of each pass, 10 log10(peak / root mean square of the quiet scans), on the component whose
    /// profile follows the compound best. It is floored at 0.1 dB, so that a harmonic mean exists.
    /// </summary>
    public static IEnumerable<double> PassRatios(PortalRecording recording, MixtureFit fit) => recording.Compounds.SelectMany(compound =>
    {
        double[] profile = [.. fit.Components.MaxBy(component => Pearson(compound.Profile, component.Profile))!.Profile];
        double noise = Math.Max(profile[compound.QuietScans].RootMeanSquare(), 1e-100);
        return compound.Passes.Select(pass => Math.Max(10 * Math.Log10(profile[(pass - 10)..(pass + 40)].Max() / noise), 0.1));
    });

    /// <summary>R2 in percent of a fit to the noisy data, measured against the data without their noise.</summary>
    public static double NoiseFreeR2(ThreeWayData data, MixtureFit fit)
    {
        double error = 0, squares = 0;
        int channels = fit.Axis.Count;
        foreach (var (scan, clean) in data.Clean.SelectMany(sample => sample.ToArray().Chunk(channels)).Index())
        {
            squares += clean.Sum(value => value * value);
            foreach (var component in fit.Components)
            {
                for (int i = 0; i < channels; i++)
                {
                    clean[i] -= component.Profile[scan] * component.Spectrum[i];
                }
            }

            error += clean.Sum(value => value * value);
        }

        return 100 * (1 - error / squares);
    }

    private static double Pearson(IReadOnlyList<double> first, IReadOnlyList<double> second) =>
        Correlation.Pearson(first, second) is var value && double.IsFinite(value) ? value : 0;
}
