using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;
using Labeling.Results;
using Labeling.TestSupport;

namespace Labeling.Benchmarks;

internal sealed class StoringBenchmark() : Benchmark("storing", "The cost of storing real spectra beside that of labeling them, on one thread")
{
    private const int Copies = 10;

    public override void Run()
    {
        if (!Repository.HasSharedData)
        {
            Console.WriteLine("skipped: ../shared/data is missing");
            return;
        }

        var spectra = SpectrumFile.Read(Repository.SharedData("edam/spc_positive.txt")).ToList();
        Compare("the paper's library", SignatureFile.Read(Repository.SharedData("edam/pion-sigs.txt")), spectra);
        Compare("the built-in ions", BuiltInIons.Library, spectra);
    }

    private static void Compare(string name, SignatureLibrary library, List<Spectrum> spectra)
    {
        using var labeler = new Labeler(library);
        string path = Path.Combine(Path.GetTempPath(), $"ionlabel-benchmark-{Guid.NewGuid():N}.db");
        List<LabeledSpectrum> results = [];
        double labeling = Measure.Seconds(() => results = [.. labeler.LabelAll(spectra, 1)], runs: 2) / spectra.Count;
        var many = Enumerable.Repeat(results, Copies).SelectMany(copy => copy).Select((item, index) => item with { Index = index }).ToList();
        double storing = Measure.Seconds(Store, runs: 3) / many.Count;
        using var text = new MemoryStream();
        Write(new JsonLinesWriter(text), results);
        Console.WriteLine(
            $"{name,-20} labeling {labeling * 1e6:F0} us a spectrum, storing {storing * 1e6:F0} us ({storing / labeling:P0} of labeling); "
            + $"{new FileInfo(path).Length / many.Count} bytes a spectrum with its peaks, against {text.Length / results.Count} in JSON Lines without");
        File.Delete(path);

        void Store()
        {
            File.Delete(path);
            Write(RunWriter.Create(path, new RunSetup(library, labeler.Options)), many);
        }
    }

    private static void Write(IResultWriter writer, List<LabeledSpectrum> results)
    {
        using (writer)
        {
            results.ForEach(writer.Write);
            writer.Complete();
        }
    }
}
