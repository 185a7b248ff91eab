namespace Labeling.Benchmarks;

internal sealed class PaperDataBenchmark() : Benchmark("paper-data", "Regenerating, labeling and scoring the paper's 60,000 spectra, as whole commands")
{
    private const double Spectra = 60_000, AllowedMegabytes = 1000;

    public override void Run()
    {
        var folder = Directory.CreateTempSubdirectory("ionlabel-benchmark-");
        try
        {
            string data = Path.Combine(folder.FullName, "data"), labels = Path.Combine(folder.FullName, "labels.jsonl");
            Report("generate", "generate", "paper", "--out", data, "--format", "edam");
            Report("label", "label", Path.Combine(data, "spectra"), "--library", Path.Combine(data, "library.txt"), "--max-labels", "all", "-o", labels);
            Report("evaluate", "evaluate", "labels", labels, "--truth", data);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Report(string step, params string[] arguments)
    {
        var cost = Measure.Command(arguments);
        Console.WriteLine(
            $"{step,-9}{cost.Seconds,6:F1} s, {cost.ProcessorSeconds:F1} s of processor, {Spectra / cost.Seconds:N0} spectra/s, "
            + $"peak {cost.PeakMegabytes:F0} MB ({cost.PeakMegabytes / AllowedMegabytes:F2} of 1 GB)");
    }
}
