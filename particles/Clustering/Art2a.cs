using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>
/// Clusters particles with ART-2a (Carpenter, Grossberg and Rosen, 1991), as used on single-particle spectra (Song, Hopke,
/// Fergenson and Prather, 1999): each particle in random order joins the nearest cluster and pulls it closer, or starts a new
/// one if none is near enough. Afterwards every particle goes to the nearest cluster mean, and near-identical clusters merge.
/// </summary>
public sealed class Art2a
{
    /// <summary>The most clusters times channels, which keeps the tables of centres within a few hundred megabytes.</summary>
    private const int MostWeights = 1 << 24;

    /// <summary>In single precision, a vector's cosine to itself can fall short of 1 by this much.</summary>
    private const double Rounding = 1e-6;

    private const int NoCluster = -1, NoSignal = -2;

    private readonly ParticleVectors vectors;
    private readonly ClusterOptions options;
    private readonly CancellationToken cancellation;
    private readonly int[] assignment;
    private readonly int limit;
    private Prototypes prototypes;

    private Art2a(ParticleVectors vectors, ClusterOptions options, CancellationToken cancellation)
    {
        (this.vectors, this.options, this.cancellation) = (vectors, options, cancellation);
        assignment = new int[vectors.Rows.Count];
        Array.Fill(assignment, NoCluster);
        limit = Math.Clamp(MostWeights / Math.Max(1, vectors.Columns.Count), 1, options.MaxClusters);
        prototypes = new Prototypes(vectors.Columns.Count, limit);
    }

    /// <summary>Reads the particles once and clusters them. <paramref name="onIteration"/> hears the number of each pass as it starts.</summary>
    public static ClusterResult Cluster(
        IEnumerable<ParticleSpectra> particles, ClusterOptions? options = null, Action<int>? onIteration = null, CancellationToken cancellation = default)
    {
        options ??= new ClusterOptions();
        using var vectors = new ParticleVectors(options);
        foreach (var particle in particles)
        {
            cancellation.ThrowIfCancellationRequested();
            vectors.Add(particle);
        }

        return new Art2a(vectors, options, cancellation).Run(onIteration);
    }

    private ClusterResult Run(Action<int>? onIteration)
    {
        int[] order = [.. Enumerable.Range(0, assignment.Length)];
        var random = new SeededRandom(options.Seed);
        int iterations = 0, moved = order.Length;
        while (moved > 0 && iterations < options.Iterations)
        {
            iterations++;
            onIteration?.Invoke(iterations);
            DropIdlePrototypes();
            random.Shuffle<int>(order);
            moved = Present(order, options.LearningRate);
        }

        AssignToMeans();
        var centres = new ClusterCentres(vectors, assignment, prototypes.Count);
        Renumber(centres.Merge((options.MergeAbove ?? (1 + options.Vigilance) / 2) - Rounding, cancellation));
        var (clusters, numbers) = Describe(centres);
        return new ClusterResult(
            clusters,
            [.. assignment.Select((cluster, particle) => new ClusterMember(vectors.Ids[particle], cluster < 0 ? 0 : numbers[cluster]))],
            iterations,
            moved,
            assignment.AsSpan().Count(NoSignal),
            assignment.AsSpan().Count(NoCluster));
    }

    /// <summary>Returns how many particles changed cluster.</summary>
    private int Present(int[] particles, double rate)
    {
        var rows = vectors.Rows.NewReader();
        float[] scratch = [];
        int moved = 0;
        foreach (int particle in particles)
        {
            cancellation.ThrowIfCancellationRequested();
            var row = rows[particle];
            if (row.IsEmpty)
            {
                assignment[particle] = NoSignal;
                continue;
            }

            var (cluster, cosine) = prototypes.Nearest(row, ref scratch);
            if (Resonates(cosine))
            {
                prototypes.Learn(cluster, row, cosine, rate);
            }
            else
            {
                cluster = prototypes.IsFull ? NoCluster : prototypes.Add(row);
            }

            moved += cluster == assignment[particle] ? 0 : 1;
            assignment[particle] = cluster;
        }

        return moved;
    }

    private bool Resonates(float cosine) => cosine >= options.Vigilance - Rounding;

    /// <summary>When particles were turned away, clusters of one go too, so that outliers cannot keep a real type out for good.</summary>
    private void DropIdlePrototypes()
    {
        int[] sizes = Sizes();
        int least = prototypes.IsFull && assignment.Contains(NoCluster) ? 2 : 1;
        Renumber(prototypes.Keep(cluster => sizes[cluster] >= least));
    }

    private void AssignToMeans()
    {
        prototypes = new ClusterCentres(vectors, assignment, prototypes.Count).ToPrototypes(vectors.Columns.Count, limit);
        const int Slice = 4096;
        var readers = Enumerable.Range(0, (assignment.Length + Slice - 1) / Slice).Select(_ => vectors.Rows.NewReader()).ToArray();
        Parallel.For(0, readers.Length, new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = cancellation }, slice =>
        {
            float[] scratch = [];
            for (int particle = slice * Slice; particle < Math.Min(assignment.Length, (slice + 1) * Slice); particle++)
            {
                if (assignment[particle] != NoSignal)
                {
                    var (cluster, cosine) = prototypes.Nearest(readers[slice][particle], ref scratch);
                    assignment[particle] = Resonates(cosine) ? cluster : NoCluster;
                }
            }
        });
        Present([.. Enumerable.Range(0, assignment.Length).Where(particle => assignment[particle] == NoCluster)], rate: 0);
    }

    /// <summary>The clusters by falling size, then by their first member, and the number that each index gets.</summary>
    private (ParticleCluster[] Clusters, int[] Numbers) Describe(ClusterCentres centres)
    {
        var rows = vectors.Rows.NewReader();
        int[] numbers = new int[prototypes.Count];
        var groups = Enumerable.Range(0, assignment.Length).Where(particle => assignment[particle] >= 0).GroupBy(particle => assignment[particle]);
        var clusters = new List<ParticleCluster>();
        foreach (var members in groups.OrderByDescending(members => members.Count()))
        {
            cancellation.ThrowIfCancellationRequested();
            var means = new MeanSpectra(vectors, options.Power);
            foreach (int particle in members)
            {
                means.Add(rows[particle]);
            }

            int size = members.Count(), number = numbers[members.Key] = clusters.Count + 1;
            string id = FormattableString.Invariant($"cluster-{number}");
            var spectra = Enum.GetValues<Polarity>().Where(polarity => 2 * means.Count(polarity) >= size).Select(polarity => means.Mean(id, polarity));
            clusters.Add(new ParticleCluster(number, size, Math.Min(1, centres.Length(members.Key) / size), new ParticleSpectra(id, [.. spectra.OfType<Spectrum>()])));
        }

        return ([.. clusters], numbers);
    }

    private int[] Sizes()
    {
        int[] sizes = new int[prototypes.Count];
        foreach (int cluster in assignment.Where(cluster => cluster >= 0))
        {
            sizes[cluster]++;
        }

        return sizes;
    }

    private void Renumber(int[] newIndex)
    {
        foreach (ref int cluster in assignment.AsSpan())
        {
            cluster = cluster >= 0 ? newIndex[cluster] : cluster;
        }
    }
}
