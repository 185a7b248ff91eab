using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.Generator;

namespace Labeling.Evaluation;

/// <summary>The files of one generated set.</summary>
/// <param name="Name">The name of its recipe.</param>
/// <param name="SpectraPath">The measured spectra.</param>
/// <param name="IdealPath">The ideal spectra.</param>
/// <param name="QuantitiesPath">The true quantities.</param>
internal sealed record StoredSet(string Name, string SpectraPath, string IdealPath, string QuantitiesPath);

/// <summary>A folder that <see cref="DataSetWriter"/> wrote.</summary>
internal sealed class DataSetFolder
{
    internal const string LibraryFile = "library.txt", UnknownsFile = "unknowns.txt";

    private DataSetFolder(string folder, Manifest manifest)
    {
        string manifestPath = Path.Combine(folder, Manifest.FileName);
        var known = ReadSignatures(Path.Combine(folder, LibraryFile), manifest.Library.Hash);
        var unknowns = ReadSignatures(Path.Combine(folder, UnknownsFile), manifest.Library.UnknownsHash);
        SignatureGroup[] groups = [.. manifest.Library.Groups.Select(group =>
            new SignatureGroup([.. group.Members.Select(name => Named(known, name))], Named(unknowns, group.Unknown)))];
        Library = new SyntheticLibrary(
            groups,
            known.Signatures.Except(groups.SelectMany(group => group.Members)),
            unknowns.Signatures.Except(groups.Select(group => group.Unknown)),
            manifest.Library.Channels,
            manifest.Library.Polarity);
        Sets = [.. manifest.Sets.Select(set => new StoredSet(set.Recipe.Name, PathOf(set.Spectra), PathOf(set.Ideal), PathOf(set.Quantities)))];
        Files = [manifestPath, PathOf(LibraryFile), PathOf(UnknownsFile), .. manifest.Sets.SelectMany(set => set.Files).Select(PathOf)];

        string PathOf(string file) => Path.Combine(folder, file);

        Signature Named(SignatureLibrary library, string name) => library.Signatures.FirstOrDefault(signature => signature.Name == name)
            ?? throw new InputException(manifestPath, null, $"a group names '{name}', which is not among the folder's signatures");
    }

    /// <summary>The library of all its sets.</summary>
    public SyntheticLibrary Library { get; }

    /// <summary>The sets, in the order in which they were added.</summary>
    public IReadOnlyList<StoredSet> Sets { get; }

    /// <summary>The path of every file that belongs to it.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>Whether a folder has a manifest.</summary>
    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, Manifest.FileName));

    /// <summary>Reads the manifest and the library.</summary>
    /// <exception cref="InputException">One of them is missing, damaged or was changed, or the manifest is of a newer version.</exception>
    public static DataSetFolder Open(string folder) => IsIn(folder)
        ? new DataSetFolder(folder, Manifest.Read(Path.Combine(folder, Manifest.FileName)))
        : throw new InputException(folder, null, $"there is no {Manifest.FileName}; expected a folder written by 'ionlabel generate'");

    private static SignatureLibrary ReadSignatures(string path, string hash)
    {
        var none = new SignatureLibrary([]);
        var library = hash == none.Hash ? none : SignatureFile.Read(path);
        return library.Hash == hash
            ? library
            : throw new InputException(path, null, "the signatures were changed after the data was generated; generate it again");
    }
}
