namespace Labeling.Common.Tests;

public class SeededRandomTests
{
    [Fact]
    public void NormalNumbersHaveMeanZeroAndVarianceOne()
    {
        var random = new SeededRandom(7);
        double[] draws = [.. Enumerable.Range(0, 100_000).Select(_ => random.NextNormal())];

        Assert.Equal(0, draws.Average(), 0.01);
        Assert.Equal(1, draws.Average(x => x * x), 0.02);
    }

    [Fact]
    public void SeedsAndStreamsGiveDifferentNumbers() =>
        Assert.Distinct(Enumerable.Range(0, 900).Select(n => new SeededRandom(n / 30, n % 30).NextDouble()));
}
