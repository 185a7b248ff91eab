using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;
using Labeling.Results;
using Labeling.TestSupport;

namespace Labeling.Benchmarks;

internal sealed class LabelingBenchmark() : Benchmark("labeling", "The tuned path against the plain solver, defaults, threads, scaling, and where the time goes")
{
    public override void Run()
    {
        if (!Repository.HasSharedData)
        {
            Console.WriteLine("skipped: it needs the real spectra in ../shared/data");
            return;
        }

        using var workload = new RealWorkload();
        WholeCommand(workload);
        Console.WriteLine("\nIn the library, one thread:");
        Stages(workload, "workload", workload.Library, RealWorkload.Options);
        Stages(workload, "defaults", BuiltInIons.Library, new LabelOptions());
        AgainstLibrarySize(workload);
        AgainstAmbiguity(workload);
    }

    private static void WholeCommand(RealWorkload workload)
    {
        (double Each, ProcessCost Cost) Label(string what, int times, int threads, int runs, params string[] flags)
        {
            string[] arguments = ["label", workload.Repeated(times), "-o", workload.PathOf("out.csv"), "--threads", $"{threads}", .. flags];
            var cost = Enumerable.Range(0, runs).Select(_ =>
            {
                File.Delete(workload.PathOf("out.csv"));
                return Measure.Command(arguments);
            }).MinBy(cost => cost.Seconds);
            double each = cost.Seconds / (times * workload.Spectra.Count);
            Console.WriteLine($"  {what,-28}{times * workload.Spectra.Count,9:N0} spectra {cost.Seconds,7:F2} s {each * 1e6,9:F1} us each {1 / each,8:N0}/s {cost.PeakMegabytes,5:F0} MB");
            return (each, cost);
        }

        Console.WriteLine("The whole command, to CSV:");
        var plain = Label("plain", 1, 1, 1, [.. RealWorkload.Flags, "--solver", "plain"]);
        var once = Label("tuned", 1, 1, 3, RealWorkload.Flags);
        Label("tuned", 10, 1, 3, RealWorkload.Flags);
        var tenth = Label("tuned", 20, 1, 3, RealWorkload.Flags);
        var tuned = Label("tuned", 200, 1, 2, RealWorkload.Flags);
        var two = Label("tuned, two threads", 200, 2, 2, RealWorkload.Flags);
        Label("defaults", 1, 1, 3);
        var defaults = Label("defaults", 50, 1, 2);
        var defaultsTwo = Label("defaults, two threads", 50, 2, 2);
        Console.WriteLine($"tuned is {plain.Each / tuned.Each:F0} times as fast as plain; {plain.Each / once.Each:F0} times on the file once, start-up included");
        Console.WriteLine($"defaults cost {defaults.Each / tuned.Each:F1} times the workload");
        Console.WriteLine($"two threads are {tuned.Each / two.Each:F2} times as fast as one; {defaults.Each / defaultsTwo.Each:F2} times with defaults");
        Console.WriteLine($"two separate processes, which share nothing, do {SideBySide(workload):F2} times the work of one on this machine");
        Console.WriteLine($"ten times the spectra take {tuned.Cost.Seconds / tenth.Cost.Seconds:F1} times the time and {tuned.Cost.PeakMegabytes / tenth.Cost.PeakMegabytes:F2} times the memory");
    }

    private static double SideBySide(RealWorkload workload)
    {
        string input = workload.Repeated(50);
        double Seconds(string output) => Measure.Command(["label", input, "-o", workload.PathOf(output), "--threads", "1", .. RealWorkload.Flags]).Seconds;
        double alone = Seconds("alone.csv");
        var other = Task.Run(() => Seconds("other.csv"));
        return alone / Seconds("one.csv") + alone / other.Result;
    }

    private static void Stages(RealWorkload workload, string what, SignatureLibrary library, LabelOptions options)
    {
        Spectrum[] spectra = [.. workload.Spectra.Where(spectrum => !spectrum.IsEmpty)];
        using var workspace = new Workspace(new LabelSetup(library, options));
        LabeledSpectrum[] results = [.. spectra.Select((spectrum, index) => new LabeledSpectrum(index, spectrum, workspace.Label(spectrum)))];
        var (solves, fallbacks) = (workspace.Work.Solves, workspace.Work.Fallbacks);
        double Each(Action all) => Measure.Seconds(all) / spectra.Length * 1e6;
        double whole = Each(() => Array.ForEach(spectra, spectrum => workspace.Label(spectrum)));
        double fit = Each(() => Array.ForEach(spectra, spectrum => workspace.Load(spectrum)));
        double searched = options.Ranges ? Cost(spectra, library, options with { Ranges = false }).Microseconds : whole;
        double read = Each(() => _ = SpectrumFile.Read(RealWorkload.SpectraFile).Count());
        double write = Each(() =>
        {
            using var writer = new CsvResultWriter(Stream.Null);
            Array.ForEach(results, writer.Write);
        });
        double total = read + whole + write;
        Console.WriteLine($"{what}: {total:F1} us each = reading {read / total:P0}, presolve and best fit {fit / total:P0}, labels and names {(searched - fit) / total:P0}, "
            + $"ranges {(whole - searched) / total:P0}, writing {write / total:P0}; {total / (read + write):F1} times reading and writing alone");

        double[] times = [.. spectra.Select(spectrum => Enumerable.Range(0, 3).Min(_ => Measure.Once(() => workspace.Label(spectrum))) * 1e6).Order()];
        Console.WriteLine($"  one spectrum: median {times[times.Length / 2]:F0} us, 99th percentile {times[times.Length * 99 / 100]:F0} us, worst {times[^1]:F0} us");
        Console.WriteLine($"  {solves / (double)spectra.Length:F1} solves each; {fallbacks} of {solves:N0} fell back to GLOP");
        Console.WriteLine($"  allocated for each spectrum: {Allocated(() => Array.ForEach(spectra, spectrum => workspace.Load(spectrum))) / spectra.Length} bytes by presolve and best fit, "
            + $"{Allocated(() => Array.ForEach(spectra, spectrum => workspace.Label(spectrum))) / spectra.Length} bytes with the result");
    }

    /// <summary>The others lie either where the spectra have no peak, or anywhere, so that some become rivals.</summary>
    private static void AgainstLibrarySize(RealWorkload workload)
    {
        Console.WriteLine("\nAgainst library size (the first 100 real signatures and made-up ones):");
        var random = new SeededRandom(1);
        double[] costs = [0, 0];
        foreach (int size in (int[])[100, 500, 1000, 5000])
        {
            double Of(int lowest, int span) => Cost(workload.Spectra, new SignatureLibrary(workload.Library.Signatures.Take(100).Concat(Enumerable.Range(0, size - 100).Select(j =>
            {
                int mass = lowest + random.Next(span);
                return new Signature($"X{j}", null, [mass, mass + 1, mass + 2], [1, random.NextDouble(0.01, 0.3), random.NextDouble(0.001, 0.3)]);
            }))), RealWorkload.Options).Microseconds;
            double apart = Of(2000, 5000), spread = Of(1, 5000);
            costs = size == 100 ? [apart, spread] : costs;
            Console.WriteLine($"  {size,5} signatures: {apart / costs[0]:F2} times the cost with the others above m/z 2,000; {spread / costs[1]:F2} times with them anywhere up to 5,000");
        }
    }

    private static void AgainstAmbiguity(RealWorkload workload)
    {
        Console.WriteLine("\nAgainst ambiguity (built-in ions, no ranges, every fourth spectrum):");
        Spectrum[] spectra = [.. workload.Spectra.Where((_, index) => index % 4 == 0)];
        double first = 0;
        foreach (double slack in (double[])[0.001, 0.01, 0.02, 0.04, 0.06])
        {
            var (microseconds, labels) = Cost(spectra, BuiltInIons.Library, new LabelOptions { Slack = slack, Ranges = false });
            first = first == 0 ? microseconds : first;
            Console.WriteLine($"  slack {slack,-6}{labels,10:N0} labels each {microseconds / first,6:F1} times the cost");
        }
    }

    private static (double Microseconds, double Labels) Cost(IReadOnlyList<Spectrum> spectra, SignatureLibrary library, LabelOptions options)
    {
        using var labeler = new Labeler(library, options);
        double labels = 0;
        return (Measure.Seconds(() => labels = spectra.Average(spectrum => (double)labeler.Label(spectrum).LabelCount), 3) / spectra.Count * 1e6, labels);
    }

    private static long Allocated(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
