namespace Labeling.Engine;

/// <summary>How the labels of a group are found. Every choice finds the same labels with the same counts.</summary>
public enum GroupAlgorithm
{
    /// <summary>Whichever of the others takes the least work on a sample.</summary>
    Auto,

    /// <summary>Labels just enough spectra that every shared label must be among theirs, and tests those on the rest.</summary>
    GenerateAndTest,

    /// <summary>One depth-first search for the group, in which the spectra vote on each box.</summary>
    Voting,

    /// <summary>Labels every spectrum and counts.</summary>
    LabelEach,
}

/// <summary>The settings of <see cref="GroupLabeler"/>. A value out of range throws <see cref="ArgumentException"/> when it is set.</summary>
public sealed record GroupOptions
{
    /// <summary>The least share of the spectra that must have a label. It is taken as the decimal it reads as: 3 of 10 meet 0.3.</summary>
    public required double Support
    {
        get;
        init => field = value is > 0 and <= 1
            ? value
            : throw new ArgumentException(FormattableString.Invariant($"the support is {value}; expected a share above 0 and at most 1, such as 0.5"));
    }

    /// <summary>What a label of one spectrum is. The settings for listing, ranking and ranges play no part.</summary>
    public LabelOptions Labeling { get; init; } = new();

    /// <summary>How the labels are found.</summary>
    public GroupAlgorithm Algorithm { get; init; }

    /// <summary>The most steps for the whole group, a step being one solve or one label listed. Past it the result is marked incomplete.</summary>
    public long WorkLimit { get; init => field = value >= 1 ? value : throw new ArgumentException($"the group's work limit is {value}; expected 1 or more"); } = 5_000_000;

    /// <summary>Stops the search with <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    internal int NeededOf(int spectra) => Math.Max(1, (int)Math.Ceiling((decimal)Support * spectra));
}
