using System.CommandLine;
using Labeling.Common;
using Labeling.Engine;
using Labeling.LibraryDb;

namespace Labeling.Cli;

/// <summary>The options that say which signatures a command works with.</summary>
internal sealed class LibraryOptions
{
    private readonly Option<string> library = new("--library") { Description = "A library database or any signature file. Default: the built-in ions.", HelpName = "FILE" };
    private readonly Option<string[]> classes = new("--class") { Description = "Only signatures of these chemical classes.", HelpName = "A,B" };
    private readonly Option<string[]> tags = new("--tag") { Description = "Only signatures with one of these tags.", HelpName = "A,B" };

    public LibraryOptions(Command command)
    {
        command.Add(library);
        command.Add(classes);
        command.Add(tags);
    }

    /// <summary>The file or folder named by --library, if any.</summary>
    public string? Path(ParseResult arguments) => arguments.GetValue(library);

    /// <summary>The signatures that are selected and switched on.</summary>
    public SignatureLibrary Load(ParseResult arguments, Terminal terminal)
    {
        var catalog = Path(arguments) is not { } path ? BuiltInIons.Catalog
            : (LibraryFile.TryRead(path) ?? throw new InputException(path, null, "expected a library")).Catalog;
        terminal.Cancellation.ThrowIfCancellationRequested();
        return catalog.Select(arguments.GetValue(classes) ?? [], arguments.GetValue(tags) ?? []).ToLibrary();
    }
}
