using System.Numerics.Tensors;

namespace Labeling.Decomposition;

/// <summary>What <see cref="Plca"/> found. Each spectrum sums to 1, so the profiles of a scan add up to its total intensity.</summary>
public sealed record PlcaFit : MixtureFit
{
    /// <summary>The components in a form that can be saved and applied to new scans.</summary>
    public required PlcaModel Model { get; init; }

    /// <summary>The Kullback-Leibler divergence of the fit from the data, divided by their sum. The start with the least is kept.</summary>
    public required double Divergence { get; init; }

    /// <summary>The overlap penalty that was used.</summary>
    public required double OverlapPenalty { get; init; }

    /// <summary>The share of the absolute intensity that was negative and was set to 0 before fitting.</summary>
    public required double ClippedShare { get; init; }
}

/// <summary>
/// Probabilistic latent component analysis of a series of spectra, after Kawaguchi, Togami, Nagano, Hashimoto, Sugiyama and Takada,
/// "ICA-based acceleration of probabilistic latent component analysis for mass spectrometry-based explosives detection".
/// </summary>
public static class Plca
{
    /// <summary>A fit stopped sooner than this, unconverged, is too unsettled to tell what it needs.</summary>
    private const int SettledIterations = 100;

    /// <summary>Splits the series into spectra and their profiles: the background first, then the others by falling share.</summary>
    /// <exception cref="InvalidDataException">The series has no positive signal.</exception>
    /// <exception cref="ArgumentException">There are more components than spectra or channels.</exception>
    public static PlcaFit Fit(SpectrumSeries series, PlcaOptions? options = null, Action<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new PlcaOptions();
        SpectrumSeries.RequireSignal([series], positive: true);
        int most = Math.Min(series.Count, series.Axis.Count), count = options.Components ?? Math.Min(8, most), limit = options.MaxIterations ?? 500;
        double tolerance = options.Tolerance ?? 1e-5;
        FitOptions.RequireRank(count, most, $"the data have {series.Count} spectra of {series.Axis.Count} channels");

        var data = TensorPrimitives.Min(series.Entries.AllValues) < 0 ? series.Entries.Clipped() : series.Entries;
        var ica = options.Start != PlcaStart.Random && count > 1 ? new IcaStart(data, count - 1, options.Start == PlcaStart.PublishedIca) : null;
        var ((state, score), convergence) = new StartRunner(options, options.Starts ?? 1, limit, progress, cancellation).Best(start =>
        {
            var state = new PlcaIteration(data, count, options);
            if (ica is null)
            {
                state.StartAtRandom(start.Random);
            }
            else
            {
                ica.Apply(state, start.Index == 0 ? null : start.Random);
            }

            start.Iterate(limit, tolerance, state.Step);
            var score = state.Score();
            return ((state, score), score.Divergence);
        });

        List<double[]> surplus = [];
        if (!options.KeepSurplus && (convergence.Reason == StopReason.Converged || convergence.Iterations >= SettledIterations))
        {
            (state, surplus) = SurplusComponents.Remove(state, options.Rule == ActivationRule.Background ? 1 : 0, cancellation);
        }

        if (surplus.Count > 0)
        {
            // Taking components out disturbs the others, so they settle again.
            var again = new StartRunner(options, 1, limit, null, cancellation).Best(start =>
            {
                start.Iterate(limit, tolerance, state.Step);
                score = state.Score();
                return (state, score.Divergence);
            }).Convergence;
            convergence = convergence with { Reason = again.Reason, Iterations = convergence.Iterations + again.Iterations };
        }

        var components = Describe(state, surplus, options.Rule);
        return new PlcaFit
        {
            Axis = series.Axis,
            Components = components,
            R2 = score.R2,
            Convergence = convergence,
            Divergence = score.Divergence,
            OverlapPenalty = state.OverlapPenalty,
            ClippedShare = data == series.Entries ? 0 : 1 - state.Total / TensorPrimitives.SumOfMagnitudes(series.Entries.AllValues),
            Model = new PlcaModel(series.Axis, components.Where(c => c.Kind != ComponentKind.Empty).Select(c => (c.Id, c.Spectrum)), options.Rule, options.ScanSparsity),
        };
    }

    private static Component[] Describe(PlcaIteration state, List<double[]> surplus, ActivationRule rule) =>
    [
        .. Enumerable.Range(0, state.Count)
            .Select(k =>
            {
                double[] profile = [.. state.Intensities.Column(k).Select(value => value > Activations.Trace * state.Total ? value : 0)];
                var kind = k == 0 && rule == ActivationRule.Background ? ComponentKind.Background : ComponentKind.Active;
                return new Component("", kind, state.Spectra.Column(k), profile, profile.Sum() / state.Total);
            })
            .OrderBy(component => (component.Kind != ComponentKind.Background, -component.Share))
            .Concat(surplus.Select(spectrum => new Component("", ComponentKind.Empty, spectrum, new double[state.Intensities.Rows], 0)))
            .Select((component, index) => component with { Id = Component.IdOf(index) }),
    ];
}
