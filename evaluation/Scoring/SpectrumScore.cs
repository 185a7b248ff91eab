namespace Labeling.Evaluation;

/// <summary>How one result compares with the correct labels of its spectrum.</summary>
/// <param name="Labeled">Whether the result has a label.</param>
/// <param name="Complete">Whether its search ran to the end.</param>
/// <param name="Correct">The number of correct labels.</param>
/// <param name="Found">The number of labels that the result lists.</param>
/// <param name="Hits">How many of those are correct.</param>
/// <param name="Ions">The number of ions of interest.</param>
/// <param name="IonHits">How many of those it calls present, uncertain or absent as the correct labels do; 0 if it has no label.</param>
public readonly record struct SpectrumScore(bool Labeled, bool Complete, int Correct, int Found, int Hits, int Ions, int IonHits);
