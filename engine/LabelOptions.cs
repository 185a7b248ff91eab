namespace Labeling.Engine;

/// <summary>How the label set is searched. Every choice finds the same set.</summary>
public enum SearchAlgorithm
{
    /// <summary>Whichever suits the solver.</summary>
    Auto,

    /// <summary>Splits a box on one signature at a time and drops the parts that do not fit.</summary>
    DepthFirst,

    /// <summary>Starts from the best fit's cell and walks to neighbouring cells.</summary>
    Crawl,
}

/// <summary>What answers the feasibility tests. Both give the same results.</summary>
public enum SolverKind
{
    /// <summary>Presolve, independent blocks and a certified dense kernel, with GLOP for anything doubtful.</summary>
    Auto,

    /// <summary>The paper's method: one GLOP model over the whole library and one LP for each box.</summary>
    Plain,
}

/// <summary>The settings of a <c>Labeler</c>. A value out of range throws <see cref="ArgumentException"/> when it is set.</summary>
public sealed record LabelOptions
{
    /// <summary>The bound E on the error, or null for the best error plus <see cref="Slack"/>. Keep it below the first threshold above 0.</summary>
    public double? ErrorBound { get; init => field = value is null ? null : NotNegative(value.Value, "the error bound"); }

    /// <summary>What the automatic bound allows above the best error. More slack admits more rival explanations.</summary>
    public double Slack { get; init => field = NotNegative(value, "the slack"); } = 0.01;

    /// <summary>Where quantities are cut into ranges.</summary>
    public Thresholds Thresholds { get; init; } = Thresholds.Default;

    /// <summary>For partial labeling, the ions that get ranges and are reported; null means all. The others stay free in the fit.</summary>
    public IReadOnlyList<string>? Ions { get; init => field = value is null ? null : [.. value]; }

    /// <summary>How the label set is searched.</summary>
    public SearchAlgorithm Algorithm { get; init; }

    /// <summary>What answers the feasibility tests.</summary>
    public SolverKind Solver { get; init; }

    /// <summary>How many of the best labels to list; <see cref="int.MaxValue"/> lists all. Count and presence cover the whole set regardless.</summary>
    public int MaxLabels { get; init => field = (int)NotNegative(value, "the number of labels to list"); } = 10;

    /// <summary>Whether to find each reported ion's least and greatest quantity.</summary>
    public bool Ranges { get; init; } = true;

    /// <summary>Whether to test if the best fit's quantities are the only ones with the best error.</summary>
    public bool CheckUniqueness { get; init; }

    /// <summary>
    /// The most boxes tested, and the most labels listed, for one spectrum. Past it the result is marked incomplete.
    /// It counts work and not time, so a result does not depend on the machine.
    /// </summary>
    public int WorkLimit { get; init => field = value >= 1 ? value : throw new ArgumentException($"the work limit is {value}; expected 1 or more"); } = 200_000;

    private static double NotNegative(double value, string what) => double.IsFinite(value) && value >= 0
        ? value
        : throw new ArgumentException(FormattableString.Invariant($"{what} is {value}; expected a number of 0 or more"));
}
