using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;
using Labeling.TestSupport;

namespace Labeling.Benchmarks;

internal sealed class ExactMassBenchmark() : Benchmark("exact-masses", "The cost of a peak under a mass tolerance, beside its cost at unit mass.")
{
    public override void Run()
    {
        List<Spectrum> spectra = [.. SpectrumFile.Read(Repository.SharedData("truth/compounds/spectra-exact.csv"))];
        double Seconds(string? tolerance)
        {
            using var labeler = new Labeler(BuiltInIons.Library, new LabelOptions { Source = IonSource.Electron, MassTolerance = tolerance is null ? null : MassTolerance.Parse(tolerance) });
            return Measure.Seconds(() => _ = labeler.LabelAll(spectra, 1).Count());
        }

        double unit = Seconds(null) / spectra.Sum(spectrum => spectrum.Channels.Length);
        foreach (string tolerance in (string[])["5mDa", "30mDa"])
        {
            double exact = Seconds(tolerance) / spectra.Sum(spectrum => spectrum.Measured!.Resolve(MassTolerance.Parse(tolerance)).Positions.Length);
            Console.WriteLine($"{tolerance}: {exact / unit:F2} times unit mass, which takes {unit * 1e6:F1} us a peak");
        }
    }
}
