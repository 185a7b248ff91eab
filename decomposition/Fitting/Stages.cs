namespace Labeling.Decomposition;

/// <summary>Reports the three stages of a decomposition as one piece of work.</summary>
internal sealed class Stages(Action<FitProgress>? progress)
{
    private long steps;
    private double reached;

    public Action<FitProgress> Counting => Between(0, 0.5);

    public Action<FitProgress> Fitting => Between(0.5, 0.8);

    public Action<FitProgress> Resampling => Between(0.8, 1);

    /// <summary>A stage may be gone through again for a lower count, and the fraction then waits.</summary>
    private Action<FitProgress> Between(double from, double to) => step =>
        progress?.Invoke(new FitProgress(Interlocked.Increment(ref steps), reached = Math.Max(reached, double.Lerp(from, to, step.Fraction))));
}
