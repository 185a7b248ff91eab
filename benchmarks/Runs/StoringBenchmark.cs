using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;
using Labeling.Results;
using Labeling.Storage;
using Labeling.TestSupport;

namespace Labeling.Benchmarks;

internal sealed class StoringBenchmark() : Benchmark("storing", "The cost of storing real spectra beside that of labeling them, and of checking them beside that of storing, on one thread")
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
        CompareChecking(path, many.Count, storing, labeling);
        File.Delete(path);

        void Store()
        {
            File.Delete(path);
            Write(RunWriter.Create(path, new RunSetup(library, labeler.Options)), many);
        }
    }

    /// <summary>Every value is hashed once when it is stored and once when it is read, and opening a run reads its table of spectra.</summary>
    private static void CompareChecking(string path, int count, double storing, double labeling)
    {
        using var run = StoredRun.Open(path);
        var tables = RunSchema.Layout.Tables.Select(table => (Width: table.Columns.Count, Cells: Load(run.Tables.Database, table))).ToList();
        double hashing = Measure.Seconds(() => tables.ForEach(table => Hash(table.Cells, table.Width))) / count;
        double opening = Measure.Seconds(() => run.Tables.Verify("stored_spectrum")) / count;
        double whole = Measure.Seconds(() => RunRescue.Check(path, default), runs: 3) / count;
        Console.WriteLine(
            $"{"",-20} checksums {hashing * 1e6:F2} us a spectrum each way ({hashing / storing:P1} of storing), verifying on opening {opening * 1e6:F2} us ({opening / storing:P1}); "
            + $"'check' of the whole file {whole * 1e6:F0} us ({whole / storing:P0} of storing, {whole / (storing + labeling):P0} of labeling into a run)");

        static Cells Load(Database database, CheckedTable table)
        {
            var cells = new Cells();
            using var rows = database.Prepare($"SELECT {string.Join(", ", table.Columns)} FROM {table.Name}");
            while (rows.NextRow())
            {
                cells.Load(rows, table.Columns.Count);
            }

            return cells;
        }

        static ulong Hash(Cells cells, int width)
        {
            ulong hash = 0;
            for (int start = 0; start < cells.Count; start += width)
            {
                hash = cells.Hash(hash, start, width);
            }

            return hash;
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
