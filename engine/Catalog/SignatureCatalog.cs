using Labeling.Common;

namespace Labeling.Engine;

/// <summary>Described signatures on one axis, in a fixed order. Labeling uses the part that <see cref="ToLibrary"/> gives. Immutable.</summary>
public sealed class SignatureCatalog
{
    private readonly Dictionary<string, LibraryEntry> byName = new(StringComparer.Ordinal);

    /// <summary>Makes a catalog on an axis, by default <see cref="Axis.UnitMass"/>.</summary>
    /// <exception cref="ArgumentException">Two entries have one name.</exception>
    public SignatureCatalog(IEnumerable<LibraryEntry> entries, Axis? axis = null)
    {
        Entries = Array.AsReadOnly<LibraryEntry>([.. entries]);
        Axis = axis ?? Axis.UnitMass;
        foreach (var entry in Entries)
        {
            if (!byName.TryAdd(entry.Name, entry))
            {
                throw new ArgumentException($"two signatures are named '{entry.Name}'; expected each name once");
            }
        }
    }

    /// <summary>All entries, those switched off too.</summary>
    public IReadOnlyList<LibraryEntry> Entries { get; }

    /// <summary>What the channels mean.</summary>
    public Axis Axis { get; }

    /// <summary>The substances that peaks are named by.</summary>
    public SubstanceSet Substances { get; init; } = SubstanceSet.None;

    /// <summary>The entry with exactly this name, or null.</summary>
    public LibraryEntry? Find(string name) => byName.GetValueOrDefault(name);

    /// <summary>The entry with exactly this name.</summary>
    /// <exception cref="ArgumentException">There is none; the message suggests the nearest name.</exception>
    public LibraryEntry Get(string name) =>
        Find(name) ?? throw new ArgumentException($"the library has no signature '{name}'{NearestName.Hint(Entries.Select(entry => entry.Name), name)}");

    /// <summary>
    /// The entries that are in any of <paramref name="classes"/> and carry any of <paramref name="tags"/>, in any letter case.
    /// An empty list restricts nothing.
    /// </summary>
    /// <exception cref="ArgumentException">No entry at all has one of the classes or tags, which is usually a typing error.</exception>
    public SignatureCatalog Select(IEnumerable<string> classes, IEnumerable<string> tags)
    {
        var inClass = Filter("class", classes, entry => entry.Class is null ? [] : [entry.Class]);
        var tagged = Filter("tag", tags, entry => entry.Tags);
        var chosen = Entries.Where(inClass).Where(tagged).ToList();

        // Fragments have no class or tag, so a selection leaves them out too.
        var names = chosen.Select(entry => entry.Name).ToHashSet(StringComparer.Ordinal);
        return new SignatureCatalog(chosen, Axis) { Substances = chosen.Count == Entries.Count ? Substances : Substances.WithIons(ion => names.Contains(ion) ? ion : null) };
    }

    /// <summary>The signatures that are switched on.</summary>
    public SignatureLibrary ToLibrary() => new(Entries.Where(entry => entry.Enabled).Select(entry => entry.Signature), Axis)
    {
        Substances = Substances,
        Formulas = Entries.Where(entry => entry.Formula is not null && entry.Formula != entry.Name).ToDictionary(entry => entry.Name, entry => entry.Formula!),
    };

    private Func<LibraryEntry, bool> Filter(string kind, IEnumerable<string> words, Func<LibraryEntry, IEnumerable<string>> wordsOf)
    {
        var wanted = words.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var known = Entries.SelectMany(wordsOf).ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (wanted.FirstOrDefault(word => !known.Contains(word)) is { } unknown)
        {
            throw new ArgumentException($"no signature of the library has the {kind} '{unknown}'{NearestName.Hint(known, unknown)}");
        }

        return entry => wanted.Count == 0 || wordsOf(entry).Any(wanted.Contains);
    }
}
