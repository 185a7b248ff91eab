using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;
using Labeling.Particles;
using Labeling.Results;
using Labeling.TestSupport;

namespace Labeling.Benchmarks;

/// <summary>Sets the whole way from a folder of particles to unit-mass spectra beside the least that any reader must do.</summary>
internal sealed class RawBenchmark() : Benchmark("raw", "raw processing on one thread, beside merely reading and unzipping the same files")
{
    private const int Particles = 300, Rounds = 12;

    public override void Run()
    {
        if (!Repository.HasSharedData)
        {
            Console.WriteLine("This benchmark needs the real particles in ../shared/data.");
            return;
        }

        var seaSpray = new RawReadOptions { CalibrationFile = Repository.SharedData("atofms/fates-a/derived.cal") };
        Compare("TSI particles", [.. Read("tsi-b/b", new()), .. Read("tsi-clustering", new())]);
        Compare("Prather sea spray, zipped", [.. Read("fates-a/a", seaSpray).Where(particle => particle is { Positive: not null, Negative: not null })]);
    }

    private static IEnumerable<RawParticle> Read(string folder, RawReadOptions raw) =>
        InstrumentFiles.ReadParticles(Repository.SharedData($"atofms/{folder}"), new ReadOptions { Raw = raw, OnSkipped = _ => { } });

    private static void Compare(string title, RawParticle[] real)
    {
        var folder = Directory.CreateTempSubdirectory("ionlabel-raw-");
        try
        {
            TsiSetWriter.Write(folder.FullName, Enumerable.Range(0, Particles).Select(i => real[i % real.Length] with { Id = $"p{i:D5}" }));
            (string Name, Action Work)[] rows =
            [
                ("read and unzip only", () => UnzipBenchmark.ReadAll(folder.FullName, verify: false)),
                ("the same, with checksums", () => UnzipBenchmark.ReadAll(folder.FullName, verify: true)),
                ("to spectra, defaults", () => ToSpectra(folder.FullName, new())),
                ("labeled into a run", () => Store(folder.FullName)),
                ("to spectra, plain bins", () => ToSpectra(folder.FullName, new() { Peaks = PeakPicking.Bins, Recalibration = Recalibration.None })),
                ("to spectra, as Enchilada", () => ToSpectra(folder.FullName, new() { Peaks = PeakPicking.Enchilada, Recalibration = Recalibration.Enchilada })),
            ];

            // The rows take turns, so that a busy moment of the machine costs them all alike; the first rounds warm them up.
            double[] best = [.. rows.Select(_ => double.PositiveInfinity)];
            for (int turn = 0; turn < Rounds * rows.Length; turn++)
            {
                var before = Environment.CpuUsage.TotalTime;
                rows[turn % rows.Length].Work();
                best[turn % rows.Length] = Math.Min(best[turn % rows.Length], (Environment.CpuUsage.TotalTime - before).TotalSeconds);
            }

            Console.WriteLine($"{title}: {real.Length} real ones, repeated to {Particles}; least processor time of {Rounds} rounds");
            for (int i = 0; i < rows.Length; i++)
            {
                Console.WriteLine($"  {rows[i].Name,-26}{best[i] / Particles * 1e6,7:F0} us a particle{best[i] / best[0],7:F2} x the first row{best[i] / best[1],7:F2} x the second");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Store(string folder)
    {
        using var labeler = new Labeler(BuiltInIons.Library);
        using var writer = RunWriter.Create(Path.Join(folder, "run.db"), new RunSetup(labeler.Library, labeler.Options));
        foreach (var labeled in labeler.LabelAll(writer.Pending(SpectrumFile.Read(folder)), 1))
        {
            writer.Write(labeled);
        }

        writer.Complete();
    }

    private static void ToSpectra(string folder, RawProcessingOptions processing)
    {
        int spectra = SpectrumFile.Read(folder, options: new ReadOptions { Raw = new() { Processing = processing } }).Count();
        if (spectra != 2 * Particles)
        {
            throw new InvalidOperationException($"{spectra} spectra were read of {2 * Particles}");
        }
    }
}
