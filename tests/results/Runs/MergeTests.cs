using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Results.Tests;

public sealed class MergeTests : IDisposable
{
    private readonly Campaign campaign = new();

    public void Dispose() => campaign.Dispose();

    private string[] Shards(int count, IReadOnlyList<Spectrum> spectra) =>
        [.. Enumerable.Range(0, count).Select(index => campaign.Store($"s{index}.db", spectra, Campaign.Setup() with { Shard = new Shard(index, count) }))];

    private string Refusal(params string[] shards)
    {
        string message = Assert.Throws<InputException>(() => RunMerger.Merge(shards, campaign.Folder.PathOf("merged.db"))).Message;
        Assert.False(File.Exists(campaign.Folder.PathOf("merged.db")));
        return message.Replace(campaign.Folder.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(60, false)]
    [InlineData(60, true)]
    public void SevenShardsMergeIntoTheUninterruptedRun(int particles, bool sortedByPolarity)
    {
        List<Spectrum> spectra = [.. Campaign.Random(particles).OrderBy(spectrum => sortedByPolarity ? spectrum.Polarity : default)];
        string merged = campaign.Folder.PathOf("merged.db");

        Assert.Equal(spectra.Count, RunMerger.Merge(Shards(7, spectra).Reverse(), merged));
        Assert.Equal(Campaign.Contents(campaign.Store("whole.db", spectra)), Campaign.Contents(merged));
        using var resumed = RunWriter.Resume(merged, Campaign.Setup());
        Assert.Empty(resumed.Pending(spectra));
    }

    [Fact]
    public void AShardKeepsAParticlesSpectraTogether() =>
        Assert.Equal([0, 1, 4, 5, 7, 8], new Shard(0, 2).Select(Campaign.Known).Select(item => item.Index));

    [Fact]
    public void MissingRepeatedAndUnfinishedShardsAreNamed()
    {
        string[] shards = Shards(4, Campaign.Known);
        File.Copy(shards[2], campaign.Folder.PathOf("copy.db"));
        string unfinished = campaign.Store("part.db", Campaign.Known, Campaign.Setup() with { Shard = new Shard(0, 4) }, stopAfter: 1);

        Assert.Contains("shards 1/4, 3/4 of this run are missing", Refusal(shards[0], shards[2]), StringComparison.Ordinal);
        Assert.Equal("copy.db: shard 2/4 is repeated: s2.db holds it too", Refusal([.. shards, campaign.Folder.PathOf("copy.db")]));
        Assert.StartsWith("part.db: shard 0/4 is unfinished", Refusal([unfinished, .. shards[1..]]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(4, 0.01, 9, "4 shards, not 3")]
    [InlineData(3, 0.02, 9, "slack 0.02, not 0.01")]
    [InlineData(3, 0.01, 8, "an input that gave other spectra")]
    public void AMismatchedShardIsNamedEvenWhenItComesFirst(int count, double slack, int spectra, string expected)
    {
        string odd = campaign.Store("odd.db", Campaign.Known[..spectra], Campaign.Setup(new LabelOptions { Slack = slack }) with { Shard = new Shard(0, count) });

        Assert.Equal($"odd.db: shard 0/{count} does not belong with s1.db: it was made with {expected}", Refusal([odd, .. Shards(3, Campaign.Known)[1..]]));
    }

    [Theory]
    [InlineData("3/3")]
    [InlineData("-1/3")]
    [InlineData("0/0")]
    [InlineData("1")]
    [InlineData("a/b")]
    [InlineData("0/99999999999")]
    public void AnImpossibleShardIsRefused(string text) => Assert.Contains(text, Assert.Throws<ArgumentException>(() => Shard.Parse(text)).Message, StringComparison.Ordinal);
}
