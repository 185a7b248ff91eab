using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Labeling.Decomposition;
using Labeling.Evaluation;
using Labeling.Formats;
using Labeling.Generator;
using Labeling.TestSupport;
using MathNet.Numerics.Statistics;

namespace Labeling.Benchmarks;

internal sealed class PlcaBenchmark() : Benchmark("plca", "A PLCA iteration against scikit-learn's KL NMF, its growth with the scans, and what the ICA start saves.")
{
    /// <summary>The difference of two runs leaves out the cost of starting.</summary>
    private const string Peer = """
        import sys, time, warnings, numpy
        from sklearn.decomposition import NMF
        warnings.simplefilter("ignore")
        x = numpy.load(sys.argv[1]).astype(float)
        x /= x.max()
        def seconds(data, iterations):
            start = time.process_time()
            NMF(8, init="random", solver="mu", beta_loss="kullback-leibler", tol=0, max_iter=iterations, random_state=1).fit(data)
            return time.process_time() - start
        from scipy.sparse import csr_matrix
        for data in (x, csr_matrix(x)):
            print((min(seconds(data, 55) for _ in range(3)) - min(seconds(data, 5) for _ in range(3))) / 50)
        """;

    public override void Run()
    {
        string file = Repository.SharedData("decomposition/ms_series/gcms_run.npy");
        if (File.Exists(file))
        {
            var array = NpyArray.Read(file);
            double once = Iteration(array, 1);
            Console.WriteLine($"gcms_run, 8 components, one iteration: {1e3 * once:F3} ms");
            Console.WriteLine(PeerIteration(file) is [var dense, var sparse]
                ? $"scikit-learn: {1e3 * dense:F2} ms, {dense / once:F1} times as long; on a sparse matrix {1e3 * sparse:F2} ms, {sparse / once:F1} times"
                : "scikit-learn could not be run; set PYTHON to an interpreter that has it");
            Console.WriteLine($"ten times the scans: {Iteration(array, 10) / once:F1} times as long");
        }
        else
        {
            Console.WriteLine($"{file} is missing, so there is no comparison with scikit-learn");
        }

        CompareStarts();
    }

    private static double Iteration(NpyArray array, int copies)
    {
        double[] values = [.. Enumerable.Repeat(array.Data.ToArray(), copies).SelectMany(copy => copy)];
        var state = new PlcaIteration(StudyTable.Series(values, array.Shape[1]).Entries, 8, new PlcaOptions());
        state.StartAtRandom(new(1));
        return Measure.Seconds(() => state.Step(), 100);
    }

    private static double[]? PeerIteration(string file)
    {
        string python = Environment.GetEnvironmentVariable("PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");
        var start = new ProcessStartInfo(python, ["-c", Peer, file]) { RedirectStandardOutput = true, Environment = { ["OPENBLAS_NUM_THREADS"] = "1", ["OMP_NUM_THREADS"] = "1" } };
        try
        {
            using var process = Process.Start(start)!;
            return [.. process.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => double.Parse(line, CultureInfo.InvariantCulture))];
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>The paper compares 30 iterations from a random start with the fewest after ICA that do as well.</summary>
    private static void CompareStarts()
    {
        var runs = Enumerable.Range(1, 20).Select(seed => PortalRecording.Generate(seed))
            .Select(recording => (Recording: recording with { Counts = default }, Series: StudyTable.Series(recording.Counts, PortalRecording.Channels)))
            .ToList();
        PlcaFit Fit(int run, PlcaStart start, int iterations) => Plca.Fit(runs[run].Series, new PlcaOptions { Rule = ActivationRule.Background, Start = start, MaxIterations = iterations, Seed = -run });
        double[] Ratios(PlcaStart start, int iterations) => [.. runs.Select((run, i) => SeparationScores.PassRatios(run.Recording, Fit(i, start, iterations)).HarmonicMean())];

        // The two are timed in turn, so that a busy spell of the machine falls on both.
        double Saving(int iterations)
        {
            var pairs = Enumerable.Range(0, 60).Select(_ => (Slow: Measure.Once(() => Fit(0, PlcaStart.Random, 30)), Fast: Measure.Once(() => Fit(0, PlcaStart.Ica, iterations)))).ToList();
            return pairs.Min(pair => pair.Slow) / pairs.Min(pair => pair.Fast);
        }

        double[] random = Ratios(PlcaStart.Random, 30);
        Console.WriteLine($"portal, 10 iterations after ICA against 30 from a random start: {Saving(10):F2} times as fast");
        foreach (var (name, statistic) in new (string, Func<IEnumerable<double>, double>)[] { ("the paper's harmonic mean", Statistics.HarmonicMean), ("the median run", Statistics.Median) })
        {
            int needed = Enumerable.Range(1, 30).FirstOrDefault(iterations => statistic(Ratios(PlcaStart.Ica, iterations)) >= statistic(random), 30);
            Console.WriteLine($"equal SNR by {name} ({statistic(random):F1} dB): {needed} iterations after ICA, {Saving(needed):F2} times as fast");
        }
    }
}
