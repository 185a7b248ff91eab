using System.CommandLine;
using Labeling.Common;
using Labeling.Decomposition;
using Labeling.Formats;

namespace Labeling.Cli.Decompose;

/// <summary>The options that name spectra to hold fixed.</summary>
internal sealed class KnownOptions
{
    private readonly Option<string> file = new("--known")
    {
        Description = "Hold these spectra fixed and fit the rest: any library, or the spectra.csv or folder of an earlier run. They count as components.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> only = new("--known-only") { Description = "Take only this spectrum of --known. It may be repeated.", HelpName = "NAME" };

    public KnownOptions(Command command)
    {
        command.Add(file);
        command.Add(only);
    }

    public string? Path(ParseResult arguments) =>
        arguments.GetValue(file) is { } path && System.IO.Path.Combine(path, "spectra.csv") is var table && File.Exists(table) ? table : arguments.GetValue(file);

    public IReadOnlyList<KnownSpectrum> Read(ParseResult arguments, Terminal terminal, ChannelAxis axis)
    {
        string[] names = arguments.GetValue(only) ?? [];
        if (Path(arguments) is not { } path)
        {
            return names.Length == 0 ? [] : throw new UsageException($"{only.Name} has no effect without {file.Name}");
        }

        try
        {
            if (Components(path, axis) is { } table)
            {
                return KnownSpectrum.From(new ChannelAxis(table.Unit, table.Positions), Chosen([.. table.Names.Zip(table.Columns)], spectrum => spectrum.First), axis);
            }

            var library = LibrarySource.Read(path, terminal).Catalog.ToLibrary();
            return KnownSpectrum.From(new(Chosen(library.Signatures, signature => signature.Name), library.Axis), axis);
        }
        catch (InvalidDataException problem)
        {
            throw new InputException(path, null, problem.Message, problem);
        }

        IEnumerable<T> Chosen<T>(IReadOnlyList<T> all, Func<T, string> nameOf) => names.Except(all.Select(nameOf)).FirstOrDefault() is { } missing
            ? throw new UsageException($"{path} has no spectrum '{missing}'{NearestName.Hint(all.Select(nameOf), missing)}")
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
