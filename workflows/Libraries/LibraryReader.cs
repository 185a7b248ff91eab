using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;

namespace Labeling.Workflows;

/// <summary>Reads whatever a user may name as a library.</summary>
public static class LibraryReader
{
    /// <summary>A database, its JSON, any signature file, or with no path the built-in ions.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">The layout of a table, and who hears of warnings.</param>
    /// <param name="binWidth">The width of a channel, whatever a signature file says.</param>
    /// <param name="preferredAxis">The axis for a file that states none.</param>
    /// <exception cref="InputException">A bad record fails the whole file.</exception>
    /// <exception cref="ArgumentException">A database has another bin width.</exception>
    public static LibraryContents Read(string? path, ReadOptions? options = null, double? binWidth = null, Axis? preferredAxis = null)
    {
        if (path is null)
        {
            return new LibraryContents(binWidth is { } width ? BuiltInIons.On(new Axis(AxisUnit.MassToCharge, width)) : BuiltInIons.Catalog);
        }

        if (LibraryFile.TryRead(path, options?.OnWarning) is { } whole)
        {
            return (binWidth ?? whole.Axis.BinWidth) == whole.Axis.BinWidth
                ? whole
                : throw new ArgumentException($"--bin-width is for signature files; {path} has bins of {whole.Axis.BinWidth}");
        }

        var reading = new SignatureReadOptions { FromFormula = Formula.EntryOf, BinWidth = binWidth, PreferredAxis = preferredAxis, Spectra = options ?? new ReadOptions() };
        return new LibraryContents(SignatureFile.ReadCatalog(path, reading));
    }

    /// <summary>The substances of a table, or by the words built-in and none.</summary>
    internal static List<Substance> ReadSubstances(string source, SignatureCatalog catalog, ReadOptions options) => source.ToUpperInvariant() switch
    {
        "BUILT-IN" or "BUILTIN" => SubstanceEdits.BuiltInFor(catalog),
        "NONE" => [],
        _ => SubstanceFile.Read(source, SubstanceEdits.IonFinder(catalog), options),
    };
}
