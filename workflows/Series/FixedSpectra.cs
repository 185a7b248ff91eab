using Labeling.Common;
using Labeling.Decomposition;
using Labeling.Formats;
using Labeling.LibraryDb;

namespace Labeling.Workflows;

/// <summary>Reads the spectra that a decomposition holds fixed.</summary>
internal static class FixedSpectra
{
    /// <summary>Those of an earlier decomposition's table, or else of a library; all of them if no names are given.</summary>
    public static IReadOnlyList<KnownSpectrum> Read(string path, string[] names, ChannelAxis axis, Func<string, LibraryContents> readLibrary)
    {
        try
        {
            if (Components(path, axis) is { } table)
            {
                return KnownSpectrum.From(new ChannelAxis(table.Unit, table.Positions), Chosen([.. table.Names.Zip(table.Columns)], spectrum => spectrum.First), axis);
            }

            var library = readLibrary(path).Catalog.ToLibrary();
            return KnownSpectrum.From(new(Chosen(library.Signatures, signature => signature.Name), library.Axis), axis);
        }
        catch (InvalidDataException problem)
        {
            throw new InputException(path, null, problem.Message, problem);
        }

        IEnumerable<T> Chosen<T>(IReadOnlyList<T> all, Func<T, string> nameOf) => names.Except(all.Select(nameOf)).FirstOrDefault() is { } missing
            ? throw new ArgumentException($"{path} has no spectrum '{missing}'{NearestName.Hint(all.Select(nameOf), missing)}")
            : all.Where(spectrum => names.Length == 0 || names.Contains(nameOf(spectrum)));
    }

    /// <summary>The table, if a decomposition wrote it or the data have numbered channels. A library would split its polarities, and has no such channels.</summary>
    private static ColumnTable? Components(string path, ChannelAxis axis)
    {
        try
        {
            return File.Exists(path) && ColumnTable.Read(path) is var table
                && (axis.Unit is null || table.Names.All(name => name == "background" || name.StartsWith("component_", StringComparison.Ordinal))) ? table : null;
        }
        catch (InputException) when (axis.Unit is not null)
        {
            return null;
        }
    }
}
