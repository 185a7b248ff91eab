namespace Labeling.Engine;

/// <summary>How a step of the simplex method ended.</summary>
internal enum StepResult
{
    /// <summary>The basis has changed, and there may be more to do.</summary>
    Moved,

    /// <summary>Nothing was left to do.</summary>
    Done,

    /// <summary>Rounding has left no pivot.</summary>
    Stuck,
}
