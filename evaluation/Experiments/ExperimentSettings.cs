namespace Labeling.Evaluation;

/// <summary>How an <see cref="Experiment"/> is run.</summary>
public sealed record ExperimentSettings
{
    /// <summary>The folder that takes the tables and plots.</summary>
    public required string OutputFolder
    {
        get;
        init => field = string.IsNullOrWhiteSpace(value) ? throw new ArgumentException("the output folder has no name") : value;
    }

    /// <summary>Whether to run at a size that takes seconds. It shows that the experiment works; its figures are rough.</summary>
    public bool Quick { get; init; }

    /// <summary>The seed of all random numbers.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How many threads to use. Only timings depend on it.</summary>
    public int Threads
    {
        get;
        init => field = value >= 1 ? value : throw new ArgumentException($"the number of threads is {value}; expected 1 or more");
    } = Environment.ProcessorCount;

    /// <summary>Called with a few words as each step begins.</summary>
    public Action<string>? OnProgress { get; init; }

    /// <summary>Hears of output that had to be left out.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Stops the run with <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>These settings at <see cref="Seed"/> and the seeds after it, for figures that move with the library or campaign that a seed draws.</summary>
    internal IEnumerable<ExperimentSettings> Repeats => Enumerable.Range(0, Quick ? 2 : 8).Select(step => this with { Seed = unchecked(Seed + step) });

    internal string PathOf(string fileName) => Path.Combine(OutputFolder, fileName);

    /// <summary>Announces a step, unless the run has been cancelled.</summary>
    internal void Step(FormattableString what)
    {
        Cancellation.ThrowIfCancellationRequested();
        OnProgress?.Invoke(FormattableString.Invariant(what));
    }
}
