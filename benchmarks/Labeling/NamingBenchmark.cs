using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;
using Labeling.TestSupport;

namespace Labeling.Benchmarks;

internal sealed class NamingBenchmark() : Benchmark("naming", "What names add to the time and memory of the defaults.")
{
    public override void Run()
    {
        using var workload = new RealWorkload();
        Compare("ambient peak lists", workload.Spectra, null);
        Compare("raw TSI spectra", [.. Enumerable.Repeat(SpectrumFile.Read(Repository.SharedData("atofms/tsi-b/b")).ToList(), 10).SelectMany(spectra => spectra)], null);
        Compare("electron ionisation", [.. SpectrumFile.Read(Repository.SharedData("truth/ams/spectra.csv"))], IonSource.Electron);

        ProcessCost Whole(int times, params string[] flags) => Measure.Command(["label", workload.Repeated(times), "--threads", "1", "-o", workload.PathOf("out.jsonl"), .. flags]);
        ProcessCost few = Whole(2), many = Whole(20), bare = Whole(20, "--no-names");
        Console.WriteLine($"whole program, to JSON Lines: {many.ProcessorSeconds / bare.ProcessorSeconds:F2} times the processor time of --no-names");
        Console.WriteLine($"memory for ten times the spectra: {many.PeakMegabytes / few.PeakMegabytes:F2} times ({many.PeakMegabytes:F0} MB)");
    }

    private static void Compare(string what, List<Spectrum> spectra, IonSource? source)
    {
        double Seconds(bool names)
        {
            using var labeler = new Labeler(BuiltInIons.Library, new LabelOptions { Names = names, Source = source });
            return Measure.Seconds(() => _ = labeler.LabelAll(spectra, 1).Count());
        }

        double without = Seconds(names: false), with = Seconds(names: true);
        Console.WriteLine($"{what}: {with / without:F2} times ({without / spectra.Count * 1e6:F0} us a spectrum without names)");
    }
}
