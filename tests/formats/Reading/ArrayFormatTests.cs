using Labeling.Common;
using static Labeling.Formats.Tests.Examples;

namespace Labeling.Formats.Tests;

public sealed class ArrayFormatTests
{
    [Theory]
    [InlineData(1, true)]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(5, false)]
    public void AndiIsReadInEveryClassicLayoutAndThroughGzip(int version, bool interleaved)
    {
        byte[] file = Andi(version, interleaved, [0, 2, 2], [2, 0, 1]);
        Assert.Equal("1- 35:10 37:4 | 2- | 3- 62:6", ReadOutcome.Of(file).Text);
        Assert.Equal("1- 35:10 37:4 | 2- | 3- 62:6", ReadOutcome.Of(Gzip(file)).Text);
    }

    [Fact]
    public void AnAndiScanBeyondTheDataIsSkippedAndACutFileRefused()
    {
        var outcome = ReadOutcome.Of(Andi(1, true, [9, 2], [1, 1]));
        Assert.Equal(("2- 62:6", 1), (outcome.Text, outcome.Skips.Count));
        ReadOutcome.AssertRefused("cut off inside 'intensity_values'", Andi(1, true, [0], [3])[..^4]);
        ReadOutcome.AssertRefused("more points than", Andi(1, true, [0, 1, 0], [1, 2, 3]));
    }

    [Theory]
    [InlineData("|u1", false, new byte[] { 1, 2, 3, 4, 5, 6 })]
    [InlineData("|i1", true, new byte[] { 1, 4, 2, 5, 3, 6 })]
    [InlineData(">i2", false, new byte[] { 0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6 })]
    [InlineData("<f2", false, new byte[] { 0, 0x3C, 0, 0x40, 0, 0x42, 0, 0x44, 0, 0x45, 0, 0x46 })]
    public void RowsOfAnArrayAreSpectra(string type, bool fortran, byte[] data) =>
        Assert.Equal("0 50:1 51:2 52:3 | 1 50:4 51:5 52:6", ReadOutcome.Of(Npy(type, "2, 3", data, fortran), new ReadOptions { FirstMz = 50 }).Text);

    [Fact]
    public void TwoColumnsArePeaksAndAGuessedAxisGivesAWarning()
    {
        Assert.Equal("in 22.99:5 39:1", ReadOutcome.Of(Npy("<f8", "2, 2", Doubles(22.99, 5, 39, 1))).Text);
        var outcome = ReadOutcome.Of(Npy("<f8", "1, 2, 1", Doubles(double.NaN, 4)));
        Assert.Equal(("0:1 1:4", 1, 1), (outcome.Text, outcome.Skips.Count, outcome.Warnings.Count));
    }

    [Theory]
    [InlineData("|O", "1,", "type is '|O'")]
    [InlineData("<f8", "100000, 100000", "the limit")]
    [InlineData("<f8", "200000000,", "cut off")]
    [InlineData("<f8", "-1,", "shape")]
    public void AnImpossibleArrayIsRefused(string type, string shape, string words)
    {
        using var folder = new TempFolder();
        Assert.Contains(words, Assert.Throws<InputException>(() => NpyArray.Read(folder.Write("a", Npy(type, shape, Doubles(1))))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AWrittenArrayIsAlignedAndReadsBack()
    {
        using var folder = new TempFolder();
        double[] values = [1, -2.5, 3, 4, 5, 6];
        new NpyArray([1, 2, 3], values).Write(folder.PathOf("a.npy"));
        var array = NpyArray.Read(folder.PathOf("a.npy"));
        Assert.Equal([1, 2, 3], array.Shape);
        Assert.Equal(values, array.Data.ToArray());
        Assert.Equal(Doubles(values), File.ReadAllBytes(folder.PathOf("a.npy"))[128..]);
    }
}
