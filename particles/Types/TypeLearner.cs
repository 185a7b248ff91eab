using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>A particle whose type someone has stated.</summary>
internal sealed record TypeExample(ParticleSpectra Particle, string Type);

/// <summary>Learns types from examples. A type is seldom one tight cloud, so ART-2a splits it, and the mean of each part becomes a pattern.</summary>
internal static class TypeLearner
{
    /// <summary>More examples of one type no longer change its patterns.</summary>
    public const int MostExamples = 2000;

    private const int MostParts = 20;
    private static readonly double[] Vigilances = [0.7, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995];

    /// <summary>The examples that have signal, at most <see cref="MostExamples"/> of each type, drawn with equal chance. Names that differ only in letter case are one.</summary>
    public static List<TypeExample> Thin(IEnumerable<TypeExample> examples, int seed)
    {
        var random = new SeededRandom(seed);
        OrderedDictionary<string, Reservoir<ParticleSpectra>> byType = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (particle, type) in examples.Where(example => example.Particle.Positive is { IsEmpty: false } || example.Particle.Negative is { IsEmpty: false }))
        {
            (byType.TryGetValue(type, out var kept) ? kept : byType[type] = new(MostExamples, random)).Offer(particle);
        }

        return [.. byType.SelectMany(type => type.Value.Items.Select(particle => new TypeExample(particle, type.Key)))];
    }

    /// <summary>A type of n examples gets about the square root of n patterns in each polarity.</summary>
    public static List<ParticleType> Learn(IEnumerable<TypeExample> examples, CancellationToken cancellation = default) => Each(examples, particles =>
    {
        int wanted = Math.Min(MostParts, (int)Math.Ceiling(Math.Sqrt(particles.Count)));
        IReadOnlyList<ParticleCluster> parts = [];
        for (int i = 0; i < Vigilances.Length && parts.Count < wanted; i++)
        {
            parts = Art2a.Cluster(particles, new ClusterOptions { Vigilance = Vigilances[i], Power = 0.5, Iterations = 5 }, cancellation: cancellation).Clusters;
        }

        return parts.Take(2 * wanted);
    });

    /// <summary>Each type as its plain mean: the baseline that learning is compared with.</summary>
    public static List<ParticleType> Means(IEnumerable<TypeExample> examples) =>
        Each(examples, particles => Art2a.Cluster(particles, new ClusterOptions { Vigilance = 0, Iterations = 1 }).Clusters);

    private static List<ParticleType> Each(IEnumerable<TypeExample> examples, Func<List<ParticleSpectra>, IEnumerable<ParticleCluster>> split) =>
    [
        .. examples.GroupBy(example => example.Type, example => example.Particle).Select(type => new ParticleType(type.Key, [.. split([.. type]).SelectMany(part => part.Spectra.Select(mean =>
            new Signature(FormattableString.Invariant($"mean of {part.Size}"), mean.Polarity, mean.Channels, mean.Intensities)))])),
    ];
}
