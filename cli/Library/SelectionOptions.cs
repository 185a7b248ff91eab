using System.CommandLine;
using Labeling.Engine;

namespace Labeling.Cli;

/// <summary>The options that pick signatures by class and tag.</summary>
internal sealed class SelectionOptions
{
    private readonly Option<string[]> classes = new("--class") { Description = "Only signatures in one of these chemical classes.", HelpName = "A,B" };
    private readonly Option<string[]> tags = new("--tag") { Description = "Only signatures with one of these tags.", HelpName = "A,B" };

    public SelectionOptions(Command command)
    {
        command.Add(classes);
        command.Add(tags);
    }

    public bool IsGiven(ParseResult arguments) => arguments.GetResult(classes) is not null || arguments.GetResult(tags) is not null;

    public SignatureCatalog Apply(ParseResult arguments, SignatureCatalog catalog) => IsGiven(arguments)
        ? catalog.Select(Words(arguments, classes, whole => catalog.Entries.Any(entry => whole.Equals(entry.Class, StringComparison.OrdinalIgnoreCase))), Words(arguments, tags, _ => false))
        : catalog;

    /// <summary>Commas part words, except in a word that the library has with its comma.</summary>
    private static IEnumerable<string> Words(ParseResult arguments, Option<string[]> option, Func<string, bool> isOneWord) =>
        (arguments.GetValue(option) ?? []).SelectMany(typed => isOneWord(typed) ? [typed] : typed.Split(',', StringSplitOptions.TrimEntries));
}
