using Labeling.Common;

namespace Labeling.Engine.Tests;

public class OrderingTests
{
    [Fact]
    public void CountingGivesTheOrderOfASortAtEveryLength()
    {
        var random = new SeededRandom(1);
        var ordering = new Ordering();
        foreach (int count in Enumerable.Range(0, 260).Concat([3, 0, 99]))
        {
            (long Key, long Tie)[] items = [.. Enumerable.Range(0, count).Select(item => (-(long)random.Next(1 + count / 2) << 40, (long)item * 7919 % 1009))];
            ordering.Clear();
            Array.ForEach(items, item => ordering.Add(item.Key, item.Tie));

            Assert.Equal(Enumerable.Range(0, count).OrderBy(item => items[item]), ordering.Sort().ToArray());
        }
    }
}
