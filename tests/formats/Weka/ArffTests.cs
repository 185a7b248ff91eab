using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats.Tests;

public sealed class ArffTests : IDisposable
{
    private const string LabelHeader = "% a comment\n@RELATION label\n@ATTRIBUTE specID real\n@attribute sigValue1 real\n@attribute sigValue2 real\n\n@DATA\n";

    private static readonly SignatureLibrary Library = new([new("A", null, [1], [1]), new("B", null, [2], [1])]);

    private readonly TempFolder folder = new();

    [Fact]
    public void WrittenSpectraReadBackExactly()
    {
        using var text = new StringWriter();
        new ArffSpectraWriter(text, 3).Write(new PeakList("x", [1, 3], [0.1, 1.0 / 3]));
        var spectrum = Assert.Single(SpectrumFile.Read(folder.Write("a", text.ToString())));
        Assert.Equal("1", spectrum.Id);
        Assert.Equal([1, 3], spectrum.Channels.ToArray());
        Assert.Equal([0.1, 1.0 / 3], spectrum.Intensities.ToArray());
    }

    [Fact]
    public void APeakBeyondTheAttributesIsNotDropped() =>
        Assert.Throws<InputException>(() => new ArffSpectraWriter(TextWriter.Null, 3).Write(new PeakList("x", [4], [1])));

    [Fact]
    public void LabelsMayBeDenseOrSparse()
    {
        var labels = ArffLabelFile.Read(folder.Write("a", LabelHeader + "1, 2, 0 % first\r\n{0 3, 2 1}\n"), Library).ToList();
        Assert.Equal([(1, new IonLevel("A", 2)), (3, new IonLevel("B", 1))], labels.Select(label => (label.Spectrum, label.Levels.Single())));
    }

    [Theory]
    [InlineData("1,0.25,0", "sigValue1 is 0.25")]
    [InlineData("1,2", "has 2 values")]
    [InlineData("1,?,0", "sigValue1 is '?'")]
    [InlineData("{7 1}", "sparse row")]
    public void ABadLabelIsReportedWithItsLine(string row, string words)
    {
        var error = Assert.Throws<InputException>(() => ArffLabelFile.Read(folder.Write("a", LabelHeader + row), Library).ToList());
        Assert.Equal(8, error.Line);
        Assert.Contains(words, error.Problem, StringComparison.Ordinal);
    }

    public void Dispose() => folder.Dispose();
}
