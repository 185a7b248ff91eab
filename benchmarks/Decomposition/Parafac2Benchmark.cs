using Labeling.Decomposition;
using Labeling.Evaluation;
using Labeling.Formats;
using Labeling.Generator;
using Labeling.TestSupport;
using MathNet.Numerics.Statistics;

namespace Labeling.Benchmarks;

internal sealed class Parafac2Benchmark() : Benchmark("parafac2", "One start of direct PARAFAC2 against recorded times of TensorLy, and its growth with the scans.")
{
    /// <summary>
    /// Processor seconds of one start of TensorLy 0.9.0's parafac2 at ranks 1 to 4: one thread of an AMD EPYC, line search, tolerance
    /// 1e-8, at most 500 iterations. They were recorded once, so the ratios hold only on a like processor.
    /// </summary>
    private static readonly (string File, double[] Seconds)[] Peer =
    [
        ("amino/amino.npy", [0.01, 0.07, 0.31, 0.82]),
        ("gcms_intervals/interval_a.npy", [0.01, 0.09, 1.17, 1.22]),
        ("gcms_intervals/interval_b.npy", [0.01, 0.87, 1.02, 1.04]),
        ("gcms_intervals/interval_c.npy", [0.01, 0.14, 0.15, 0.82]),
        ("gcms_intervals/interval_d.npy", [0.01, 0.88, 1.56, 1.59]),
    ];

    public override void Run()
    {
        Console.WriteLine($"ten times the scans: an iteration takes {Iteration(500) / Iteration(50):F1} times as long");
        if (!Repository.HasSharedData)
        {
            Console.WriteLine("../shared/data is missing, so there is no comparison with TensorLy");
            return;
        }

        var ratios = new List<double>();
        foreach (var (file, seconds) in Peer)
        {
            var array = NpyArray.Read(Repository.SharedData("decomposition/" + file));
            SpectrumSeries[] samples = [.. array.Data.ToArray().Chunk(array.Shape[1] * array.Shape[2]).Select(sample => StudyTable.Series(sample, array.Shape[2]))];
            foreach (var (index, peer) in seconds.Index())
            {
                Parafac2Fit? fit = null;
                double ours = Measure.Seconds(() => fit = Parafac2.Fit(samples, index + 1), 2) / fit!.Convergence.Starts;
                ratios.Add(peer / ours);
                Console.WriteLine($"{Path.GetFileNameWithoutExtension(file),-11} rank {index + 1}: R2 {fit.R2:F4}, {1e3 * ours,5:F1} ms a start, {peer / ours,3:F0} times as fast");
            }
        }

        Console.WriteLine($"median {ratios.Median():F0} times as fast, least {ratios.Min():F0}");
    }

    private static double Iteration(int scans)
    {
        var data = new SampleSet([.. ThreeWayData.Generate(new ThreeWayOptions { Scans = scans, Channels = 200 }, 1).Noisy.Select(sample => StudyTable.Series(sample, 200))]);
        var fit = new DirectFit(data, data.LeadingSpectra(4));
        return Measure.Seconds(() => fit.Step(), 100);
    }
}
