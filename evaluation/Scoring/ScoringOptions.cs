using Labeling.Engine;

namespace Labeling.Evaluation;

/// <summary>How results are scored.</summary>
public sealed record ScoringOptions
{
    /// <summary>The thresholds that the results were made with.</summary>
    public Thresholds Thresholds { get; init; } = Thresholds.Default;

    /// <summary>The ions of interest, to which labels are cut down; null means whole labels, and the ions that made each spectrum.</summary>
    public IReadOnlyList<string>? Ions { get; init => field = value is null ? null : [.. value]; }

    /// <summary>Whether a result that lists only its best labels is scored by those. Otherwise it is refused.</summary>
    public bool ListedOnly { get; init; }

    /// <summary>How many threads to use. The scores do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Hears of anything that limits what the scores mean.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Hears how many spectra have been scored.</summary>
    public Action<long>? OnProgress { get; init; }

    /// <summary>Stops scoring with <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}
