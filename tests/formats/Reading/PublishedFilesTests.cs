using System.Globalization;

namespace Labeling.Formats.Tests;

public sealed class PublishedFilesTests
{
    [SharedDataTheory]
    [InlineData("mzml", "mzml")]
    [InlineData("mgf", "mgf")]
    [InlineData("msp", "msp")]
    [InlineData("massbank", "massbank")]
    [InlineData("jcamp", "jcamp-dx")]
    [InlineData("andi", "andi")]
    public void CountsAndSumsAreThoseOfOtherReaders(string folder, string format)
    {
        string[][] rows = [.. File.ReadLines(Repository.SharedData("formats/expected.csv")).Select(line => line.Split(',')).Where(row => row[0].StartsWith(folder + "/", StringComparison.Ordinal))];
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            string path = Repository.SharedData($"formats/{row[0]}");
            double[] expected = [.. row[1..5].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            var lists = SpectrumFile.ReadPeakLists(path).ToList();
            Assert.Equal(format, SpectrumFile.Identify(path));
            Assert.Equal(expected[0], lists.Count);
            Assert.Equal(expected[1], lists.Sum(peaks => peaks.Positions.Length));
            Assert.Equal(expected[2], lists.Sum(peaks => peaks.Intensities.ToArray().Sum()), expected[2] * 1e-6);
            Assert.Equal(expected[3], lists.Sum(peaks => peaks.Positions.ToArray().Sum()), expected[3] * 1e-6);
        });
    }

    [SharedDataFact]
    public void NegativeScansAreMarked() => Assert.Equal(491, SpectrumFile.Summarize(Repository.SharedData("formats/mzml/S30657.mzML.gz")).NegativeSpectra);
}
