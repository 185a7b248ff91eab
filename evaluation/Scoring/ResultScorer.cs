using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Evaluation;

/// <summary>Scores a file of results: JSON Lines, a stored run, the CSV table of ions, or the 2004 labeler's ARFF labels.</summary>
public sealed class ResultScorer
{
    /// <summary>Covers the rounding of quantities in a result file.</summary>
    private const double Rounding = 1e-4;

    private readonly string path;
    private readonly SignatureLibrary library;
    private readonly ScoringOptions options;
    private int cutShort, withIonsLeftOut;

    private ResultScorer(string path, SignatureLibrary library, ScoringOptions options) => (this.path, this.library, this.options) = (path, library, options);

    /// <summary>The scores of each set of the truth that the file has results for. A CSV table lists no labels, and gets the partial ratios only.</summary>
    /// <exception cref="InputException">The file is damaged, lists only some labels, or does not fit the truth, its library or the thresholds.</exception>
    public static IReadOnlyList<LabelScores> Score(string path, GroundTruth truth, ScoringOptions? options = null) =>
        new ResultScorer(path, truth.Library, options ?? new ScoringOptions()).Score(truth);

    private List<LabelScores> Score(GroundTruth truth)
    {
        using var judge = new Judge(library, options.Thresholds, options.Ions);
        var source = ResultSource.Open(path, truth, options);
        var matcher = new TruthMatcher(truth, path);
        var paired = source.Results.Select(item => (Truth: matcher.Take(item.Id, item.Polarity), Result: Checked(item.Id, item.Result)));
        var scores = truth.Sets.ToDictionary(set => set, _ => new List<SpectrumScore>());
        long done = 0;
        foreach (var (set, score) in OrderedPipeline.Map(paired, options.Threads, 8, () => 0, (_, item) => (item.Truth.Set, judge.Find(item.Truth.Spectrum).Score(item.Result))))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            scores[set].Add(score);
            options.OnProgress?.Invoke(++done);
        }

        matcher.CheckAllTaken();
        WarnIf(matcher.UsedPositions, "the results have only row numbers for ids, so nothing shows that they are of this truth");
        WarnIf(!source.ListsLabels, "a CSV table lists no labels, so only the partial ratios are given; for all four, label with --max-labels all into a .jsonl file");
        WarnIf(cutShort > 0, $"{cutShort} results list only their best labels, and the hit and false ratios are of those");
        WarnIf(withIonsLeftOut > 0 && options.Ions is null, $"{withIonsLeftOut} results leave out ions of their fit; if they were made with --ions, give the same here");
        int incomplete = scores.Values.Sum(set => set.Count(score => !score.Complete));
        WarnIf(incomplete > 0, $"{incomplete} results met the work limit and are scored by the labels found until then");
        return
        [
            .. from set in truth.Sets
               where scores[set].Count > 0
               let all = LabelScores.Of(set.Name, scores[set])
               select source.ListsLabels ? all : all with { FoundLabels = null, Hit = null, False = null },
        ];
    }

    private void WarnIf(bool condition, string message)
    {
        if (condition)
        {
            options.OnWarning?.Invoke($"{path}: {message}");
        }
    }

    /// <summary>Refuses a result whose score would mislead.</summary>
    private LabelResult Checked(string id, LabelResult result)
    {
        if (result.Labels.Count < result.LabelCount && result.Complete)
        {
            cutShort += options.ListedOnly ? 1
                : throw Error($"lists {result.Labels.Count} of its {result.LabelCount} labels; label again with --max-labels all, or give --listed-only to score those listed");
        }

        var levels = result.Labels.SelectMany(label => label.Levels);
        if (result.Ions.Select(ion => ion.Name).Concat(levels.Select(level => level.Name)).FirstOrDefault(name => library.IndexOf(name) < 0) is { } foreign)
        {
            throw Error($"names '{foreign}', which is not in the truth's library; expected results made with that library");
        }

        if (levels.Any(level => level.Level >= options.Thresholds.RangeCount) || (result.Status == LabelStatus.Labeled && result.Ions.Any(IsOutsideItsRange)))
        {
            throw Error($"does not fit the thresholds {options.Thresholds}; give those that it was labeled with");
        }

        // A fit's quantities sum to at least 1 minus its error.
        withIonsLeftOut += result.Ions.Sum(ion => ion.Quantity) < 1 - result.BestError - 0.05 ? 1 : 0;
        return result;

        InputException Error(string problem) => new(path, null, $"the result of '{id}' {problem}");
    }

    private bool IsOutsideItsRange(IonResult ion) => ion.Presence switch
    {
        Presence.Present => ion.Quantity < options.Thresholds.Values[^2] - Rounding,
        Presence.Minor => ion.Quantity > options.Thresholds.Values[1] + Rounding,
        _ => false,
    };
}
