namespace Labeling.Decomposition;

/// <summary>A PLCA fit that has run to its end.</summary>
/// <param name="State">The components that are left.</param>
/// <param name="Score">How well they fit.</param>
/// <param name="Convergence">How it ended.</param>
/// <param name="Surplus">The last spectra of the components that were taken out.</param>
/// <param name="Background">The component that stands for the background, if any. Under the background rule it is the first.</param>
internal sealed record PlcaSolution(PlcaIteration State, PlcaScore Score, Convergence Convergence, IReadOnlyList<double[]> Surplus, int? Background)
{
    /// <summary>Whether the background rule began it and the plain rule ended it.</summary>
    public bool IsFinished { get; init; }

    /// <summary>How many of the surplus components were splinters of another.</summary>
    public int Merged { get; init; }
}

/// <summary>Runs PLCA under one rule: the starts, the iterations and the removal of surplus components.</summary>
internal sealed class PlcaSolver(SparseRows data, PlcaOptions options, CancellationToken cancellation)
{
    /// <summary>A fit stopped sooner than this, unconverged, is too unsettled to tell what it needs.</summary>
    private const int SettledIterations = 100;

    private readonly int limit = options.MaxIterations ?? 500;
    private readonly double tolerance = options.Tolerance ?? 1e-5;

    /// <summary>The best of the starts. <paramref name="centred"/> is for the ICA start.</summary>
    public PlcaSolution Solve(int count, ActivationRule rule, bool centred, Action<FitProgress>? progress)
    {
        var ica = options.Start != PlcaStart.Random && count > 1 ? new IcaStart(data, count - 1, options.Start == PlcaStart.PublishedIca, centred) : null;
        var ((state, score), convergence) = new StartRunner(options, options.Starts ?? 1, limit, progress, cancellation).Best(start =>
        {
            var state = new PlcaIteration(data, count, options with { Rule = rule });
            if (start.Index == 0 && rule == ActivationRule.Plain && options is { Start: PlcaStart.Ica, Chosen: { } terms } && terms.Length == count)
            {
                state.Start((t, k) => terms[k].Profile[t], (m, k) => terms[k].Spectrum[m] + 1e-3 / data.Width);
            }
            else if (ica is null)
            {
                state.StartAtRandom(start.Random);
            }
            else
            {
                ica.Apply(state, start.Index == 0 ? null : start.Random);
            }

            return Run(state, start);
        });

        return Prune(new PlcaSolution(state, score, convergence, [], rule == ActivationRule.Background ? 0 : null));
    }

    /// <summary>Goes on under the plain rule, which hands back to the compounds what the background rule took from them.</summary>
    public PlcaSolution Finish(PlcaSolution solution) => Prune(Continue(solution with { IsFinished = true }, solution.State.UnderPlainRule()));

    private PlcaSolution Prune(PlcaSolution solution)
    {
        if (options.KeepSurplus || (solution.Convergence.Reason != StopReason.Converged && limit < SettledIterations))
        {
            return solution;
        }

        // Taking components out disturbs the others, so they settle again, and may then split another compound.
        int first = solution.Background is null ? 0 : 1;
        var (state, removed, merged) = SurplusComponents.Remove(solution.State, first, cancellation);
        var next = removed.Count == 0 ? solution : Continue(solution with { Surplus = [.. solution.Surplus, .. removed], Merged = solution.Merged + merged }, state);
        return removed.Count > 0 && SurplusComponents.HasRepeat(next.State, first) ? Prune(next) : next;
    }

    private PlcaSolution Continue(PlcaSolution before, PlcaIteration state)
    {
        var ((_, score), again) = new StartRunner(options, 1, limit, null, cancellation).Best(start => Run(state, start));
        return before with { State = state, Score = score, Convergence = before.Convergence with { Reason = again.Reason, Iterations = before.Convergence.Iterations + again.Iterations } };
    }

    private ((PlcaIteration, PlcaScore), double Loss) Run(PlcaIteration state, StartRunner.Start start)
    {
        start.Iterate(limit, tolerance, state.Step);
        var score = state.Score();
        return ((state, score), score.Divergence);
    }
}
