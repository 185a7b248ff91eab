namespace Labeling.Common.Tests;

public class OrderedPipelineTests
{
    [Theory]
    [InlineData(1, true)]
    [InlineData(1, false)]
    [InlineData(4, true)]
    public void ResultsKeepTheirOrder(int threads, bool mayWait) =>
        Assert.Equal(Enumerable.Range(0, 1000).Select(n => n * n), OrderedPipeline.Map(Enumerable.Range(0, 1000), threads, 7, () => 0, (_, n) => n * n, mayWait));

    [Theory]
    [InlineData(true, 3)]
    [InlineData(false, 3)]
    [InlineData(true, 1)]
    [InlineData(false, 1)]
    public void AFailureSurfacesAfterAllEarlierResults(bool inSource, int threads)
    {
        static int Fail(int n) => n == 100 ? throw new IOException() : n;
        var seen = new List<int>();

        Assert.Throws<IOException>(() =>
        {
            foreach (int n in OrderedPipeline.Map(Enumerable.Range(0, 1000).Select(n => inSource ? Fail(n) : n), threads, 7, () => 0, (_, n) => inSource ? n : Fail(n), mayWait: false))
            {
                seen.Add(n);
            }
        });

        Assert.Equal(Enumerable.Range(0, 100), seen);
    }

    [Fact]
    public void OneThreadReadsASourceThatMayWaitNoFurtherThanItMust()
    {
        int read = 0;

        Assert.Equal(2, OrderedPipeline.Map(Enumerable.Range(0, 100).Select(_ => read++), 1, 5, () => 0, (_, n) => n).Take(2).ToList().Count);
        Assert.Equal(2, read);
    }

    [Fact]
    public void AnEndlessSourceIsReadOnlyALittleAhead()
    {
        int read = 0;

        Assert.Equal(10, OrderedPipeline.Map(Enumerable.Range(0, int.MaxValue).Select(_ => read++), 2, 5, () => 0, (_, n) => n).Take(10).Count());
        Assert.InRange(read, 10, 2000);
    }
}
