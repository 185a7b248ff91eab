using Labeling.Common;

namespace Labeling.Decomposition;

/// <summary>PARAFAC2 with spectra, profiles and amounts of 0 or more: its starts, and the fits that judge its count and stability.</summary>
internal sealed class NonNegativeParafac2
{
    private const int RoughIterations = 200;
    private const double RoughTolerance = 1e-5, DegenerateHandicap = 4;

    private readonly SampleSet data;
    private readonly FitOptions options;
    private readonly CancellationToken cancellation;
    private readonly SpectrumSeries stacked;
    private readonly GroupedRows rows;

    public NonNegativeParafac2(SampleSet data, FitOptions options, CancellationToken cancellation)
    {
        SpectrumSeries.RequireSignal(data.Samples, positive: true);
        (this.data, this.options, this.cancellation) = (data, options, cancellation);
        stacked = SpectrumSeries.Concatenate(data.Samples);
        rows = new GroupedRows(stacked, data.Unit, new SeededRandom(0));
    }

    public CountEvidence ChooseCount(CountRange range, Action<FitProgress>? progress) =>
        new CountSearch(stacked.Entries.Entries, options, RoughIterations, RoughTolerance) { RejectsBlends = true, TriesAll = true }.Run(
            random =>
            {
                var dealt = new GroupedRows(stacked, data.Unit, random);
                return fold => new NonNegativeFit(dealt, options.Known, NewCoupling(), fold);
            },
            range,
            progress,
            cancellation);

    /// <summary>
    /// The best start, of which the first goes on from <paramref name="terms"/> if there are any. A start that splits one spectrum
    /// among components may have the lowest error, and is kept only if all do or it is far ahead, as with isomers.
    /// </summary>
    public Parafac2Fit Fit(int rank, Term[]? terms, Action<FitProgress>? progress, int? starts = null)
    {
        int limit = options.MaxIterations ?? 1000;
        var (best, convergence) = new StartRunner(options, starts ?? options.Starts ?? 5, limit, progress, cancellation).Best(start =>
        {
            var coupling = NewCoupling();
            var fit = new NonNegativeFit(rows, options.Known, coupling);
            fit = start.Index == 0 && terms is not null ? fit.Start(terms) : fit.GrownTo(rank, start.Random, cancellation);
            start.Iterate(limit, options.Tolerance ?? 1e-7, fit.Iterate);
            var result = Parafac2Fit.Of(data, fit.Spectra, coupling.Cut(fit.Profiles), fit.R2(), options.Known) with
            {
                CoreConsistency = data.HasGaps ? null : CoreConsistency.Of(coupling.ToFactors(data, fit.Spectra)),
            };
            return (result, fit.Objective * (IsDegenerate(result) ? DegenerateHandicap : 1));
        });
        return best with { Convergence = convergence };
    }

    public static bool IsDegenerate(Parafac2Fit fit) => Likeness.HasCopies(fit) || fit.Repeats().Count > 0;

    private Coupling NewCoupling() => new([.. data.Samples.Select(sample => sample.Count)]);
}
