using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats.Tests;

public sealed class PeakTableTests
{
    [Theory]
    [InlineData("id,mz,intensity\na,22.99,1500\na,39,0.5\nb,12,7\n")]
    [InlineData("Particle ID;m/z;Peak Area (counts)\r\na;22,99;1.500\r\n;;\r\na;39;0,5\r\nb;12;7\r\n;;\r\n")]
    [InlineData("Run of 4 August, 2004\nOperator: A\n\nHeight\tArea\tMass\tSpectrum\n1\t1500\t22.99\ta\n1\t0.5\t39\ta\n1\t7\t12\tb")]
    [InlineData("sep=;\nid;mz;int\na;22,99;1\u00A0500\na;39;,5\nb;１２;7")]
    [InlineData("\"id\",\"mz\",\"intensity\",\"note\"\n\"a\",\"22.99\",\"1,500\",\"two\nlines, \"\"quoted\"\"\"\n\"a\",\"39\",\"0.5\",\"\"\nb,12,7,\"open\n")]
    [InlineData("id mz intensity\n1 a 22.99 1500\n2 a 39 0.5\n3 b 12 7\n")]
    [InlineData("id  mz    intensity\na   22,99 1500\na   39    0,5\nb   12    7\n")]
    [InlineData("id,mz,intensity,\n,Da,counts,\na, 22.99, 1500,\n,39,0.5,\nid,mz,intensity,\nb,12,7,\nTotal,,1507.5,\n")]
    [InlineData("```csv\nid,mz,intensity\na,22.99,1500\na,39,0.5\nb,12,7\n```\n")]
    [InlineData("a,22.99,1500\na,39,0.5\nb,12,7\n")]
    [InlineData("aerosol,mz,intensity\na,22.99,1500\na,39,0.5\nb,12,7\n")]
    public void LongTablesReadAlikeHoweverTheyWereSaved(string text) => ReadOutcome.AssertClean("a 22.99:1500 39:0.5 | b 12:7", text);

    [Theory]
    [InlineData("id,23,39\na,5,1\nb,,2\n")]
    [InlineData(",mz23,mz39\na,5,1\nb,,2\n")]
    [InlineData("Export\nsample;site;m/z 23;m/z 39\na;roof;5;1\nb;roof;;2\n")]
    [InlineData("\"\",\"X23\",\"X39\"\na,5,1\nb,,2\n")]
    [InlineData("m/z,a,b\n23,5,\n39,1,2\n")]
    public void WideTablesAndTheirTransposeReadAlike(string text) => ReadOutcome.AssertClean("a 23:5 39:1 | b 39:2", text);

    [Theory]
    [InlineData("22.99 5\n39 1\n")]
    [InlineData("C:\\data\\p 1.amz\n22.99,5\n39,1")]
    [InlineData("x;y\n22,99;5\n39;1\n")]
    [InlineData("22,99\t5\n39\t1\n")]
    [InlineData("# mz intensity\n2.299e+01 5.0\n39 1\n")]
    [InlineData("m/z\tI\n22.99\t5\n39\t1\n")]
    public void TwoColumnsAreOneSpectrumNamedAfterTheFile(string text) => ReadOutcome.AssertClean("in 22.99:5 39:1", text);

    [Theory]
    [InlineData("id,mz,intensity\na,-35,2\na,23,5\n")]
    [InlineData("id,mz,intensity\na,\u221235,2\na,23,5\n")]
    [InlineData("id,polarity,mz,intensity\na,POS,23,5\na,Negative,35,2\n")]
    [InlineData("id,polarity,mz,intensity\na,+,23,5\na,-,-35,2\n")]
    [InlineData("id,-35,23\na,2,5\n")]
    [InlineData("id,neg35,pos23\na,2,5\n")]
    [InlineData("id,X.35,X23\na,2,5\n")]
    public void EachPolarityIsASpectrum(string text) => ReadOutcome.AssertClean("a+ 23:5 | a- 35:2", text);

    [Fact]
    public void EmptySpectraAndRepeatedIdsAreKept()
    {
        var outcome = ReadOutcome.Of("id,mz,intensity\na,39,5\nb,,\na,23,1\n");
        Assert.Equal("a 39:5 | b | a 23:1", outcome.Text);
        Assert.Contains("sort the table by id", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ATableSortedByMassIsGatheredById() => ReadOutcome.AssertClean("a 23:1 39:3 | b 23:2 39:4", "id,mz,value\na,23,1\nb,23,2\na,39,3\nb,39,4\n");

    [Theory]
    [InlineData("b,39,-4", "'-4'")]
    [InlineData("b,39,high", "'high'")]
    [InlineData("b,,4", "''")]
    [InlineData("b,x,4", "'x'")]
    [InlineData("b,39", "cut off")]
    [InlineData("b,39,4,5", "4 cells")]
    [InlineData("b,39,\"4", "'\"4'")]
    public void ABadRowCostsItsSpectrumAndNoOther(string row, string words) =>
        ReadOutcome.AssertOneSkip("a 12:1 | c 7:2", 4, words, $"id,mz,intensity\na,12,1\nb,23,5\n{row}\nb,41,1\n\"c\",7,2\n");

    [Theory]
    [InlineData("b,5,-1", "m/z 39")]
    [InlineData("b,x,1", "m/z 23")]
    [InlineData("b,5", "cut off")]
    public void ABadWideRowIsSkippedAlone(string row, string words)
    {
        ReadOutcome.AssertOneSkip("a 23:1 39:2 | c 23:3 39:4", 3, words, $"id,23,39\na,1,2\n{row}\nc,3,4\n");
        ReadOutcome.AssertOneSkip("c 23:3 39:4", 2, words, $"id,23,39\n{row}\nc,3,4\n");
    }

    [Theory]
    [InlineData("23 5\n39 -1\n", 2)]
    [InlineData("23,abc\n39,1\n41,2\n", 1)]
    [InlineData("23,5\n39,1\n41\n", 3)]
    public void ABadPeakOfABareSpectrumIsNeverDropped(string text, int line) => ReadOutcome.AssertOneSkip("", line, "record 'in'", text);

    [Theory]
    [InlineData("b,sideways,23,5\nb,pos,39,1", "polarity")]
    [InlineData("b,pos,-23,5", "minus sign")]
    public void AnUnclearPolarityIsABadRecord(string rows, string words) =>
        ReadOutcome.AssertOneSkip("c- 7:2", 2, words, $"id,polarity,mz,intensity\n{rows}\nc,neg,7,2\n");

    [Fact]
    public void ADoubtfulCommaIsReadWithAWarning()
    {
        var outcome = ReadOutcome.Of("mz;intensity\n22,990;15\n");
        Assert.Equal("in 22.99:15", outcome.Text);
        Assert.Contains("'22,990' is read as 22.99", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2004-08-13T15:39:13+02:00")]
    [InlineData("13.08.2004 15:39:13")]
    [InlineData("13/08/2004 15:39:13")]
    [InlineData("08/13/2004 3:39:13 PM")]
    [InlineData("13-AUG-2004 15:39:13")]
    public void TimeSizeAndTextColumnsDescribeTheSpectrum(string time)
    {
        var peaks = Assert.Single(ReadOutcome.Of($"id,Time,Size (nm),Site,mz,intensity\n'=a,{time},750,roof,23,5\n").Lists);
        Assert.Equal(("=a", "roof"), (peaks.Id, peaks.Metadata["site"]));
        Assert.Equal(new ParticleInfo(new DateTime(2004, 8, 13, 15, 39, 13), 0.75) { Attributes = new Dictionary<string, string> { ["Site"] = "roof" } }, peaks.Particle);
    }

    [Fact]
    public void RetentionTimeTellsScansApartWhenThereIsNoId() =>
        Assert.Equal([30.0, 60], ReadOutcome.Of("mz,intensity,RT (min)\n23,1,0.5\n39,1,0.5\n23,2,1\n").Lists.Select(peaks => peaks.RetentionSeconds));

    [Fact]
    public void InfraredColumnsMayBeNegativeButMassColumnsMayNot()
    {
        ReadOutcome.AssertClean("a 1002:-0.5 1000:1 | b 1002:2 1000:3", "wavenumber,a,b\n1002,-0.5,2\n1000,1,3\n");
        ReadOutcome.AssertOneSkip("b 23:2 39:3", 2, "column 'a'", "mz,a,b\n23,-0.5,2\n39,1,3\n");
    }

    [Fact]
    public void AColumnTableKeepsNegativesAndRefusesGaps()
    {
        using var folder = new TempFolder();
        var table = ColumnTable.Read(folder.Write("a.csv", "Title\ntime;a;b\n0,5;-1;2\n1;3;4\n"));
        Assert.Equal(("time", null), (table.AxisName, table.Unit));
        Assert.Equal([0.5, 1], table.Positions);
        Assert.Equal(["a", "b"], table.Names);
        Assert.Equal([-1, 3, 2, 4], table.Columns.SelectMany(column => column));
        Assert.Equal(3, Assert.Throws<InputException>(() => ColumnTable.Read(folder.Write("b.csv", "mz,a,b\n1,2,3\n2,,4\n"))).Line);
    }

    [Theory]
    [InlineData("file,spectra,peaks,sum,total\na,4,40,350,3000\nb,5,41,351,3001\n")]
    [InlineData("Notes\nThe mass and the intensity are\nin the other file, as\nagreed in 2004.\n")]
    [InlineData("id,ion,quantity\na,Na+,0.5\n")]
    public void OtherTablesAndProseAreNotTakenForPeaks(string text) => ReadOutcome.AssertRefused("no known format", System.Text.Encoding.UTF8.GetBytes(text));

    [Theory]
    [InlineData("I+", "K+")]
    [InlineData("Sr", "Y")]
    [InlineData("Intensity (A)", "Intensity (B)")]
    public void AColumnNamedLikeAnIntensityDoesNotHideTheOthers(string first, string second) =>
        ReadOutcome.AssertClean($"{first} 23:1 | {second} 23:2", $"mz,{first},{second}\n23,1,2\n");

    [Fact]
    public void AWorkbooksNumbersAreExactAndItsErrorCellsBad()
    {
        var outcome = ReadOutcome.Of(Examples.Xlsx(["id,23,39\na,1.234,1E-5\nb,1,#DIV/0!"]));
        Assert.Equal("a 23:1.234 39:1E-05", outcome.Text);
        Assert.Contains("#DIV", Assert.Single(outcome.Skips).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void EverySheetWithPeaksIsRead()
    {
        var outcome = ReadOutcome.Of(Examples.Xlsx(["Notes", "Title\n\nid,m/z,intensity\na,22.99,5\nb,39,-1\nc,-35,2", "mz,intensity\n12,7"]));
        Assert.Equal("a+ 22.99:5 | c- 35:2 | S3 12:7", outcome.Text);
        Assert.Contains("[S2], line 5", Assert.Single(outcome.Skips).Message, StringComparison.Ordinal);
        Assert.Contains("'S1'", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void AWorkbookWithoutPeaksOrPastTheLimitIsRefused()
    {
        ReadOutcome.AssertRefused("no sheet holds a peak table", Examples.Xlsx(["Notes"]));
        ReadOutcome.AssertRefused("which is the limit", Examples.Xlsx(["mz,intensity\n12,7"], padding: 100_000_000));
    }

    /// <summary>The sums were taken with awk.</summary>
    [SharedDataTheory]
    [InlineData("atofms/atofms-hourly/swiss370R.csv", 600, 180_300, 33381967.9601)]
    [InlineData("atofms/enchilada-misc/par3.txt", 2, 44, 157133)]
    [InlineData("atofms/ams-ambient-factors/profiles.csv", 83, 7750, 404.536453937)]
    public void RealTablesAreReadWhole(string name, int spectra, int peaks, double sum)
    {
        var summary = SpectrumFile.Summarize(Repository.SharedData(name));
        Assert.Equal((spectra, peaks), (summary.Spectra, summary.Peaks));
        Assert.Equal(sum, summary.IntensitySum, sum * 1e-9);
    }
}
