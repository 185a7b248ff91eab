namespace Labeling.Common.Tests;

public class WordCacheTests
{
    [Fact]
    public void EachWordKeepsItsValueWhileTheCacheGrowsAndStartsAgain()
    {
        int made = 0;
        var cache = new WordCache<string>(word =>
        {
            made++;
            return word + "!";
        });
        string[] words = [.. Enumerable.Range(0, 40_000).Select(number => $"ion {number}")];

        Assert.All(words.Concat(words), word => Assert.Equal($"{word}!", cache[word]));
        made = 0;
        Assert.All(Enumerable.Repeat("Na+", 100), word => Assert.Equal("Na+!", cache[word]));
        Assert.InRange(made, 1, 2);
    }
}
