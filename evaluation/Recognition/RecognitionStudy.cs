using Labeling.Common;
using Labeling.Engine;
using Labeling.Generator;
using Labeling.Particles;

namespace Labeling.Evaluation;

/// <summary>
/// Measures recognition as it would be used: the patterns of each type are learnt by ART-2a from a generated sample of that type,
/// and other particles are then classified from their raw samples.
/// </summary>
internal sealed record RecognitionStudy
{
    /// <summary>How the particles are made.</summary>
    public TraceOptions Traces { get; init; } = new();

    /// <summary>How they are classified.</summary>
    public RecognitionOptions Recognition { get; init; } = new();

    /// <summary>Two or more of <see cref="TraceGenerator.TypeNames"/>.</summary>
    public IReadOnlyList<string> Types
    {
        get;
        init => field = TraceGenerator.Resolve(value) is { Count: > 1 } names ? names : throw new ArgumentException("there is one particle type; expected two or more");
    } = TraceGenerator.TypeNames;

    /// <summary>Particles of each type to learn from.</summary>
    public int Training { get; init => field = Checked(value, "training"); } = 100;

    /// <summary>Particles of each type to classify.</summary>
    public int Test { get; init => field = Checked(value, "test"); } = 500;

    /// <summary>Runs the study. The findings do not depend on <paramref name="threads"/>.</summary>
    public RecognitionFindings Run(int threads = 1, CancellationToken cancellation = default)
    {
        var generator = new TraceGenerator(Traces);
        var binning = new RawProcessor(new RawProcessingOptions { Peaks = PeakPicking.Bins, Recalibration = Recalibration.None });
        ParticleType[] library = [.. Types.Select((type, index) => Learn(index))];
        var classifier = new ParticleClassifier(library, Recognition);
        var otherArithmetic = new ParticleClassifier(library, Recognition with { FixedPoint = !Recognition.FixedPoint });
        var without = library.ToDictionary(type => type.Name, type => new ParticleClassifier(library.Except([type]), Recognition));
        var trials = Enumerable.Range(0, Types.Count).SelectMany(index => Sample(index, Training, Test, raw =>
            new Trial(Types[index], classifier.Classify(raw), otherArithmetic.Classify(raw).Type, without[Types[index]].Classify(raw).Type))).ToList();
        return new RecognitionFindings(
            library,
            new TypeConfusion(trials.Select(trial => (trial.True, trial.Result.Type))),
            new TypeConfusion(trials.Select(trial => (trial.True, trial.WithoutOwnType))),
            trials.Average(trial => trial.Result.Type == trial.InOtherArithmetic ? 1 : 0),
            [.. trials.GroupBy(trial => trial.True, trial => trial.Result).Select(Overlap)]);

        ParticleType Learn(int index)
        {
            var particles = Sample(index, 0, Training, raw => new ParticleSpectra(raw.Id, [.. binning.Process(raw).Select(trace => trace.ToSpectrum())]));
            return Art2a.Cluster(particles, new ClusterOptions { Seed = Traces.Seed }, null, cancellation).ToType(Types[index]);
        }

        // Every particle of the study has a number of its own, so none is both learnt from and tested.
        IEnumerable<T> Sample<T>(int index, int first, int count, Func<RawParticle, T> use) =>
            OrderedPipeline.Map(Enumerable.Range(first, count), threads, chunkSize: 4, () => generator, (maker, i) =>
            {
                cancellation.ThrowIfCancellationRequested();
                return use(maker.ToRaw(maker.Generate(Types[index], i * Types.Count + index)));
            });
    }

    private static int Checked(int count, string purpose) =>
        count is >= 1 and <= 100_000 ? count : throw new ArgumentException($"there are {count} {purpose} particles of each type; expected 1 to 100000");

    private static TypeOverlap Overlap(IGrouping<string, Classification> results)
    {
        var means = results.SelectMany(result => result.Scores).GroupBy(score => score.Type)
            .Select(scores => new TypeScore(scores.Key, scores.Average(score => score.Positive), scores.Average(score => score.Negative))).ToList();
        return new TypeOverlap(
            means.Single(mean => mean.Type == results.Key),
            means.Where(mean => mean.Type != results.Key).MaxBy(mean => Math.Max(mean.Positive ?? 0, mean.Negative ?? 0)));
    }

    private sealed record Trial(string True, Classification Result, string InOtherArithmetic, string WithoutOwnType);
}
