using Labeling.LibraryDb;

namespace Labeling.Cli.Library;

internal sealed class ImportSubstancesCommand() : LibraryVerb(
    "import",
    "Add substances from a table, all or none. One whose name is taken replaces the other.",
    new("FILE", "A table with the columns substance, ion and yield; or built-in, for those of the built-in substances that the library's ions allow.", 1, 1),
    needsDatabase: true,
    ["ionlabel library substances import campaign.db substances.csv", "ionlabel library substances import old.db built-in"])
{
    protected override void Run(Request request) => request.Change(
        $"import substances from {Path.GetFileName(request.Words[0])}",
        contents => contents.SetSubstances(LibrarySource.ReadSubstances(request.Words[0], contents.Catalog, request.Terminal)));
}
