using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>PLCA with its count chosen and its stability measured.</summary>
internal static class PlcaSeparation
{
    private const int UsualMost = 12;

    public static PlcaFit Run(SpectrumSeries series, CountRange? counts, PlcaOptions options, Action<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        int most = Plca.MostComponents(series);
        var range = CountRange.Of(counts, UsualMost, options.Known.Count, most, Plca.SizeOf(series));
        var (data, stages) = (series.Entries.Clipped(), new Stages(progress));
        var evidence = options.KeepSurplus && counts is null ? null : PoissonFit.ChooseCount(data, PoissonFit.SearchFor(data, options), range, options, stages.Counting, cancellation);

        // Without evidence, the fit starts with too many components and takes out those that it can do without.
        var fit = evidence?.Fit(FitChosen, fit => options.Rule != ActivationRule.Background && Likeness.HasCopies(fit)) ?? (options.Known.Count > 0
            ? AroundKnown(series, range.Least, null, options, stages.Fitting, cancellation)
            : Plca.Fit(series, options with { Components = counts?.Most }, stages.Fitting, cancellation));
        return fit.WithStability(options, series.Count, (weights, random) => Refit(data, fit, options, weights, random, cancellation), stages.Resampling);

        PlcaFit FitChosen(CountTrial trial) => options.Known.Count > 0
            ? AroundKnown(series, trial.Count, trial.Terms, options, stages.Fitting, cancellation)
            : Plca.Fit(
                series,
                options.Rule == ActivationRule.Background
                    ? options with { Components = Math.Min(trial.Count + 1, Math.Min(most, FitOptions.MaxComponents)), Chosen = trial.Terms }
                    : options with { Components = trial.Count, Chosen = trial.Terms, KeepSurplus = true },
                stages.Fitting,
                cancellation);
    }

    /// <summary>The priors would bend the other spectra around the known ones, so this fit has none.</summary>
    private static PlcaFit AroundKnown(SpectrumSeries series, int count, Term[]? terms, PlcaOptions options, Action<FitProgress> progress, CancellationToken cancellation)
    {
        var (fit, convergence) = PoissonFit.Best(series.Entries.Clipped(), count, terms, options, progress, cancellation);
        var (components, score) = (Component.Of(fit.Terms(), options.Known), fit.Score());
        return new PlcaFit
        {
            Axis = series.Axis,
            Components = components,
            Rule = ActivationRule.Plain,
            R2 = score.R2,
            Convergence = convergence,
            Divergence = score.Divergence,
            OverlapPenalty = 0,
            ClippedShare = Plca.NegativeShare(series),
            Model = new PlcaModel(series.Axis, components.Select(component => (component.Id, component.Spectrum)), ActivationRule.Plain, 1),
        };
    }

    /// <summary>Takes the same way as the fit did, since the rules give different spectra.</summary>
    private static IEnumerable<IReadOnlyList<double>> Refit(SparseRows data, PlcaFit fit, PlcaOptions options, double[] weights, SeededRandom random, CancellationToken cancellation)
    {
        int count = fit.Filled.Count() + (fit.ExtraBackground is null ? 0 : 1);
        if (fit.Rule == ActivationRule.Plain && !fit.IsFinished)
        {
            return PoissonFit.Refit(data, weights, count, options.Known, random, cancellation);
        }

        // The weights make a steady background flicker, and ICA spends a source on that.
        count = Math.Min(count + 1, Math.Min(data.Count, data.Width));
        var rough = options with { KeepSurplus = true, Starts = 1, Threads = 1, Seed = random.Next(int.MaxValue), MaxIterations = Math.Min(options.MaxIterations ?? 200, 200) };
        var solver = new PlcaSolver(data.Map((t, _, value) => weights[t] * value), rough, cancellation);
        var solution = solver.Solve(count, ActivationRule.Background, centred: options.Rule is null, null);
        return Enumerable.Range(0, count).Select((fit.IsFinished ? solver.Finish(solution) : solution).State.Spectra.Column);
    }
}
