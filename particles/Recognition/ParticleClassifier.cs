using System.Collections;
using System.Collections.Concurrent;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>
/// Recognises particles by their cosine to the patterns of known types, after Riot et al., "DSP-based dual-polarity mass spectrum
/// pattern recognition for bio-detection" (2006). Thread-safe.
/// </summary>
public sealed class ParticleClassifier
{
    /// <summary>Single precision can leave a cosine that is exactly the threshold this far below it.</summary>
    private const double Rounding = 1e-6;

    private readonly PatternBank positivePatterns, negativePatterns;
    private readonly ConcurrentBag<Scorers> idleScorers = [];
    private readonly float threshold;

    /// <summary>Prepares the types, whose patterns lie on <paramref name="axis"/> (by default unit mass). Their order breaks ties.</summary>
    /// <exception cref="ArgumentException">There is no type, or two have one name, or the options do not go together.</exception>
    public ParticleClassifier(IEnumerable<ParticleType> types, RecognitionOptions? options = null, Axis? axis = null)
    {
        Types = Array.AsReadOnly<ParticleType>([.. types]);
        Options = options ?? new RecognitionOptions();
        Axis = axis ?? Axis.UnitMass;
        if (Types.Count == 0)
        {
            throw new ArgumentException("there are no particle types to recognise; expected at least one");
        }

        if (Types.CountBy(type => type.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new ArgumentException($"two particle types are named '{repeated}'; expected each name once");
        }

        if (Options is { Joint: true, FixedPoint: true })
        {
            throw new ArgumentException("the joint decision has no fixed-point form; choose one of the two");
        }

        positivePatterns = new PatternBank(Types, Polarity.Positive, Options.Joint);
        negativePatterns = new PatternBank(Types, Polarity.Negative, Options.Joint);
        threshold = Options.FixedPoint ? FixedPoint.AsCosine(FixedPoint.Threshold(Options.Threshold)) : (float)(Options.Threshold * (1 - Rounding));
    }

    /// <summary>The types, in the order of <see cref="Classification.Scores"/>.</summary>
    public IReadOnlyList<ParticleType> Types { get; }

    /// <summary>The settings in use.</summary>
    public RecognitionOptions Options { get; }

    /// <summary>The axis that spectra must be binned on.</summary>
    public Axis Axis { get; }

    /// <summary>Classifies a particle by its peaks.</summary>
    public Classification Classify(ParticleSpectra particle) =>
        Classify(particle.Id, particle.Info, particle.Positive, particle.Negative, static (scorer, spectrum, scores) => scorer.Score(spectrum, scores));

    /// <summary>Classifies a particle straight from its samples, as the paper does: see <see cref="UnitMassBinner"/>.</summary>
    /// <exception cref="ArgumentException">The patterns are not on the unit-mass axis.</exception>
    public Classification Classify(RawParticle particle) => Axis == Axis.UnitMass
        ? Classify(particle.Id, particle.Info, particle.Positive, particle.Negative, static (scorer, trace, scores) => scorer.Score(trace, scores))
        : throw new ArgumentException("the patterns of the particle types lie on another axis; raw samples need patterns on unit m/z");

    /// <summary>Classifies a stream lazily and in order, reading only a few dozen particles ahead for each thread.</summary>
    public IEnumerable<Classification> ClassifyAll(IEnumerable<ParticleSpectra> particles, int threads = 1) =>
        OrderedPipeline.Map(particles, threads, chunkSize: 32, () => this, static (classifier, particle) => classifier.Classify(particle));

    /// <inheritdoc cref="ClassifyAll(IEnumerable{ParticleSpectra}, int)"/>
    public IEnumerable<Classification> ClassifyAll(IEnumerable<RawParticle> particles, int threads = 1) =>
        OrderedPipeline.Map(particles, threads, chunkSize: 8, () => this, static (classifier, particle) => classifier.Classify(particle));

    private Classification Classify<T>(string id, ParticleInfo? info, T positive, T negative, Func<ParticleScorer, T, Span<float>, Scoring> score)
    {
        if (!idleScorers.TryTake(out var scorers))
        {
            scorers = new Scorers(new ParticleScorer(positivePatterns, Options.FixedPoint), new ParticleScorer(negativePatterns, Options.FixedPoint));
        }

        var scores = new ScoreList(Types);
        var outcomes = (score(scorers.Positive, positive, scores.Positive), score(scorers.Negative, negative, scores.Negative));
        idleScorers.Add(scorers);
        return outcomes switch
        {
            (Scoring.Corrupt, _) or (_, Scoring.Corrupt) => new Classification(id, info, RecognitionStatus.Corrupt, null, null, new ScoreList(Types)),
            (Scoring.NoSignal, Scoring.NoSignal) => new Classification(id, info, RecognitionStatus.Empty, null, null, scores),
            _ => Decide(id, info, scores),
        };
    }

    private Classification Decide(string id, ParticleInfo? info, ScoreList scores)
    {
        int winner = Options.Joint ? RuleTree.Jointly(scores.Positive, scores.Negative, threshold) : RuleTree.BothPolarities(scores.Positive, scores.Negative, threshold, Options.Matches);
        if (winner == RuleTree.NoType && !Options.RequireBothPolarities)
        {
            winner = RuleTree.OnePolarity(scores.Positive, scores.Negative, threshold);
        }

        var match = scores.OrNull(winner);
        var status = match switch
        {
            null => RecognitionStatus.NoMatch,
            { Negative: null } => RecognitionStatus.PositiveOnly,
            { Positive: null } => RecognitionStatus.NegativeOnly,
            _ => RecognitionStatus.BothPolarities,
        };
        return new Classification(id, info, status, match, scores.OrNull(RuleTree.RunnerUp(scores.Positive, scores.Negative, winner)), scores);
    }

    private sealed record Scorers(ParticleScorer Positive, ParticleScorer Negative);

    /// <summary>Keeps the scores packed, since most callers never look at more than two of them.</summary>
    private sealed class ScoreList : IReadOnlyList<TypeScore>
    {
        private readonly IReadOnlyList<ParticleType> types;
        private readonly float[] scores;

        public ScoreList(IReadOnlyList<ParticleType> types)
        {
            this.types = types;
            scores = new float[2 * types.Count];
            Array.Fill(scores, RuleTree.Missing);
        }

        public int Count => scores.Length / 2;

        public Span<float> Positive => scores.AsSpan(0, Count);

        public Span<float> Negative => scores.AsSpan(Count);

        public TypeScore this[int index] => new(types[index].Name, Known(Positive[index]), Known(Negative[index]));

        public TypeScore? OrNull(int index) => index == RuleTree.NoType ? null : this[index];

        public IEnumerator<TypeScore> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        private static double? Known(float score) => score == RuleTree.Missing ? null : Math.Round(score, 7);
    }
}
