using Labeling.Common;
using Labeling.Engine;
using Labeling.Particles;

namespace Labeling.Evaluation;

/// <summary>How well learnt types recognise examples that they were not learnt from.</summary>
/// <param name="Learnt">The patterns of <see cref="TypeLearner"/> with the joint decision.</param>
/// <param name="NearestMean">The baseline: the type whose plain mean has the highest cosine.</param>
internal sealed record LearningScore(TypeConfusion Learnt, TypeConfusion NearestMean)
{
    /// <summary>Deals each type's examples evenly into folds, and classifies each fold by the others.</summary>
    /// <exception cref="ArgumentException">There are fewer than two types.</exception>
    public static LearningScore CrossValidate(IReadOnlyList<TypeExample> examples, int folds, int seed, CancellationToken cancellation = default)
    {
        if (examples.DistinctBy(example => example.Type).Count() < 2)
        {
            throw new ArgumentException("the examples are of fewer than two types, so there is nothing to tell apart");
        }

        var shuffled = examples.ToArray();
        new SeededRandom(seed).Shuffle<TypeExample>(shuffled);
        var dealt = shuffled.GroupBy(example => example.Type).OrderByDescending(type => type.Count()).ThenBy(type => type.Key, StringComparer.Ordinal).SelectMany(type => type).ToList();
        var given = new (string Learnt, string Mean)[dealt.Count];
        for (int fold = 0; fold < Math.Min(folds, dealt.Count); fold++)
        {
            var training = dealt.Where((_, place) => place % folds != fold).ToList();
            var learnt = new ParticleClassifier(TypeLearner.Learn(training, cancellation), new RecognitionOptions { Joint = true });
            var means = new ParticleClassifier(TypeLearner.Means(training));
            for (int place = fold; place < dealt.Count; place += folds)
            {
                given[place] = (learnt.Classify(dealt[place].Particle).Type, Nearest(means.Classify(dealt[place].Particle)));
            }
        }

        return new(new(dealt.Select((example, place) => (example.Type, given[place].Learnt))), new(dealt.Select((example, place) => (example.Type, given[place].Mean))));
    }

    private static string Nearest(Classification result) =>
        result.Scores.MaxBy(score => new[] { score.Positive, score.Negative }.Average() ?? -1) is { } best && (best.Positive ?? best.Negative) is not null ? best.Type : ParticleType.UnknownName;
}
