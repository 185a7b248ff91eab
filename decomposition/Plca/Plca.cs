using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>What <see cref="Plca"/> found. Each spectrum sums to 1, so the profiles of a scan add up to its total intensity.</summary>
public sealed record PlcaFit : MixtureFit
{
    /// <summary>The components in a form that can be saved and applied to new scans.</summary>
    public required PlcaModel Model { get; init; }

    /// <summary>The rule under which the fit ended.</summary>
    public required ActivationRule Rule { get; init; }

    /// <summary>
    /// The background, where compounds take up all the components that were asked for; otherwise null. It is part of the fit, so it
    /// counts in R2, in the shares and in <see cref="Model"/>. There is none if <see cref="PlcaOptions.Rule"/> is set.
    /// </summary>
    public Component? ExtraBackground { get; init; }

    /// <summary>The Kullback-Leibler divergence of the fit from the data, divided by their sum. The start with the least is kept.</summary>
    public required double Divergence { get; init; }

    /// <summary>The overlap penalty that was used.</summary>
    public required double OverlapPenalty { get; init; }

    /// <summary>The share of the absolute intensity that was negative and was set to 0 before fitting.</summary>
    public required double ClippedShare { get; init; }

    /// <summary>Whether the background rule began the fit and the plain rule ended it.</summary>
    internal bool IsFinished { get; init; }

    /// <summary>How many components were splinters of another, and were merged with it.</summary>
    internal int Merged { get; init; }
}

/// <summary>
/// Probabilistic latent component analysis of a series of spectra, after Kawaguchi, Togami, Nagano, Hashimoto, Sugiyama and Takada,
/// "ICA-based acceleration of probabilistic latent component analysis for mass spectrometry-based explosives detection".
/// </summary>
public static class Plca
{
    /// <summary>Splits the series into spectra and their profiles: the background first, then the compounds by falling share, then ions that they share.</summary>
    /// <exception cref="InvalidDataException">The series has no positive signal.</exception>
    /// <exception cref="ArgumentException">There are more components than spectra or channels.</exception>
    public static PlcaFit Fit(SpectrumSeries series, PlcaOptions? options = null, Action<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new PlcaOptions();
        int most = MostComponents(series), count = options.Components ?? Math.Min(8, most);
        FitOptions.RequireRank(count, most, SizeOf(series));

        var data = series.Entries.Clipped();
        var solver = new PlcaSolver(data, options, cancellation);
        var choice = new RuleChoice(solver, most, progress);
        var solution = options.Rule is { } rule ? solver.Solve(count, rule, centred: false, progress)
            : options.Chosen is not null ? choice.ChooseFor(count)
            : choice.Choose(count, mayAddBackground: options.Components is not null);

        var state = solution.State;
        var all = Describe(solution, options.Rule is null && solution.Background is not null ? RuleChoice.KindOfBackground(solution) : ComponentKind.Background);
        count = options.Chosen is null ? count : state.Count;
        var background = state.Count > count ? all[solution.Background!.Value] with { Id = "background" } : null;
        Component[] components =
        [
            .. all.Where((_, k) => background is null || k != solution.Background)
                .OrderBy(component => (component.Kind switch { ComponentKind.Background => 0, ComponentKind.Active => 1, ComponentKind.Shared => 2, _ => 3 }, -component.Share))
                .Take(count)
                .Select((component, index) => component with { Id = Component.IdOf(index) }),
        ];
        var fitted = components.Where(component => component.Kind != ComponentKind.Empty).Prepend(background).OfType<Component>();
        return new PlcaFit
        {
            Axis = series.Axis,
            Components = components,
            ExtraBackground = background,
            Rule = state.Rule,
            IsFinished = solution.IsFinished,
            Merged = solution.Merged,
            R2 = solution.Score.R2,
            Convergence = solution.Convergence,
            Divergence = solution.Score.Divergence,
            OverlapPenalty = state.OverlapPenalty,
            ClippedShare = data == series.Entries ? 0 : NegativeShare(series),
            Model = new PlcaModel(series.Axis, fitted.Select(component => (component.Id, component.Spectrum)), state.Rule, options.ScanSparsity),
        };
    }

    /// <summary>Refuses data that cannot be fitted, and returns the most components that the others allow.</summary>
    internal static int MostComponents(SpectrumSeries series)
    {
        SpectrumSeries.RequireSignal([series], positive: true);
        SpectrumSeries.RequireNoGaps([series]);
        return Math.Min(series.Count, series.Axis.Count);
    }

    internal static string SizeOf(SpectrumSeries series) => $"the data have {series.Count} spectra of {series.Axis.Count} channels";

    internal static double NegativeShare(SpectrumSeries series) =>
        series.Entries.Cells().Sum(cell => Math.Max(-cell.Value, 0)) / series.Entries.OfRows(TensorPrimitives.SumOfMagnitudes).Sum();

    private static Component[] Describe(PlcaSolution solution, ComponentKind ofBackground)
    {
        var state = solution.State;
        return
        [
            .. Enumerable.Range(0, state.Count).Select(k =>
            {
                double[] profile = [.. state.Intensities.Column(k).Select(value => value > Activations.Trace * state.Total ? value : 0)];
                return new Component("", k == solution.Background ? ofBackground : ComponentKind.Active, state.Spectra.Column(k), profile, profile.Sum() / state.Total);
            }),
            .. solution.Surplus.Select(spectrum => new Component("", ComponentKind.Empty, spectrum, new double[state.Intensities.Rows], 0)),
        ];
    }
}
