using Labeling.Common;

namespace Labeling.Generator;

/// <summary>
/// A stretch of several GC-MS runs in which compounds overlap. Each run has its own shift and peak width, each compound a further
/// shift of its own, and the noise grows with the signal: that of counting, and 3 % of each value.
/// </summary>
/// <param name="Samples">Each run, one scan after another.</param>
/// <param name="Spectra">Each compound's share on each channel. They have a few ions in common.</param>
/// <param name="Amounts">Each compound's expected counts in each run.</param>
internal sealed record Chromatograms(IReadOnlyList<double[]> Samples, IReadOnlyList<double[]> Spectra, IReadOnlyList<double[]> Amounts)
{
    public const int Channels = 120, FirstMz = 40;

    private const double MedianAmount = 2e5, Flicker = 0.03;

    /// <summary>Draws a set. The peaks keep their shape whatever the number of scans, and lie 1.6 standard deviations apart on average.</summary>
    public static Chromatograms Generate(int compounds, int samples, int scans, int seed)
    {
        var random = new SeededRandom(seed);
        double[] Peaks(double filled) => [.. Enumerable.Range(0, Channels).Select(_ => random.NextDouble() < filled ? Math.Pow(random.NextDouble(), 4) : 0)];
        double[] common = Peaks(0.1);
        double[][] spectra = [.. Enumerable.Range(0, compounds).Select(_ =>
        {
            double[] peaks = [.. Peaks(0.3).Zip(common, (own, shared) => own + shared * random.NextDouble())];
            double total = peaks.Sum();
            return Array.ConvertAll(peaks, peak => peak / total);
        })];

        double width = scans / (1.6 * compounds + 7);
        double[] centres = [.. Enumerable.Range(0, compounds).Select(m => width * (4.3 + 1.6 * m + random.NextDouble(-0.3, 0.3)))];
        double[][] amounts = [.. centres.Select(_ => MedianAmount * Math.Exp(0.5 * random.NextNormal()))
            .Select(median => Enumerable.Range(0, samples).Select(_ => median * Math.Exp(0.5 * random.NextNormal())).ToArray())];
        return new Chromatograms([.. Enumerable.Range(0, samples).Select(Run)], spectra, amounts);

        double[] Run(int k)
        {
            double shift = width * random.NextDouble(-1, 1), spread = width * random.NextDouble(0.9, 1.1);
            double[] places = Array.ConvertAll(centres, centre => centre + shift + 0.1 * width * random.NextNormal());
            return [.. Enumerable.Range(0, scans).SelectMany(t =>
            {
                double[] heights = [.. places.Select((place, m) => amounts[m][k] * Math.Exp(-Math.Pow((t - place) / spread, 2) / 2) / (spread * Math.Sqrt(Math.Tau)))];
                return Enumerable.Range(0, Channels).Select(channel => Measure(heights.Select((height, m) => height * spectra[m][channel]).Sum()));
            })];
        }

        double Measure(double mean) => mean < 30
            ? PortalRecording.Poisson(mean, random)
            : Math.Max(Math.Round(mean + Math.Sqrt(mean + Math.Pow(Flicker * mean, 2)) * random.NextNormal()), 0);
    }
}
