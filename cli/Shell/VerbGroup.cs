namespace Labeling.Cli;

/// <summary>A command whose sub-commands are all the verbs of one namespace.</summary>
internal abstract class VerbGroup : Verb
{
    protected VerbGroup(string name, string description, string memberNamespace, params string[] examples)
        : base(name, description, examples)
    {
        var members = typeof(VerbGroup).Assembly.GetTypes()
            .Where(type => type.Namespace == memberNamespace && type.IsSubclassOf(typeof(Verb)) && !type.IsAbstract)
            .Select(type => (Verb)Activator.CreateInstance(type)!)
            .OrderBy(verb => verb.Name, StringComparer.Ordinal);
        foreach (var member in members)
        {
            Add(member);
        }
    }
}
