using Labeling.Engine;
using static Labeling.Particles.Tests.Sketch;

namespace Labeling.Particles.Tests;

public class Art2aTests
{
    [Fact]
    public void PlantedGroupsAreFoundAndNumberedBySize()
    {
        var result = Art2a.Cluster(Planted(600));

        Assert.Equal([300, 200, 100], result.Clusters.Select(cluster => cluster.Size));
        Assert.All(result.Members, member => Assert.Equal(member.Id, $"group{member.Cluster}"));
        Assert.Equal(0, result.MovedInLastIteration);
        Assert.InRange(result.Iterations, 2, 19);
    }

    [Fact]
    public void OnePolarityCannotTellGroupsThatDifferInTheOther()
    {
        var result = Art2a.Cluster(Planted(600), new() { Polarity = Polarity.Positive });

        Assert.Equal([500, 100], result.Clusters.Select(cluster => cluster.Size));
        Assert.All(result.Clusters, cluster => Assert.Null(cluster.Mean.Negative));
    }

    [Theory]
    [InlineData(0.8, 1)]
    [InlineData(0.81, 2)]
    public void TheVigilanceIsTheLeastCosineThatJoins(double vigilance, int clusters) =>
        Assert.Equal(clusters, Art2a.Cluster([Particle((1, 1)), Particle((1, 4), (2, 3))], new() { Vigilance = vigilance }).Clusters.Count);

    [Theory]
    [InlineData(0.8, 2)]
    [InlineData(0.81, 3)]
    [InlineData(null, 3)]
    public void ClustersAsNearAsTheLimitAreMerged(double? mergeAbove, int clusters)
    {
        var result = Art2a.Cluster([Particle((9, 1)), Particle((1, 1)), Particle((1, 4), (2, 3))], new() { Vigilance = 0.99, MergeAbove = mergeAbove });

        Assert.Equal(clusters, result.Clusters.Count);
        Assert.Equal(clusters == 2 ? [2, 1, 1] : [1, 2, 3], result.Members.Select(member => member.Cluster));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.5)]
    [InlineData(0.3)]
    public void TheMeanGivesEverySpectrumTheSameWeightWhateverThePower(double power)
    {
        var result = Art2a.Cluster([Particle((23, 900), (39, 100), (-35, 5)), Particle((23, 7), (39, 3), (-35, 1))], new() { Power = power });

        var mean = Assert.Single(result.Clusters).Mean;
        Assert.Equal([23, 39], mean.Positive!.Channels.ToArray());
        Assert.Equal(0.8, mean.Positive.Intensities[0], 1e-6);
        Assert.Equal(1, mean.Negative!.Total, 1e-6);
    }

    /// <summary>Two unit vectors at cosine 0.8 have a sum of length sqrt(3.6), and each has cosine sqrt(0.9) to it.</summary>
    [Fact]
    public void TheMeanCosineIsThatOfMembersToTheirCentre() =>
        Assert.Equal(Math.Sqrt(0.9), Art2a.Cluster([Particle((1, 1)), Particle((1, 4), (2, 3))]).Clusters[0].MeanCosine, 1e-6);

    [Fact]
    public void ALoudPolarityDoesNotDrownAQuietOne() =>
        Assert.Equal(2, Art2a.Cluster([Particle((23, 1e6), (-35, 1)), Particle((23, 1e6), (-62, 1))]).Clusters.Count);

    [Fact]
    public void ParticlesWithoutSignalKeepTheirPlaceInClusterZero()
    {
        var result = Art2a.Cluster([Particle("a", (23, 0)), Particle("a", (23, 1)), new ParticleSpectra("b")]);

        Assert.Equal([new("a", 0), new("a", 1), new ClusterMember("b", 0)], result.Members);
        Assert.Equal((2, 0), (result.Empty, result.Unplaced));
        Assert.Empty(Art2a.Cluster([]).Clusters);
        Assert.Empty(Art2a.Cluster([new ParticleSpectra("b")]).Clusters);
    }

    [Fact]
    public void AtTheLimitOutliersGiveWayToARealGroup()
    {
        var outliers = Enumerable.Range(100, 200).Select(mz => Particle((mz, 1)));

        var result = Art2a.Cluster([.. outliers, .. Enumerable.Repeat(Particle((23, 1)), 30)], new() { MaxClusters = 3 });

        Assert.Equal([30, 1, 1], result.Clusters.Select(cluster => cluster.Size));
        Assert.Equal(198, result.Unplaced);
    }

    [Fact]
    public void ThreadsAndTheTemporaryFileChangeNothingButTheSeedDoes()
    {
        var particles = Planted(9000).ToList();
        var options = new ClusterOptions { Vigilance = 0.995, MergeAbove = 1, Iterations = 2 };
        var plain = Art2a.Cluster(particles, options);

        Assert.Equal(plain.Members, Art2a.Cluster(particles, options with { Threads = 3, MemoryBytes = 50_000 }).Members);
        Assert.NotEqual(plain.Members, Art2a.Cluster(particles, options with { Seed = 2 }).Members);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [InlineData(0.9)]
    [InlineData(1)]
    public void SparseLearningFollowsTheTextbookUpdate(double rate)
    {
        const int Columns = 6;
        var random = new Random(2);
        int[] columns = [.. Enumerable.Range(0, Columns)];
        double[] Unit(IEnumerable<double> values) => values.ToArray() is var all ? [.. all.Select(x => x / Math.Sqrt(all.Sum(y => y * y)))] : [];
        Common.SparseRow<float> Row(double[] values) => new(columns, values.Select(x => (float)x).ToArray());
        double[] weights = Unit(columns.Select(_ => random.NextDouble()));
        var prototypes = new Prototypes(Columns, limit: 1);
        prototypes.Add(Row(weights));
        float[] scratch = [];
        for (int lesson = 0; lesson < 2000; lesson++)
        {
            double[] input = Unit(columns.Select(_ => random.NextDouble()));
            float cosine = prototypes.Nearest(Row(input), ref scratch).Cosine;
            Assert.Equal(weights.Zip(input, (w, x) => w * x).Sum(), cosine, 1e-5);
            prototypes.Learn(0, Row(input), cosine, rate);
            weights = Unit(weights.Zip(input, (w, x) => (1 - rate) * w + rate * x));
        }
    }

    [Fact]
    public void ATypeFromAPureSampleLeavesOutContamination()
    {
        var type = Art2a.Cluster([.. Planted(120), Particle((208, 1))]).ToType("sample");

        Assert.Equal(6, type.Patterns.Count);
        Assert.DoesNotContain(type.Patterns, pattern => pattern.BaseChannel == 208);
    }

    [Fact]
    public void CancellationStopsLearning()
    {
        using var cancellation = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() => Art2a.Cluster(Planted(60), null, _ => cancellation.Cancel(), cancellation.Token));
    }

    /// <summary>Groups of a half, a third and a sixth. The first two differ only in their negative ions.</summary>
    private static IEnumerable<ParticleSpectra> Planted(int count)
    {
        var random = new Random(1);
        double Area(double usual) => usual * (0.6 + 0.8 * random.NextDouble());
        return Enumerable.Range(0, count).Select(i => (i % 6) switch
        {
            0 => Particle("group3", (24, Area(10)), (23, Area(2)), (-35, Area(3)), (-37, Area(1))),
            1 or 2 => Particle("group2", (23, Area(10)), (39, Area(3)), (-62, Area(3)), (-46, Area(2))),
            _ => Particle("group1", (23, Area(10)), (39, Area(3)), (-35, Area(3)), (-37, Area(1))),
        });
    }
}
