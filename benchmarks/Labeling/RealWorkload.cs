using System.Text;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.TestSupport;

namespace Labeling.Benchmarks;

/// <summary>The 4,000 real spectra and the 2004 library, with the settings that the headline figure is measured at.</summary>
internal sealed class RealWorkload : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("ionlabel-benchmark-").FullName;

    public static string SpectraFile => Repository.SharedData("edam/spc_positive.txt");

    public static string LibraryFile => Repository.SharedData("edam/pion-sigs.txt");

    public static LabelOptions Options => new() { ErrorBound = 0.02, Ranges = false, Names = false };

    public static string[] Flags => ["--library", LibraryFile, "--error", "0.02", "--no-ranges", "--no-names"];

    public List<Spectrum> Spectra { get; } = [.. SpectrumFile.Read(SpectraFile)];

    public SignatureLibrary Library { get; } = SignatureFile.Read(LibraryFile);

    /// <summary>A file with the spectra so many times over.</summary>
    public string Repeated(int times)
    {
        string path = Path.Combine(folder, $"x{times}.txt"), text = File.ReadAllText(SpectraFile) + "\n";
        using var writer = new StreamWriter(path, append: false, Encoding.ASCII);
        for (int i = 0; i < times; i++)
        {
            writer.Write(text);
        }

        return path;
    }

    public string PathOf(string name) => Path.Combine(folder, name);

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
