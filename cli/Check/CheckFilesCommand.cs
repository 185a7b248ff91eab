using System.CommandLine;
using Labeling.Common;
using Labeling.LibraryDb;
using Labeling.Results;
using Labeling.Storage;

namespace Labeling.Cli;

internal sealed class CheckFilesCommand : Verb
{
    private const int MostLines = 20;

    private readonly Argument<string[]> files = new("FILE") { Description = "Stored runs, library databases or libraries in JSON.", Arity = ArgumentArity.OneOrMore };

    private readonly Option<string> rescue = new("--rescue", "--output", "-o", "--out")
    {
        Description = "Copy all that is sound into this new file, in the present format. The damaged file is left as it is.",
        HelpName = "NEW",
    };

    public CheckFilesCommand()
        : base("check", "Check stored runs and libraries for damage, and rescue the sound part.", "ionlabel check run.db ions.db", "ionlabel check run.db --rescue saved.db")
    {
        Add(files);
        Add(rescue);
    }

    private enum Kind
    {
        Run,
        Library,
        LibraryJson,
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string[] paths = arguments.GetValue(files)!;
        if (arguments.GetValue(rescue) is { } output)
        {
            Rescue(paths is [var only] ? only : throw new UsageException($"--rescue takes one file, not {paths.Length}"), output, terminal);
            return;
        }

        int failed = paths.Count(path => !Check(path, terminal));
        if (failed > 0)
        {
            throw new InvalidDataException($"{failed} of {paths.Length} did not pass; of a damaged file, 'ionlabel check FILE --rescue NEW' saves what is sound");
        }
    }

    private static bool Check(string path, Terminal terminal)
    {
        Inspection found;
        try
        {
            found = KindOf(path) switch { Kind.Run => RunRescue.Check(path, terminal.Cancellation), Kind.Library => LibraryRescue.Check(path), _ => LibraryFile.CheckJson(path) };
        }
        catch (InputException fault)
        {
            terminal.Out.WriteLine(Terminal.Printable(fault.Message));
            return false;
        }

        string verdict = found.Faults.Count > 0 ? "damaged" : found.HasChecksums ? "sound" : "readable";
        string format = $"format {found.Format}{(found.HasChecksums ? "" : ", which has no checksums")}";
        terminal.Out.WriteLine(Terminal.Printable($"{path}: {verdict} {found.Kind} ({format}){(found.Faults.Count == 0 ? $": {found.Contents}" : "")}"));
        foreach (string line in Shortened(found.Faults))
        {
            terminal.Out.WriteLine($"  {Terminal.Printable(line)}");
        }

        return found.Faults.Count == 0;
    }

    private static void Rescue(string path, string output, Terminal terminal)
    {
        var kind = KindOf(path);
        if (Path.Exists(output))
        {
            throw new UsageException($"{output} exists, and a rescue replaces nothing; choose a new name");
        }

        using var file = new AtomicFile(output);
        var lost = kind switch
        {
            Kind.Run => RunRescue.Rescue(path, file.ReleaseName(), terminal.Cancellation),
            Kind.Library => LibraryRescue.Rescue(path, file.ReleaseName()),
            _ => LibraryFile.RescueJson(path, file.Stream),
        };
        file.Commit();
        foreach (string line in Shortened(lost))
        {
            terminal.Skip(new InputException(path, null, line));
        }

        terminal.Note(lost.Count == 0 ? $"rescued all of {path} into {output}" : $"rescued the rest into {output}");
    }

    private static IEnumerable<string> Shortened(IReadOnlyList<string> lines) => lines.Count <= MostLines ? lines : [.. lines.Take(MostLines), $"and {lines.Count - MostLines} more"];

    private static Kind KindOf(string path) => Database.ApplicationIdOf(path) switch
    {
        RunSchema.ApplicationId => Kind.Run,
        Schema.ApplicationId => Kind.Library,
        _ when LibraryFile.IsJson(path) => Kind.LibraryJson,
        _ => throw new InputException(path, null, $"{(Path.Exists(path) ? "this is something else, or its first bytes are damaged" : "no such file")}; expected a stored run or a library"),
    };
}
