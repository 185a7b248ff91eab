using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace Labeling.Decomposition;

/// <summary>PARAFAC2 with its count chosen and its stability measured.</summary>
internal static class Parafac2Separation
{
    private const int UsualMost = 6;

    /// <summary>Noise about a baseline leaves much less than this share of the sum of squares below 0.</summary>
    private const double SignedShare = 0.25;

    /// <summary>The model for a user who names none: non-negative, unless the data are plainly not.</summary>
    public static Parafac2Model ModelFor(IReadOnlyList<SpectrumSeries> samples) =>
        samples.Sum(sample => sample.Entries.Cells().Sum(cell => cell.Value < 0 ? cell.Value * cell.Value : 0))
            > SignedShare * samples.Sum(sample => sample.Entries.OfRows(TensorPrimitives.SumOfSquares).Sum()) ? Parafac2Model.Direct : Parafac2Model.NonNegative;

    public static Parafac2Fit Run(IReadOnlyList<SpectrumSeries> samples, CountRange? counts, Parafac2Options options, Action<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        var (data, stages) = (new SampleSet(samples), new Stages(progress));
        var range = CountRange.Of(counts, UsualMost, options.Known.Count, data.MaxRank, $"the shortest sample has {samples.Min(sample => sample.Count)} scans of {data.Channels} channels");
        if (options.Known.Count > 0 && options.Model != Parafac2Model.NonNegative)
        {
            throw new ArgumentException("only the non-negative model holds known spectra fixed");
        }

        var fit = range.IsSingle ? Parafac2.Fit(samples, range.Least, options, stages.Fitting, cancellation)
            : options.Model == Parafac2Model.NonNegative ? ByEvidence(data, range, options, stages, cancellation)
            : ByElbo(Parafac2.CompareRanks(samples, range.Least, range.Most, options, stages.Counting, cancellation));
        return (options.Model == Parafac2Model.NonNegative ? WithParts(fit) : fit).WithStability(options, samples.Count, Refit, stages.Resampling);

        IEnumerable<IReadOnlyList<double>> Refit(double[] weights, Common.SeededRandom random) => Parafac2.Fit(
            [.. samples.Select((sample, k) => sample.Map((_, _, value) => Math.Sqrt(weights[k]) * value))],
            fit.Components.Count,
            options with { Starts = 1, Threads = 1, Tolerance = 1e-6, Seed = random.Next(int.MaxValue) },
            null,
            cancellation).Components.Select(component => component.Spectrum);
    }

    /// <summary>
    /// A scanning instrument sees the low masses of a narrow peak sooner or later than the high ones, and two components then share
    /// one compound. They elute together, and their amounts are in the same ratio in every sample.
    /// </summary>
    private static Parafac2Fit WithParts(Parafac2Fit fit)
    {
        const double SameAmounts = 0.99, SameProfile = 0.8, LeastSamples = 4;
        var components = fit.Components.ToArray();
        bool Together(int m, int n) => components[n].PartOf is null && Correlation.Pearson(fit.Amounts[m], fit.Amounts[n]) > SameAmounts
            && Likeness.Cosine([.. fit.Amounts[m]], [.. fit.Amounts[n]]) > SameAmounts && Likeness.Cosine([.. components[m].Profile], [.. components[n].Profile]) > SameProfile;
        for (int m = 1; m < components.Length && fit.Amounts[m].Count >= LeastSamples; m++)
        {
            components[m] = components[m] with { PartOf = Enumerable.Range(0, m).Where(n => components[m].KnownAs is null && Together(m, n)).Select(n => components[n].Id).FirstOrDefault() };
        }

        return fit with { Components = components };
    }

    private static Parafac2Fit ByElbo(IReadOnlyList<RankTrial> ranks) => Parafac2.Suggest(ranks).Fit with { Ranks = ranks };

    private static Parafac2Fit ByEvidence(SampleSet data, CountRange range, Parafac2Options options, Stages stages, CancellationToken cancellation)
    {
        var model = new NonNegativeParafac2(data, options, cancellation);
        var evidence = model.ChooseCount(range, stages.Counting);
        var fit = evidence.Fit(trial => model.Fit(trial.Count, trial.Terms, stages.Fitting), NonNegativeParafac2.IsDegenerate);

        // The table of ranks is a released output. Its ELBO has no say here, so a rough one does.
        var rough = options with { Tolerance = 1e-6 };
        var others = evidence.Trials.Select(trial => trial.Count == fit.Components.Count ? fit : model.Fit(trial.Count, trial.Terms, null, starts: 1));
        return data.HasGaps ? fit : fit with { Ranks = [.. others.Select(each => Parafac2.Trial(data, each, null, rough, null, cancellation))] };
    }
}
