using Labeling.Common;
using Labeling.Engine;
using Labeling.LibraryDb;

namespace Labeling.Workflows;

/// <summary>The finds that a user has chosen, and the database that takes them. Both are checked before the search begins.</summary>
internal sealed class Acceptance
{
    private readonly LibraryDatabase database;
    private readonly List<(string Name, Formula? Formula)>? chosen;

    public Acceptance(string typed, LibraryDatabase database)
    {
        this.database = database;
        if (!typed.Equals("all", StringComparison.OrdinalIgnoreCase))
        {
            chosen = [.. typed.Split(',').Select(item => item.Split('=', StringSplitOptions.TrimEntries) switch
            {
                [{ Length: > 0 } name] => (name, (Formula?)null),
                [{ Length: > 0 } name, var formula] => (name, Formula.Parse(formula)),
                _ => throw new ArgumentException($"--accept has '{item}'; expected all, or finds such as mz208+ or mz138+=Ba+"),
            })];
        }
    }

    /// <summary>Adds all of them in one change, or none, and gives the first few names, or null if there was nothing to add.</summary>
    public string? Apply(IEnumerable<Find> finds)
    {
        var entries = finds.Select(find => find.Entry).ToList();
        LibraryEntry Named(string name) => entries.Find(entry => entry.Name == name)
            ?? throw new ArgumentException($"--accept names '{name}', which was not found{NearestName.Hint(entries.Select(entry => entry.Name), name)}");

        var accepted = (chosen ?? entries.ConvertAll(entry => (entry.Name, (Formula?)null))).ConvertAll(item => (Entry: Named(item.Name), item.Formula));
        if (accepted.Count == 0)
        {
            return null;
        }

        string names = ShortText.Some(accepted.ConvertAll(item => item.Formula?.ToString() ?? item.Entry.Name));
        database.Change($"discover {names}", contents => contents.Add(accepted.Select(item => item.Formula is null ? item.Entry : Identified(item.Entry, item.Formula, contents.Axis))));
        return names;
    }

    private static LibraryEntry Identified(LibraryEntry find, Formula formula, Axis axis) => formula.Polarity == find.Signature.Polarity
        ? Formula.EntryOf(formula.ToString(), axis) with { Tags = find.Tags, Source = find.Source, Notes = find.Notes }
        : throw new ArgumentException($"--accept gives {find.Name} the formula {formula}; expected one with the sign {find.Name[^1]}");
}
