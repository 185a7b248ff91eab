using System.Globalization;
using Labeling.Formats;

namespace Labeling.Benchmarks;

internal sealed class ReadingBenchmark() : Benchmark("reading", "the text readers beside splitting lines and parsing words, and their memory for ten times the input")
{
    /// <summary>About as many peaks as a real single-particle spectrum has.</summary>
    private const int Spectra = 20_000, Peaks = 24;

    public override void Run()
    {
        string folder = Directory.CreateTempSubdirectory("ionlabel-reading-").FullName;
        try
        {
            string edam = Write(folder, "small.txt", Spectra, text => new EdamWriter(text));
            (string Name, string Path)[] files =
            [
                ("EDAM text", edam),
                ("long table", Write(folder, "small.csv", Spectra, text => new PeakTableWriter(text))),
                ("MSP", Write(folder, "small.msp", Spectra, text => new MspWriter(text))),
                ("MGF", Write(folder, "small.mgf", Spectra, text => new MgfWriter(text))),
            ];
            Console.WriteLine($"{"",-12}{"spectra/s",12}{"MB/s",8}{"x split and parse",20}");
            foreach (var (name, path) in files)
            {
                double seconds = Measure.Seconds(() => GC.KeepAlive(SpectrumFile.Read(path).Sum(spectrum => spectrum.Total)));
                double plain = Measure.Seconds(() => GC.KeepAlive(SumOfWords(path)));
                Console.WriteLine($"{name,-12}{Spectra / seconds,12:N0}{new FileInfo(path).Length / 1e6 / seconds,8:F0}{plain / seconds,20:F2}");
            }

            double small = Measure.Command("info", Write(folder, "medium.txt", 5 * Spectra, text => new EdamWriter(text))).PeakMegabytes;
            double large = Measure.Command("info", Write(folder, "large.txt", 50 * Spectra, text => new EdamWriter(text))).PeakMegabytes;
            Console.WriteLine($"peak memory of 'ionlabel info' on EDAM text: {small:F0} MB for {5 * Spectra:N0} spectra, {large:F0} MB for {50 * Spectra:N0}");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string Write(string folder, string name, int spectra, Func<TextWriter, IPeakListWriter> open)
    {
        string path = Path.Combine(folder, name);
        using var text = new StreamWriter(path);
        var (writer, random) = (open(text), new Random(1));
        for (int i = 0; i < spectra; i++)
        {
            writer.Write(new PeakList(
                i.ToString(CultureInfo.InvariantCulture),
                [.. Enumerable.Range(1, Peaks).Select(peak => 8.0 * peak + random.Next(8))],
                [.. Enumerable.Range(1, Peaks).Select(_ => random.Next(10, 300_000) / 10.0)]));
        }

        return path;
    }

    /// <summary>The usual way to read such files, without any checks, records or binning.</summary>
    private static double SumOfWords(string path) =>
        File.ReadLines(path).SelectMany(line => line.Split(' ', ',')).Sum(word => double.TryParse(word, CultureInfo.InvariantCulture, out double value) ? value : 0);
}
