namespace Labeling.Cli.Library;

internal sealed class TypesCommand : Verb
{
    public TypesCommand()
        : base("types", "Curate the particle types that 'cluster' saves and 'classify' recognises.", "ionlabel library types list campaign.db") =>
        Array.ForEach<Verb>([new ListTypesCommand(), new ShowTypeCommand(), new AddTypeCommand(), new RenameTypeCommand(), new JoinTypesCommand(), new RemoveTypeCommand()], Add);
}
