namespace Labeling.Engine;

/// <summary>A kind of particle, such as sea salt, known by one or more typical spectra of each polarity. Immutable.</summary>
public sealed class ParticleType
{
    /// <summary>What recognition calls a particle of no type. No type may have this name, in any letter case.</summary>
    public const string UnknownName = "unknown";

    /// <summary>Makes a type from its patterns. A pattern's scale does not matter, and its name only says where it came from.</summary>
    /// <exception cref="ArgumentException">The name is blank or reserved, there is no pattern, or a pattern has no polarity.</exception>
    public ParticleType(string name, IReadOnlyList<Signature> patterns)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new ArgumentException("a particle type has a blank name");
        }

        if (name.Trim().Equals(UnknownName, StringComparison.OrdinalIgnoreCase))
        {
            throw new ArgumentException($"a particle type cannot be named '{name}', which stands for particles of no type");
        }

        if (patterns.Count == 0)
        {
            throw new ArgumentException($"particle type '{name}' has no patterns; expected at least one");
        }

        if (patterns.FirstOrDefault(pattern => pattern.Polarity is null) is { } unsigned)
        {
            throw new ArgumentException($"pattern '{unsigned.Name}' of particle type '{name}' has no polarity; expected positive or negative");
        }

        Name = name;
        Patterns = Array.AsReadOnly<Signature>([.. patterns]);
    }

    /// <summary>The name that results use.</summary>
    public string Name { get; }

    /// <summary>The typical spectra, each of one polarity. In each polarity the type scores as its best pattern does.</summary>
    public IReadOnlyList<Signature> Patterns { get; }
}
