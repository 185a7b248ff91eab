using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Generator;

/// <summary>Two base signatures and mixtures of them, which no spectrum can tell from the bases themselves.</summary>
/// <param name="Members">The signatures that are in the library: the two bases, then the pseudo-signatures.</param>
/// <param name="Unknown">The withheld pseudo-signature, which is the group's interfering unknown.</param>
public sealed record SignatureGroup(IReadOnlyList<Signature> Members, Signature Unknown);

/// <summary>A library with controlled ambiguity, and the signatures withheld from it (section 6 of the paper). Immutable.</summary>
public sealed class SyntheticLibrary
{
    /// <summary>The most channels that spectra may span.</summary>
    public const int MaxChannels = 10_000;

    /// <summary>Puts a library together from its parts.</summary>
    /// <exception cref="ArgumentException">A name occurs twice, a group has fewer than two members, or a peak lies outside the channels.</exception>
    public SyntheticLibrary(
        IEnumerable<SignatureGroup> groups, IEnumerable<Signature> free, IEnumerable<Signature> nonInterferingUnknowns, int channels, Polarity polarity)
    {
        Groups = [.. groups.Select(group => group with { Members = [.. group.Members] })];
        Free = [.. free];
        NonInterferingUnknowns = [.. nonInterferingUnknowns];
        Channels = Require.Between(channels, 1, MaxChannels, "the number of channels");
        Polarity = polarity;
        Known = new SignatureLibrary(Groups.SelectMany(group => group.Members).Concat(Free));
        Unknowns = new SignatureLibrary(Groups.Select(group => group.Unknown).Concat(NonInterferingUnknowns));

        var universe = new SignatureLibrary(Known.Signatures.Concat(Unknowns.Signatures));
        if (universe.Signatures.FirstOrDefault(signature => signature.Channels[0] < 1 || signature.Channels[^1] > channels) is { } outside)
        {
            throw new ArgumentException($"signature '{outside.Name}' has a peak outside m/z 1 to {channels}");
        }

        if (Groups.Any(group => group.Members.Count < 2))
        {
            throw new ArgumentException("a group has fewer than two members; expected its two bases at least");
        }
    }

    /// <summary>The library to label with: the groups' members, then <see cref="Free"/>.</summary>
    public SignatureLibrary Known { get; }

    /// <summary>All that is withheld: one signature of each group, then <see cref="NonInterferingUnknowns"/>.</summary>
    public SignatureLibrary Unknowns { get; }

    /// <summary>The groups, smallest first. A recipe counts them from 1.</summary>
    public IReadOnlyList<SignatureGroup> Groups { get; }

    /// <summary>The seeds of the library that belong to no group.</summary>
    public IReadOnlyList<Signature> Free { get; }

    /// <summary>The withheld seeds. No mixture of known signatures equals one, though they may share channels.</summary>
    public IReadOnlyList<Signature> NonInterferingUnknowns { get; }

    /// <summary>Spectra span m/z 1 to this.</summary>
    public int Channels { get; }

    /// <summary>The polarity of the spectra.</summary>
    public Polarity Polarity { get; }

    /// <summary>
    /// Takes the first linearly independent signatures of <paramref name="source"/> as seeds, on unit-mass channels, and the first
    /// of those in pairs as the groups' bases.
    /// </summary>
    /// <exception cref="ArgumentException">The recipe contradicts itself, or the source has too few seeds.</exception>
    public static SyntheticLibrary Generate(SignatureLibrary source, LibraryRecipe recipe, int seed, CancellationToken cancellation = default)
    {
        recipe.CheckConsistent();
        var seeds = SeedPicker.Pick(source, recipe, cancellation);
        var names = seeds.Select(signature => signature.Name).ToHashSet(StringComparer.Ordinal);
        var random = new SeededRandom(seed);
        var groups = new List<SignatureGroup>();
        for (int group = 0; group < recipe.Groups; group++)
        {
            Signature first = seeds[2 * group], second = seeds[2 * group + 1];

            // The mixtures are drawn alike, so withholding the last is withholding one at random.
            Signature[] mixtures = [.. Enumerable.Range(1, recipe.PseudoSignatures + group)
                .Select(number => Mixing.Blend(Unused($"mix{group + 1}.{number}"), first, second, random.NextDouble()))];
            groups.Add(new SignatureGroup([first, second, .. mixtures[..^1]], mixtures[^1]));
        }

        var outside = seeds[(2 * recipe.Groups)..];
        Signature[] shuffled = [.. outside];
        random.Shuffle<Signature>(shuffled);
        var withheld = shuffled[..(recipe.Unknowns - recipe.Groups)];
        return new SyntheticLibrary(groups, outside.Except(withheld), outside.Intersect(withheld), recipe.Channels, recipe.Polarity);

        string Unused(string name) => names.Add(name) ? name : Unused(name + "b");
    }
}
