using System.CommandLine;
using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;

namespace Labeling.Cli;

/// <summary>Reads whatever a user may name as a library.</summary>
internal static class LibrarySource
{
    public static Option<double?> BinWidthOption() =>
        CommonOptions.Number("--bin-width", "Channel width for a signature file. Default: what it states, else 1 for m/z and 2 for wavenumbers.");

    /// <summary>The substances of a table, or by the words built-in and none.</summary>
    public static List<Substance> ReadSubstances(string source, SignatureCatalog catalog, Terminal terminal) => source.ToUpperInvariant() switch
    {
        "BUILT-IN" or "BUILTIN" => SubstanceEdits.BuiltInFor(catalog),
        "NONE" => [],
        _ => SubstanceFile.Read(source, SubstanceEdits.IonFinder(catalog), new ReadOptions { OnWarning = terminal.Warn, Cancellation = terminal.Cancellation }),
    };

    /// <summary>A database, its JSON, any signature file, or with no path the built-in ions. A bad record fails the whole file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="terminal">Takes the warnings.</param>
    /// <param name="binWidth">The width of a channel, whatever the file says.</param>
    /// <param name="preferredAxis">The axis for a file that states none.</param>
    /// <param name="layout">What --layout says of a table, which may be nothing; null if the command has no such option for it.</param>
    public static LibraryContents Read(string? path, Terminal terminal, double? binWidth = null, Axis? preferredAxis = null, string? layout = null)
    {
        if (path is null)
        {
            return new LibraryContents(binWidth is { } width ? BuiltInIons.On(new Axis(AxisUnit.MassToCharge, width)) : BuiltInIons.Catalog);
        }

        if (LibraryFile.TryRead(path, terminal.Warn) is { } whole)
        {
            return (binWidth ?? whole.Axis.BinWidth) == whole.Axis.BinWidth
                ? whole
                : throw new UsageException($"--bin-width is for signature files; {path} has bins of {whole.Axis.BinWidth}");
        }

        string Advise(string message) => layout is null ? message.Replace("--layout", "'ionlabel library export' --layout", StringComparison.Ordinal) : message;
        try
        {
            return new LibraryContents(SignatureFile.ReadCatalog(path, new SignatureReadOptions
            {
                FromFormula = Formula.EntryOf,
                BinWidth = binWidth,
                PreferredAxis = preferredAxis,
                Spectra = new ReadOptions { Layout = layout, OnWarning = message => terminal.Warn(Advise(message)), Cancellation = terminal.Cancellation },
            }));
        }
        catch (InputException problem) when (Advise(problem.Problem) != problem.Problem)
        {
            throw new InputException(problem.Path, problem.Line, Advise(problem.Problem), problem);
        }
    }
}
