namespace Labeling.Engine;

/// <summary>One signature of a <see cref="LinearRelation"/>, with its weight, which may be negative.</summary>
/// <param name="Name">The signature.</param>
/// <param name="Coefficient">How much of it.</param>
public readonly record struct RelationTerm(string Name, double Coefficient);

/// <summary>A signature that is a weighted sum of others, so that no spectrum can tell it from that sum.</summary>
/// <param name="Name">The signature.</param>
/// <param name="Terms">The sum, largest term first.</param>
/// <param name="Residual">The L1 distance between the signature and the sum.</param>
public sealed record LinearRelation(string Name, IReadOnlyList<RelationTerm> Terms, double Residual);

/// <summary>Signatures that relations tie together.</summary>
/// <param name="Members">Their names, in library order.</param>
/// <param name="Relations">One for each dimension that the group lacks. Every other relation among the members follows from these.</param>
public sealed record DependentGroup(IReadOnlyList<string> Members, IReadOnlyList<LinearRelation> Relations);

/// <summary>Two signatures that differ, but little.</summary>
/// <param name="First">The earlier in the library.</param>
/// <param name="Second">The later.</param>
/// <param name="Distance">Their L1 distance: trading a quantity q of one for the other changes a spectrum by q times this.</param>
public sealed record NearPair(string First, string Second, double Distance);

/// <summary>Where the signatures that label spectra of one polarity are ambiguous.</summary>
/// <param name="Polarity">The polarity, or null if no signature of the library has one.</param>
/// <param name="Count">How many signatures apply.</param>
/// <param name="Rank">How many of their singular values lie above the tolerance.</param>
/// <param name="Identical">The sets of signatures within the tolerance (L1) of their first.</param>
/// <param name="Near">Pairs that are nearly identical, nearest first. Of an identical set, only the first takes part.</param>
/// <param name="Groups">The dependent groups. Together they have <paramref name="Count"/> - <paramref name="Rank"/> relations.</param>
public sealed record LibraryAmbiguity(
    Polarity? Polarity, int Count, int Rank, IReadOnlyList<IReadOnlyList<string>> Identical, IReadOnlyList<NearPair> Near, IReadOnlyList<DependentGroup> Groups)
{
    /// <summary>
    /// Whether the signatures are linearly independent. Then every spectrum that they explain exactly has one label only
    /// (Theorem 1 of "Mass Spectrum Labeling: Theory and Practice"), and otherwise some have infinitely many (Theorem 2).
    /// </summary>
    public bool EveryLabelIsUnique => Rank == Count;
}
