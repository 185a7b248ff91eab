using System.Security.Cryptography;
using System.Text;
using Labeling.Common;

namespace Labeling.Engine;

/// <summary>The substances of a library, in a fixed order. Immutable.</summary>
public sealed class SubstanceSet
{
    private readonly Lazy<string> hash;

    /// <summary>Takes substances whose names differ, letter case aside.</summary>
    /// <exception cref="ArgumentException">Two have one name.</exception>
    public SubstanceSet(IEnumerable<Substance> substances)
    {
        All = Array.AsReadOnly<Substance>([.. substances]);
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        if (All.FirstOrDefault(substance => !names.Add(substance.Name)) is { } repeated)
        {
            throw new ArgumentException($"two substances are named '{repeated.Name}'; expected each name once");
        }

        hash = new(ComputeHash);
    }

    /// <summary>No substances, so that names rest on isotopes and priors alone.</summary>
    public static SubstanceSet None { get; } = new([]);

    /// <summary>The substances.</summary>
    public IReadOnlyList<Substance> All { get; }

    /// <summary>
    /// The pattern of an ion that may give a name without being a signature of the library, or null. There are too many such
    /// fragments on each m/z for the exact problem to list their combinations.
    /// </summary>
    internal Func<string, Axis, Signature?>? Fragment { get; init; }

    /// <summary>Of all that names depend on.</summary>
    internal string Hash => hash.Value;

    internal Substance? Find(string name) => All.FirstOrDefault(substance => substance.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <exception cref="ArgumentException">There is none; the message suggests the nearest name.</exception>
    internal Substance Get(string name) =>
        Find(name) ?? throw new ArgumentException($"the library has no substance '{name}'{NearestName.Hint(All.Select(substance => substance.Name), name)}");

    /// <summary>Other substances over the same fragments.</summary>
    internal SubstanceSet With(IEnumerable<Substance> substances) => new(substances) { Fragment = Fragment };

    /// <summary>The same substances with each ion under its new name, or without it if that is null. One with no ion left goes.</summary>
    internal SubstanceSet WithIons(Func<string, string?> newName) => With(All.SelectMany(IEnumerable<Substance> (substance) =>
    {
        if (substance.Yields.Keys.All(ion => newName(ion) == ion))
        {
            return [substance];
        }

        var kept = substance.Yields.Where(ion => newName(ion.Key) is not null).Select(ion => KeyValuePair.Create(newName(ion.Key)!, ion.Value)).DistinctBy(ion => ion.Key).ToList();
        return kept.Count == 0 ? [] : [substance.With(yields: kept)];
    }));

    private string ComputeHash()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        foreach (var substance in All)
        {
            writer.Write(substance.Name);
            writer.Write(substance.LaserPrior);
            writer.Write(substance.ElectronPrior);
            writer.Write(substance.Yields.Count);
            foreach (var (ion, yield) in substance.Yields)
            {
                writer.Write(ion);
                writer.Write(yield);
            }
        }

        return Convert.ToHexStringLower(SHA256.HashData(bytes.ToArray()));
    }
}
