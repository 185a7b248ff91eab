namespace Labeling.Engine;

/// <summary>A label that many spectra have, each with quantities of its own inside its ranges.</summary>
/// <param name="Levels">The ions above range 0, in library order.</param>
/// <param name="Count">How many spectra have it; in an incomplete result, at least so many.</param>
public sealed record GroupLabel(IReadOnlyList<IonLevel> Levels, int Count);

/// <summary>The labels that a set of spectra shares.</summary>
/// <param name="Spectra">The size of the set. Spectra that are empty or have no label count too.</param>
/// <param name="Needed">How many of them must have a label.</param>
/// <param name="Labels">The commonest first, then those with fewer ions, then by library order.</param>
/// <param name="Complete">False when a work limit was hit. Listed labels are then shared as claimed, but others may be missing.</param>
/// <param name="Algorithm">The one that ran.</param>
/// <param name="Steps">The work it took, without that of choosing it.</param>
public sealed record GroupResult(int Spectra, int Needed, IReadOnlyList<GroupLabel> Labels, bool Complete, GroupAlgorithm Algorithm, long Steps);
