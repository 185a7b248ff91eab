using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;

namespace Labeling.Evaluation;

/// <summary>What a spectrum was made of.</summary>
/// <param name="Ideal">The spectrum with no noise and no unknown.</param>
/// <param name="Quantities">The signatures that made it, on any scale; null if only the ideal spectrum is known.</param>
public sealed record TrueSpectrum(Spectrum Ideal, IReadOnlyList<IonQuantity>? Quantities);

/// <summary>The truth of a set of spectra, which is read when it is first needed.</summary>
internal sealed record TruthSet(string Name, string Path, string? SpectraPath, Lazy<List<TrueSpectrum>> Spectra);

/// <summary>The truth of one or more sets of spectra, as files hold it.</summary>
public sealed class GroundTruth
{
    private GroundTruth(SignatureLibrary library, IEnumerable<TruthSet> sets, IReadOnlyList<string> files) => (Library, Sets, Files) = (library, [.. sets], files);

    /// <summary>The library that the spectra were mixed from.</summary>
    public SignatureLibrary Library { get; }

    /// <summary>The files that it rests on.</summary>
    public IReadOnlyList<string> Files { get; }

    internal IReadOnlyList<TruthSet> Sets { get; }

    /// <summary>Opens the truth.</summary>
    /// <param name="path">
    /// A generated folder, for all its sets; any of the three files of one of its sets; or else a table of true quantities or a file
    /// of ideal spectra.
    /// </param>
    /// <param name="library">The library; null takes that of the generated folder, or else the built-in ions.</param>
    /// <param name="options">Takes warnings and cancellation.</param>
    /// <exception cref="InputException">There is no such file, or it is damaged.</exception>
    public static GroundTruth Open(string path, SignatureLibrary? library = null, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        if (!Path.Exists(path))
        {
            throw new InputException(path, null, "no such file or folder");
        }

        if (CampaignFiles.Find(path) is var (table, ions))
        {
            return Open(table, library ?? ions, options);
        }

        if (Generated(path) is ({ } folder, var stored))
        {
            var known = library ?? folder.Library.Known;
            return new GroundTruth(
                known,
                stored.Select(set => new TruthSet(set.Name, set.QuantitiesPath, set.SpectraPath, new(() => QuantityTable.Read(set.QuantitiesPath, known, options)))),
                folder.Files);
        }

        library ??= BuiltInIons.Library;
        List<TrueSpectrum> spectra = QuantityTable.HeaderOf(path) is not null
            ? QuantityTable.Read(path, library, options)
            : [.. SpectrumFile.Read(path, library.Axis, options).Select(ideal => new TrueSpectrum(ideal, null))];
        return spectra.Count > 0
            ? new GroundTruth(library, [new TruthSet(Path.GetFileNameWithoutExtension(path), path, null, new(spectra))], [path])
            : throw new InputException(path, null, "the file holds no spectrum");
    }

    /// <summary>Opens the truth of a generated folder, or of the set that one of its files belongs to. It knows the measured spectra too.</summary>
    /// <exception cref="InputException">The path is neither.</exception>
    public static GroundTruth OpenGenerated(string path, ReadOptions? options = null) => (File.Exists(path) && Generated(path).Folder is null) || CampaignFiles.Find(path) is not null
        ? throw new InputException(path, null, "expected a folder written by 'ionlabel generate spectra' or 'paper', or a file of one of its sets")
        : Open(path, null, options);

    private static (DataSetFolder? Folder, IReadOnlyList<StoredSet> Sets) Generated(string path)
    {
        if (Directory.Exists(path))
        {
            var whole = DataSetFolder.Open(path);
            return whole.Sets.Count > 0 ? (whole, whole.Sets) : throw new InputException(path, null, "the folder holds a library but no spectra; see 'ionlabel generate spectra --help'");
        }

        var parent = new FileInfo(path).Directory!;
        if (parent is { Name: "spectra" or "ideal" or "quantities", Parent.FullName: var above } && DataSetFolder.IsIn(above))
        {
            var folder = DataSetFolder.Open(above);
            if (folder.Sets.FirstOrDefault(set => new[] { set.SpectraPath, set.IdealPath, set.QuantitiesPath }.Any(file => RealPath.Same(file, path))) is { } one)
            {
                return (folder, [one]);
            }
        }

        return (null, []);
    }
}
