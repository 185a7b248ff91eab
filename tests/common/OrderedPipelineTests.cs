namespace Labeling.Common.Tests;

public class OrderedPipelineTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void ResultsKeepTheirOrder(int threads) =>
        Assert.Equal(Enumerable.Range(0, 1000).Select(n => n * n), OrderedPipeline.Map(Enumerable.Range(0, 1000), threads, 7, () => 0, (_, n) => n * n));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFailureSurfacesAfterAllEarlierResults(bool inSource)
    {
        static int Fail(int n) => n == 100 ? throw new IOException() : n;
        var seen = new List<int>();

        Assert.Throws<IOException>(() =>
        {
            foreach (int n in OrderedPipeline.Map(Enumerable.Range(0, 1000).Select(n => inSource ? Fail(n) : n), 3, 7, () => 0, (_, n) => inSource ? n : Fail(n)))
            {
                seen.Add(n);
            }
        });

        Assert.Equal(Enumerable.Range(0, 100), seen);
    }

    [Fact]
    public void AnEndlessSourceIsReadOnlyALittleAhead()
    {
        int read = 0;

        Assert.Equal(10, OrderedPipeline.Map(Enumerable.Range(0, int.MaxValue).Select(_ => read++), 2, 5, () => 0, (_, n) => n).Take(10).Count());
        Assert.InRange(read, 10, 2000);
    }
}
