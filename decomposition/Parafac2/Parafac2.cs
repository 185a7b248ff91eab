namespace Labeling.Decomposition;

/// <summary>One rank of a comparison.</summary>
/// <param name="Fit">The fit by the model that was asked for.</param>
/// <param name="Elbo">Its ELBO; for a least-squares fit, that of the von Mises-Fisher model started from it.</param>
/// <param name="ActiveComponents">How many components relevance determination kept in the fit that gave the ELBO.</param>
public sealed record RankTrial(Parafac2Fit Fit, double Elbo, int ActiveComponents);

/// <summary>
/// PARAFAC2: samples that share spectra, while their elution profiles may shift, change shape and differ in length. The probabilistic
/// models are those of Jørgensen, Nielsen, Hinrich, Schmidt, Madsen and Mørup, "Probabilistic PARAFAC2" (arXiv 1806.08195).
/// </summary>
public static class Parafac2
{
    private const int DirectLimit = 1000, VariationalLimit = 10_000;
    private const double DirectTolerance = 1e-8, VariationalTolerance = 1e-9;

    /// <summary>A core consistency from this value up is commonly read as support for a rank.</summary>
    private const double ConsistentCore = 80;

    /// <summary>Fits one rank. The first start is from the leading eigenvectors and the others are random.</summary>
    /// <param name="samples">Two or more series of scans on one axis.</param>
    /// <param name="components">The rank, at most <see cref="MaxRank"/>.</param>
    /// <param name="options">The model and the effort.</param>
    /// <param name="progress">Called after each iteration.</param>
    /// <param name="cancellation">Checked after each iteration.</param>
    /// <exception cref="InvalidDataException">There are too few samples, their axes differ or all are zero.</exception>
    /// <exception cref="ArgumentException">The rank is too large.</exception>
    public static Parafac2Fit Fit(
        IReadOnlyList<SpectrumSeries> samples, int components, Parafac2Options? options = null, Action<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        var data = new SampleSet(samples);
        RequireRank(data, components);
        return Fit(data, components, options ?? new Parafac2Options(), progress, cancellation).Fit;
    }

    /// <summary>Fits each rank from <paramref name="least"/> to <paramref name="most"/>, so that R2, core consistency and ELBO can be read side by side.</summary>
    public static IReadOnlyList<RankTrial> CompareRanks(
        IReadOnlyList<SpectrumSeries> samples, int least, int most, Parafac2Options? options = null, Action<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new Parafac2Options();
        var data = new SampleSet(samples);
        RequireRank(data, most);
        FitOptions.Within(least, 1, most, "the lowest rank");
        long done = 0;
        return [.. Enumerable.Range(least, most - least + 1).Select(rank =>
        {
            void Report(FitProgress step) => progress?.Invoke(new FitProgress(Interlocked.Increment(ref done), (rank - least + step.Fraction) / (most - least + 1)));

            var (fit, direct) = Fit(data, rank, options, Report, cancellation);
            return Trial(data, fit, direct, options, step => Report(step with { Fraction = 1 }), cancellation);
        })];
    }

    /// <summary>
    /// Of the trials with a core consistency of 80 or more and no repeated spectrum, the one with the highest ELBO; else the first. Each
    /// criterion alone overshoots: core consistency on data that follow the model, the ELBO on measured data. It is a rule of thumb,
    /// to be checked against the spectra and profiles.
    /// </summary>
    public static RankTrial Suggest(IReadOnlyList<RankTrial> trials) =>
        trials.Where(trial => trial.Fit.CoreConsistency >= ConsistentCore && trial.Fit.Repeats().Count == 0).MaxBy(trial => trial.Elbo) ?? trials[0];

    /// <summary>The highest rank that can be fitted: the number of channels, or of scans in the shortest sample.</summary>
    internal static int MaxRank(IReadOnlyList<SpectrumSeries> samples) => samples.Select(sample => Math.Min(sample.Count, sample.Axis.Count)).Append(FitOptions.MaxComponents).Min();

    /// <summary>Adds the ELBO to a fit. If it has none, the probabilistic model goes on from <paramref name="direct"/>, or from a direct fit of its spectra.</summary>
    internal static RankTrial Trial(SampleSet data, Parafac2Fit fit, DirectFit? direct, Parafac2Options options, Action<FitProgress>? progress, CancellationToken cancellation)
    {
        var bounded = fit.Elbo is not null ? fit : new StartRunner(options, 1, VariationalLimit, progress, cancellation).Best(start =>
        {
            if (direct is null)
            {
                direct = new DirectFit(data, Matrix.Of(fit.Components.Count, data.Channels, (m, i) => fit.Components[m].Spectrum[i] + 1e-6 * start.Random.NextDouble()));
                start.Iterate(DirectLimit, 1e-5, direct.Step);
            }

            return (Refine(data, direct, options, start), 0);
        }).Result;
        return new RankTrial(fit, bounded.Elbo!.Value, bounded.Components.Count(component => component.Kind == ComponentKind.Active));
    }

    private static void RequireRank(SampleSet data, int rank)
    {
        FitOptions.RequireRank(rank, data.MaxRank, $"the shortest sample has {data.Slices.Min(slice => slice.Rows)} scans of {data.Channels} channels");
        FitOptions.Within(rank, 1, FitOptions.MaxComponents, "the number of components");
    }

    private static (Parafac2Fit Fit, DirectFit? Direct) Fit(SampleSet data, int rank, Parafac2Options options, Action<FitProgress>? progress, CancellationToken cancellation)
    {
        if (options.Model == Parafac2Model.NonNegative)
        {
            return (new NonNegativeParafac2(data, options, cancellation).Fit(rank, null, progress), null);
        }

        SpectrumSeries.RequireNoGaps(data.Samples);
        bool probabilistic = options.Model != Parafac2Model.Direct;
        int directLimit = probabilistic ? DirectLimit : options.MaxIterations ?? DirectLimit;
        int allIterations = directLimit + (probabilistic ? options.MaxIterations ?? VariationalLimit : 0);
        var leastSquares = new List<(double Error, int Start, double? Core)>();
        var ((direct, refined), convergence) = new StartRunner(options, options.Starts ?? 5, allIterations, progress, cancellation).Best(start =>
        {
            var direct = new DirectFit(data, start.Index == 0 ? data.LeadingSpectra(rank) : Matrix.Of(rank, data.Channels, (_, _) => start.Random.NextDouble()));
            start.Iterate(directLimit, probabilistic ? DirectTolerance : options.Tolerance ?? DirectTolerance, direct.Step);
            double? core = double.IsFinite(direct.SquaredError) ? CoreConsistency.Of(direct.Factors) : null;
            lock (leastSquares)
            {
                leastSquares.Add((double.IsFinite(direct.SquaredError) ? direct.SquaredError : double.MaxValue, start.Index, core));
            }

            var refined = probabilistic ? Refine(data, direct, options, start) : null;
            return ((direct, refined), -refined?.Elbo ?? direct.SquaredError);
        });

        return ((refined ?? Parafac2Fit.Of(data, direct.Factors)) with { Convergence = convergence, CoreConsistency = leastSquares.Min().Core }, direct);
    }

    /// <summary>Runs the probabilistic model from a direct fit, whose factors it overwrites.</summary>
    private static Parafac2Fit Refine(SampleSet data, DirectFit direct, Parafac2Options options, StartRunner.Start start)
    {
        var fit = new VariationalFit(data, direct, options);
        var trace = new List<double>();
        start.Iterate(options.MaxIterations ?? VariationalLimit, options.Tolerance ?? VariationalTolerance, () =>
        {
            double change = fit.Step();
            trace.Add(fit.Elbo);
            return change;
        });
        return Parafac2Fit.Of(data, direct.Factors) with { ElboTrace = trace, NoiseLevels = [.. fit.Noise.Means.Select(tau => data.Unit / Math.Sqrt(tau))] };
    }
}
