namespace Labeling.Cli;

/// <summary>The commands of the program: every verb directly in this namespace that can be made without arguments.</summary>
internal static class Verbs
{
    /// <summary>The verb of this name, or all of them if there is none.</summary>
    public static IEnumerable<Verb> For(string? word)
    {
        var all = typeof(Verbs).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Verb)) && !type.IsAbstract && !type.IsNested && type.Namespace == "Labeling.Cli")
            .Where(type => type.GetConstructor([]) is not null)
            .Select(type => (Verb)Activator.CreateInstance(type)!)
            .OrderBy(verb => verb.Name, StringComparer.Ordinal)
            .ToList();
        return all.Find(verb => verb.Name == word) is { } named ? [named] : all;
    }
}
