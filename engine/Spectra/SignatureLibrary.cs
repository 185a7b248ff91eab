using System.Security.Cryptography;
using System.Text;

namespace Labeling.Engine;

/// <summary>The signatures that a spectrum is explained with, in a fixed order. Immutable.</summary>
public sealed class SignatureLibrary
{
    private readonly Dictionary<string, int> indexByName = new(StringComparer.Ordinal);
    private readonly Lazy<string> hash;

    /// <summary>Makes a library on an axis, by default <see cref="Axis.UnitMass"/>.</summary>
    /// <exception cref="ArgumentException">Two signatures have one name.</exception>
    public SignatureLibrary(IEnumerable<Signature> signatures, Axis? axis = null)
    {
        Signatures = Array.AsReadOnly<Signature>([.. signatures]);
        Axis = axis ?? Axis.UnitMass;
        foreach (var signature in Signatures)
        {
            if (!indexByName.TryAdd(signature.Name, indexByName.Count))
            {
                throw new ArgumentException($"two signatures are named '{signature.Name}'; expected each name once");
            }
        }

        hash = new Lazy<string>(ComputeHash);
    }

    /// <summary>The signatures. Their order breaks ties among equally good fits, in favour of the earlier.</summary>
    public IReadOnlyList<Signature> Signatures { get; }

    /// <summary>What the channels mean.</summary>
    public Axis Axis { get; }

    /// <summary>The substances that peaks are named by. Their ions that are not among <see cref="Signatures"/> are left aside.</summary>
    public SubstanceSet Substances { get; init; } = SubstanceSet.None;

    /// <summary>SHA-256, in hexadecimal, of all that labels depend on: axis, order, names, polarities and patterns to 12 decimals.</summary>
    public string Hash => hash.Value;

    /// <summary>The position of the signature with exactly this name, or -1.</summary>
    public int IndexOf(string name) => indexByName.GetValueOrDefault(name, -1);

    /// <summary>The formulas that a catalog states for its signatures, by name.</summary>
    internal IReadOnlyDictionary<string, string>? Formulas { get; init; }

    internal Composition? CompositionOf(Signature signature, Polarity polarity) =>
        signature.Compositions[(int)polarity] ??= Composition.Of(signature, Formulas?.GetValueOrDefault(signature.Name), Axis, polarity);

    private string ComputeHash()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write((int)Axis.Unit);
        writer.Write(Axis.BinWidth);
        foreach (var signature in Signatures)
        {
            writer.Write(signature.Name);
            writer.Write((int?)signature.Polarity ?? -1);
            writer.Write(signature.Channels.Length);
            for (int i = 0; i < signature.Channels.Length; i++)
            {
                writer.Write(signature.Channels[i]);
                writer.Write((long)Math.Round(signature.Abundances[i] * 1e12));
            }
        }

        return Convert.ToHexStringLower(SHA256.HashData(bytes.ToArray()));
    }
}
