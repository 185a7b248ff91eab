using System.Globalization;
using Labeling.Common;

namespace Labeling.Benchmarks;

internal sealed class ClusterMemoryBenchmark() : Benchmark("cluster-memory", "peak memory of 'ionlabel cluster' on a million spectra")
{
    private const int Spectra = 1_000_000, Kinds = 30, MainPeaks = 10, NoisePeaks = 140, Distinct = 20_000;

    public override void Run()
    {
        var folder = Directory.CreateTempSubdirectory("ionlabel-benchmark-");
        try
        {
            string input = Path.Combine(folder.FullName, "spectra.txt");
            string[] peakLines = [.. Enumerable.Range(0, Distinct).Select(PeakLine)];
            AtomicFile.WriteText(input, text =>
            {
                for (int i = 0; i < Spectra; i++)
                {
                    text.WriteLine($"particle-{i:D7}");
                    text.WriteLine(peakLines[i % Distinct]);
                }
            });
            var cost = Measure.Command("cluster", input, "--out", Path.Combine(folder.FullName, "out"));
            int clusters = File.ReadLines(Path.Combine(folder.FullName, "out", "clusters.csv")).Count() - 1;
            Console.WriteLine($"{Spectra:N0} spectra of {MainPeaks + NoisePeaks} peaks ({new FileInfo(input).Length / 1e6:F0} MB of text), {Kinds} kinds, {clusters} clusters");
            Console.WriteLine($"peak memory {cost.PeakMegabytes:F0} MB (limit 2,000); {cost.Seconds:F1} s, {cost.ProcessorSeconds:F1} s of processor time");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>As many peaks as an unfiltered real peak list has: a few that mark its kind, the rest noise.</summary>
    private static string PeakLine(int number)
    {
        SeededRandom kind = new(1, number % Kinds), own = new(2, number);
        int[] channels = [.. Enumerable.Range(10, 290)];
        own.Shuffle<int>(channels);
        var main = Enumerable.Range(0, MainPeaks).Select(_ => (Mz: 10 + kind.Next(110), Area: (int)(kind.NextDouble(100, 2000) * Math.Exp(0.3 * own.NextNormal()))));
        var noise = channels.Take(NoisePeaks).Select(mz => (Mz: mz, Area: 1 + own.Next(9)));
        return string.Concat(main.Concat(noise).OrderBy(peak => peak.Mz).Select(peak => string.Create(CultureInfo.InvariantCulture, $"{peak.Mz} {peak.Area} "))) + "-1";
    }
}
