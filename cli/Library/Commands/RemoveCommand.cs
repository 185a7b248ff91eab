namespace Labeling.Cli.Library;

internal sealed class RemoveCommand : LibraryVerb
{
    private readonly SelectionOptions selection;

    public RemoveCommand()
        : base("remove", "Remove signatures, with their priors and the rules that name them.", new("NAME", "The signatures, unless --class or --tag picks them.", Least: 0), needsDatabase: true,
        ["ionlabel library remove campaign.db Pt+ PtO+", "ionlabel library remove campaign.db --class pah"]) => selection = new SelectionOptions(this);

    protected override void Run(Request request) =>
        request.Change($"remove {selection.Describe(request.Arguments, request.Words)}", contents => contents.Remove(selection.Names(request.Arguments, request.Words, contents.Catalog)));
}
