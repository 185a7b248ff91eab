using System.Globalization;
using System.Text;
using Labeling.Engine;
using static Labeling.Formats.Tests.ReadOutcome;

namespace Labeling.Formats.Tests;

/// <summary>Where the records of a table begin, and their polarity, time and size.</summary>
public sealed class TableRecordTests
{
    [Theory]
    [InlineData("file,particle,mz,intensity\nA,1,23,5\nA,1,24,1\nB,1,39,5\nB,2,41,7\n")]
    [InlineData("sample,scan,mz,intensity\nA,1,23,5\n,,24,1\nB,1,39,5\n,2,41,7\n")]
    [InlineData("mz,intensity,id,run\n23,5,1,A\n24,1,1,A\n39,5,1,B\n41,7,2,B\n")]
    [InlineData("site,particle,mz,intensity\nA,1,23,5\nA,1,24,1\nB,1,39,5\nB,2,41,7\n")]
    public void AnOuterIdBeginsARecordAndIsItsSample(string text)
    {
        AssertSilent("1 23:5 24:1 | 1 39:5 | 2 41:7", text);
        Assert.Equal(["A", "B", "B"], Of(text).Lists.Select(peaks => peaks.Metadata["sample"]));
    }

    [Fact]
    public void IdsThatBeginAnewInEachSampleAreNoRepeats() =>
        AssertSilent("0 41:1 | 1 40:2 | 0 39:3", "sample,scan,mz,intensity\nA,0,41,1\nA,1,40,2\nB,0,39,3\n");

    [Theory]
    [InlineData("time", "2024-01-01 00:00", "2024-01-02 00:00")]
    [InlineData("rt", "1.5", "2")]
    [InlineData("size", "0.5", "0.7")]
    public void AnotherTimeOrSizeBeginsARecord(string heading, string first, string second) =>
        AssertSilent("1 23:5 24:1 | 1 39:5 | 2 12:1 13:1", $"id,{heading},mz,intensity\n1,{first},23,5\n1,,24,1\n1,{second},39,5\n2,,12,1\n2,{first},13,1\n");

    [Theory]
    [InlineData(",id,mz,intensity\n0,a,23,5\n1,a,39,1\n")]
    [InlineData("id,name,mz,intensity\na,sodium,23,5\na,potassium,39,1\n")]
    [InlineData("id,mode,mz,intensity\na,1,23,5\na,1,39,1\n")]
    public void WhatDescribesAPeakBeginsNoRecord(string text) => AssertSilent("a 23:5 39:1", text);

    [Fact]
    public void ARowThatBreaksOffInItsTimeSpoilsItsRecord() =>
        AssertOneSkip("b 12:1", 3, "cut off", "id,time,mz,intensity\na,2024-01-01,23,5\na,2024-0\nb,2024-01-02,12,1\n");

    [Theory]
    [InlineData("id,mode,mz,intensity\nin,pos,23,5\nin,neg,35,2\n")]
    [InlineData("id,Ion type,mz,intensity\nin,positive,23,5\nin,negative,35,2\n")]
    [InlineData("mode,mz,intensity\nESI+,23,5\nESI-,35,2\n")]
    [InlineData("id,charge,mz,intensity\nin,+,23,5\nin,-,35,2\n")]
    [InlineData("id,charge,mz,intensity\nin,1,23,5\nin,-2,35,2\n")]
    [InlineData("id,charge,mz,intensity\nin,1,23,5\nin,1,-35,2\n")]
    [InlineData("mz,positive,negative\n23,5,\n35,,2\n")]
    [InlineData("id,mz,pos_height,pos_area,neg_height,neg_area\nin,23,1,5,,\nin,35,,,1,2\n")]
    [InlineData("m/z,Intensity (+),Intensity (-)\n23,5,\n35,,2\n")]
    [InlineData("pos m/z,pos area,neg m/z,neg area\n23,5,35,2\n")]
    [InlineData("id,mzPos,area,mzNeg,area\nin,23,5,35,2\n")]
    [InlineData("Positive,,Negative,\nm/z,area,m/z,area\n23,5,35,2\n")]
    [InlineData("m/z,in+,in-\n23,5,\n35,,2\n")]
    [InlineData("m/z,in_pos,in_neg\n23,5,\n35,,2\n")]
    [InlineData("m/z,polarity,in\n23,pos,5\n35,neg,2\n")]
    [InlineData("id,p23,m35\nin,5,2\n")]
    [InlineData(",Positive,Negative\nid,23,35\nin,5,2\n")]
    [InlineData(",pos,neg\nmz,in,in\n23,5,\n35,,2\n")]
    public void AStatedPolarityIsKept(string text) => AssertSilent("in+ 23:5 | in- 35:2", text);

    [Theory]
    [InlineData("Polarity:,negative\nmz,intensity\n35,2\n")]
    [InlineData("FTMS - p ESI Full ms [50.00-750.00]\nMass,Intensity\n35,2\n")]
    [InlineData("Negative ions\n35 2\n")]
    [InlineData("mz,neg_area\n35,2\n")]
    [InlineData("# ion mode: neg\n35 2\n")]
    public void ATitleOrHeadingStatesThePolarityOfTheWholeTable(string text) => AssertSilent("in- 35:2", text);

    [Fact]
    public void ColumnsOfIonsKeepTheirNames() =>
        Assert.Equal(["C+", "C-"], Of("mz,C+,C-\n12,1,1\n").Lists.Select(peaks => peaks.Id));

    [Fact]
    public void AnUnsignedChargeGivesWayToTheUsersPolarity()
    {
        byte[] bytes = "mz,intensity,charge\n35,2,0\n37,1,1\n"u8.ToArray();
        Assert.Equal("in+ 35:2 37:1", Of(bytes).Text);
        Assert.Equal("in 35:2 37:1", Of(bytes, new ReadOptions { Polarity = Polarity.Negative }).Text);
    }

    [Fact]
    public void ASheetsNameStatesItsPolarity() => Assert.Equal(
        "in+ 23:5 | in- 35:2 | a- 62:1 97:2 | negative control 23:1",
        Of(Examples.Xlsx(["mz,area\n23,5", "mz,area\n35,2", "id,62,97\na,1,2", "mz,area\n23,1"], names: ["Positive", "Negative ions", "day2_neg", "negative control"])).Text);

    /// <summary>Noon on 1 June 2024 is day 19,875.5 of Unix, which begins on Excel's day 25,569, MATLAB's 719,529 and Igor's 24,107.</summary>
    [Theory]
    [InlineData("timestamp", "1717243200", 0)]
    [InlineData("time", "1717243200000", 0)]
    [InlineData("time", "1717243200000000000", 0)]
    [InlineData("t_series", "3800088000", 0)]
    [InlineData("datetime", "45444.5", 0)]
    [InlineData("time", "45444.5", 1)]
    [InlineData("date", "739404.5", 0)]
    [InlineData("timestamp", "20240601120000", 0)]
    [InlineData("date,time", "2024-06-01 00:00:00,1899-12-31 12:00:00", 0)]
    public void NumbersThatAreDatesAreRead(string heading, string time, int warnings)
    {
        var outcome = Of($"id,{heading},mz,intensity\na,{time},23,5\n");
        Assert.Equal(new DateTime(2024, 6, 1, 12, 0, 0), Assert.Single(outcome.Lists).Particle?.Time);
        Assert.Equal(warnings, outcome.Warnings.Count);
    }

    [Theory]
    [InlineData("time (s)", "", "45444.5", 45444.5, 0)]
    [InlineData("time", ",min,,\n", "2", 120, 0)]
    [InlineData("timestamp", "", "12.5", 12.5, 1)]
    public void OtherNumbersAreTheTimeSinceTheStart(string heading, string units, string time, double seconds, int warnings)
    {
        var outcome = Of($"id,{heading},mz,intensity\n{units}a,{time},23,5\n");
        Assert.Equal((seconds, null, warnings), (outcome.Lists[0].RetentionSeconds, outcome.Lists[0].Particle, outcome.Warnings.Count));
    }

    [Fact]
    public void ALateRowSettlesTheOrderOfDayAndMonth()
    {
        byte[] bytes = Encoding.UTF8.GetBytes(
            $"id,time,mz,intensity\n{string.Concat(Enumerable.Range(0, 120).Select(i => $"p{i},05/03/2024 10:00,23,5\n"))}q,13/03/2024 10:00,23,5\nr,01/04/2024 10:00,23,5\n");
        static IEnumerable<string> Days(ReadOutcome outcome) => outcome.Lists.Select(peaks => peaks.Particle!.Time!.Value.ToString("d MMM", CultureInfo.InvariantCulture)).Distinct();

        var plain = Of(bytes);
        Assert.Equal(["5 Mar", "13 Mar", "1 Apr"], Days(plain));
        Assert.Empty(plain.Warnings);

        var packed = Of(Examples.Gzip(bytes));
        Assert.Equal(["3 May", "13 Mar", "1 Apr"], Days(packed));
        Assert.Contains("line 122: '13/03/2024 10:00' has the day first", packed.Warnings[1], StringComparison.Ordinal);
    }

    [Fact]
    public void ASizeOfZeroOrBelowIsNoSize() =>
        Assert.Equal([null, null, 0.5], Of("id,size,mz,intensity\na,-999,23,5\nb,0,23,5\nc,0.5,23,5\n").Lists.Select(peaks => peaks.Particle?.DiameterMicrometres));

    [Fact]
    public void ALargeSizeNeedsItsUnit()
    {
        AssertOneWarning("a 23:5", "if it is in nm", "id,dva,mz,intensity\na,450,23,5\n");
        Assert.Equal(0.45, Of("id,Dp,mz,intensity\n,nm,,\na,450,23,5\n").Lists[0].Particle?.DiameterMicrometres);
    }
}
