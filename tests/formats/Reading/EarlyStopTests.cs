using System.Text;
using Labeling.Common;

namespace Labeling.Formats.Tests;

public sealed class EarlyStopTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a 1 1 -1\nb 2 @\nc 3 1 -1\n", 2, "a 1:1 | c 3:1")]
    [InlineData("id,mz,intensity\na,1,1\nb,2,@\nc,3,1\n", 3, "a 1:1 | c 3:1")]
    [InlineData("BEGIN IONS\nTITLE=b\n2 @\nEND IONS\nBEGIN IONS\nTITLE=c\n3 1\nEND IONS\n", 3, "c 3:1")]
    [InlineData("Name: b\nNum Peaks: 1\n2 @\n\nName: c\nNum Peaks: 1\n3 1\n", 3, "c 3:1")]
    public void ALinePastTheLimitCostsOnlyItsRecord(string text, long line, string expected)
    {
        string path = folder.Write("in", text.Replace("@", new string('7', Limits.LineLength + 1), StringComparison.Ordinal));
        var outcome = ReadOutcome.OfFile(path);

        Assert.Equal((expected, line), (outcome.Text, outcome.Skips[0].Line));
        Assert.Contains("the line is longer", outcome.Skips[0].Message, StringComparison.Ordinal);
        Assert.Contains("the line is longer", Assert.Throws<InputException>(() => SpectrumFile.ReadPeakLists(path).Count()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void DamagedXmlSaysHowManySpectraAreLeft()
    {
        const string Spectrum = "<spectrum id=\"a\" defaultArrayLength=\"0\"/>\n";
        string rest = $"{Spectrum}<<\n{Spectrum}{Spectrum}</spectrumList></mzML>";

        ReadOutcome.AssertRefused("2 of the 3 spectra that it declares were not read", Encoding.UTF8.GetBytes($"<mzML><spectrumList count=\"3\">\n{rest}"));
        ReadOutcome.AssertRefused("the 3 line(s) after it were not read", Encoding.UTF8.GetBytes($"<mzML><spectrumList>\n{rest}"));
    }

    [Fact]
    public void ACutNetCdfFileSaysHowManyScansAreLeft() => ReadOutcome.AssertRefused("1 of its 2 scans were not read", Examples.Andi(1, true, [0, 2], [2, 1])[..^4]);

    [Fact]
    public void DamagedGzipSaysHowMuchOfTheFileIsLeft()
    {
        var random = new Random(1);
        byte[] member = Examples.Gzip(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 20_000).Select(_ => $"a 23 {random.Next()} -1\n"))));
        byte[] damaged = [.. member[..^8], .. new byte[8]];

        var fault = Assert.Throws<InputException>(() => ReadOutcome.Of([.. damaged, .. member, .. member, .. member]));
        Assert.Matches("the last [67][0-9] % or more of the file was not read", fault.Message);
    }
}
