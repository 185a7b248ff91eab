using Labeling.Evaluation;
using Labeling.Generator;
using Labeling.LibraryDb;

namespace Labeling.Benchmarks;

/// <summary>The whole program with its defaults, on generated particles of both polarities. IONLABEL_PARTICLES sets another number than a million.</summary>
internal sealed class AnalyzeBenchmark() : Benchmark("analyze", "A million particles through analyze, beside label: time, memory and the size of the report")
{
    public override void Run()
    {
        int count = int.TryParse(Environment.GetEnvironmentVariable("IONLABEL_PARTICLES"), out int asked) ? asked : 1_000_000;
        string folder = Directory.CreateTempSubdirectory("ionlabel-benchmark-").FullName;
        try
        {
            string input = Path.Join(folder, "particles.csv"), run = Path.Join(folder, "run.db"), results = Path.Join(folder, "results");
            CampaignFiles.Write(new RealisticCampaign(BuiltInIons.Library, new CampaignRecipe { Count = count }, seed: 1), folder);
            var label = Measure.Command("label", input, "-o", run);
            File.Delete(run);
            var analyze = Measure.Command("analyze", input, "--out", results);
            foreach (var (name, cost) in new[] { ("label", label), ("analyze", analyze) })
            {
                Console.WriteLine($"{name,-8}{count:N0} particles: {cost.Seconds,7:F1} s, {cost.ProcessorSeconds,7:F1} s of processor, {cost.PeakMegabytes,5:F0} MB of memory");
            }

            Console.WriteLine($"analyze takes {analyze.ProcessorSeconds / label.ProcessorSeconds:F2} times the processor time and {analyze.Seconds / label.Seconds:F2} times as long; "
                + $"its report has {new FileInfo(Path.Join(results, "report.html")).Length / 1e6:F1} MB");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
