using Labeling.Engine;

namespace Labeling.Evaluation;

/// <summary>Finds the correct labels of spectra: the label sets of their ideal versions at an error bound of 0. Thread-safe.</summary>
public sealed class Judge : IDisposable
{
    private readonly Labeler labeler;

    /// <summary>Prepares to judge results.</summary>
    /// <param name="library">The library that the spectra were mixed from.</param>
    /// <param name="thresholds">Those of the results; null means the default.</param>
    /// <param name="ions">The ions of interest, to which labels are cut down; null means whole labels, and as ions of interest those that made each spectrum.</param>
    /// <exception cref="ArgumentException">One of the ions is not in the library.</exception>
    public Judge(SignatureLibrary library, Thresholds? thresholds = null, IReadOnlyList<string>? ions = null) => labeler = new Labeler(
        library,
        new LabelOptions { ErrorBound = 0, Thresholds = thresholds ?? Thresholds.Default, Ions = ions, MaxLabels = int.MaxValue, Ranges = false, Names = false });

    /// <summary>The correct labels of one spectrum.</summary>
    /// <exception cref="InvalidDataException">The ideal spectrum is no exact mixture of the library, or has too many labels to list.</exception>
    public CorrectLabels Find(TrueSpectrum spectrum)
    {
        var correct = labeler.Label(spectrum.Ideal);
        string? problem =
            correct.Status == LabelStatus.Empty ? "is empty; expected some of a known signature"
            : correct.Status == LabelStatus.NoLabel ? FormattableString.Invariant($"is off by {correct.BestError:G2} from any mixture of the library; expected an exact mixture, or a table of true quantities")
            : !correct.Complete ? $"has too many correct labels to list within {labeler.Options.WorkLimit} steps; expected less ambiguity, or chosen ions"
            : null;
        if (problem is not null)
        {
            throw new InvalidDataException($"the ideal spectrum '{spectrum.Ideal.Id}' {problem}");
        }

        var ofInterest = labeler.Options.Ions?.Distinct() ?? spectrum.Quantities?.Select(part => part.Name) ?? correct.Ions.Select(ion => ion.Name);
        return new CorrectLabels(correct, [.. ofInterest], onlyThose: labeler.Options.Ions is not null);
    }

    /// <summary>Frees the solver.</summary>
    public void Dispose() => labeler.Dispose();
}

/// <summary>The correct labels of one spectrum, against which any number of results can be scored.</summary>
public sealed class CorrectLabels
{
    private readonly LabelResult correct;
    private readonly HashSet<IReadOnlyList<IonLevel>> labels;
    private readonly string[] ofInterest;
    private readonly bool onlyThose;

    internal CorrectLabels(LabelResult correct, string[] ofInterest, bool onlyThose)
    {
        (this.correct, this.ofInterest, this.onlyThose) = (correct, ofInterest, onlyThose);
        labels = correct.Labels.Select(label => label.Levels).ToHashSet(LabelSets.SameRanges);
    }

    /// <summary>Scores the labels that a result lists, so label with <see cref="LabelOptions.MaxLabels"/> at its greatest.</summary>
    public SpectrumScore Score(LabelResult result)
    {
        bool labeled = result.Status == LabelStatus.Labeled;
        var found = result.Labels
            .Select(label => onlyThose ? [.. label.Levels.Where(level => ofInterest.Contains(level.Name))] : label.Levels)
            .ToHashSet(LabelSets.SameRanges);
        int ionHits = labeled ? ofInterest.Count(ion => StateOf(result, ion) == StateOf(correct, ion)) : 0;
        return new SpectrumScore(labeled, result.Complete, labels.Count, found.Count, labels.Count(found.Contains), ofInterest.Length, ionHits);
    }

    /// <summary>The paper knows no minor ions: they are absent.</summary>
    private static Presence StateOf(LabelResult result, string ion) =>
        result.Ions.FirstOrDefault(listed => listed.Name == ion).Presence is not Presence.Minor and var presence ? presence : Presence.Absent;
}
