using System.Text;
using static Labeling.Formats.Tests.ReadOutcome;

namespace Labeling.Formats.Tests;

/// <summary>Missing values, noise, summaries, blocks and attributes.</summary>
public sealed class TableValueTests
{
    [Theory]
    [InlineData("id,23,39\na,5,NA\nb,NaN,1\n")]
    [InlineData("mz,a,b\n23,5,--\n39,#N/A,1\n")]
    [InlineData("id,mz,area\na,23,5\na,39,\nb,23,n/a\nb,39,1\n")]
    [InlineData("id,23,39\na,5,-999\nb,-9999,1\n")]
    public void MissingValuesCostOneWarningAndNoRow(string text) => AssertOneWarning("a 23:5 | b 39:1", "missing value", text);

    [Theory]
    [InlineData("id,23,39\na,-0.2,0.1\nb,50,-1\n")]
    [InlineData("mz,a,b\n23,-0.2,50\n39,0.1,-1\n")]
    [InlineData("id,mz,area\na,23,-0.2\na,39,0.1\nb,23,50\nb,39,-1\n")]
    public void NoiseBelowZeroCountsAsZero(string text) => AssertOneWarning("a 23:0 39:0.1 | b 23:50 39:0", "counts as 0", text);

    [Theory]
    [InlineData("Std. Dev.,1,1", "is left out")]
    [InlineData("b_err,1,1", "is left out")]
    [InlineData(",4,8", "the sum of those above it, and is left out")]
    [InlineData("Average (n=2),2,4", "the mean of those above it, and is left out")]
    [InlineData("\nAll blanks were subtracted", "no row of data")]
    public void WhatFollowsTheSpectraIsLeftOut(string row, string words) => AssertOneWarning("a 23:1 39:5 | b 23:3 39:3", words, $"id,23,39\na,1,5\nb,3,3\n{row}\n");

    [Fact]
    public void AMeanUnderAnyOtherNameIsKeptWithAWarning()
    {
        AssertOneWarning("a 23:1 39:5 | b 23:3 39:3 | x 23:2 39:4", "'x' is the mean", "id,23,39\na,1,5\nb,3,3\nx,2,4\n");
        AssertOneWarning("a 23:1 39:5 | b 23:3 39:3 | c 23:2 39:4", "'c' is the mean", "mz,a,b,c\n23,1,3,2\n39,5,3,4\n");
        AssertSilent("mean 23:2 39:4", "id,23,39\nmean,2,4\n");
    }

    [Theory]
    [InlineData("id,stat,23,39\na,mean,5,1\na,sd,2,2\n", "only the rows with 'mean'")]
    [InlineData("id,mz,variable,value\na,23,height,2\na,39,height,2\na,23,area,5\na,39,area,1\n", "only the rows with 'area'")]
    [InlineData("mz,a,sd\n23,5,2\n39,1,2\n", "'sd'")]
    [InlineData(",a,,b,\nmz,mean,sd,sd,\n23,5,2,2,\n39,1,2,2,\n", "'sd'")]
    public void OfSeveralQuantitiesOneIsRead(string text, string words) => AssertOneWarning("a 23:5 39:1", words, text);

    [Theory]
    [InlineData("Positive\nid,23,39\na,5,1\n\nNegative\nid,46,62\na,2,3\n")]
    [InlineData("id,23,39\na,5,1\nid,-46,-62\na,2,3\n")]
    [InlineData("Positive ions\nmz,a\n23,5\n39,1\nNegative ions\nmz,a\n46,2\n62,3\n")]
    [InlineData("ion,mz,a\nNa+,23,5\nK+,39,1\nNO2-,46,2\nNO3-,62,3\n")]
    [InlineData("id,23 +,39 +,46 NO₂⁻,62 NO3^-\na,5,1,2,3\n")]
    [InlineData("id,23,39,- 46,- 62\na,5,1,2,3\n")]
    [InlineData("id,23,39,46,62\n,1,1,-1,-1\na,5,1,2,3\n")]
    [InlineData("id,mz23,mz39,mz-46,mz-62,mz23/mz39,mz23 (%),sum_mz12\na,5,1,2,3,5,45,11\n")]
    [InlineData("id,23p,39p,46n,62n\na,5,1,2,3\n")]
    [InlineData("id,Na+ (23),K+ (39),NO2- (46),NO3- (62)\na,5,1,2,3\n")]
    [InlineData("id,23,39,46,62\n,Na+,K+,NO2-,NO3-\na,5,1,2,3\n")]
    [InlineData("id,mz,area\na_pos,23,5\na_pos,39,1\na_neg,46,2\na_neg,62,3\n")]
    [InlineData("id,is_negative,mz,area\na,False,23,5\na,False,39,1\na,True,46,2\na,True,62,3\n")]
    public void AnionsAreFoundHoweverTheyAreMarked(string text)
    {
        var outcome = Of(text);
        Assert.Equal("a 23:5 39:1 | a- 46:2 62:3", outcome.Text.Replace("+", "", StringComparison.Ordinal));
        Assert.Empty(outcome.Warnings);
    }

    [Theory]
    [InlineData("Sample: a\nmz,area\n23,5\nSample: b\nmz,area\n39,1\n")]
    [InlineData("Row Labels,Sum of area\na,5\n23,5\nb,1\n39,1\nGrand Total,6\n")]
    [InlineData("a\n23 5\n\nb\n39 1\n")]
    public void TitlesNameTheirBlocks(string text) => AssertClean("a 23:5 | b 39:1", text);

    [Theory]
    [InlineData("id,23,39\nAverage spectrum,2,4\na,1,5\n", "may be a summary")]
    [InlineData("mz,a,blank_sd\n23,1,2\n", "may be a summary")]
    [InlineData("Row Labels,23,39\nroof,4,8\na,1,5\nb,3,3\n", "without subtotals")]
    [InlineData("mz,area\n46,7\n# negative ions\n", "polarity=negative")]
    [InlineData("id,m23,m39,m56,M1\na,1,2,3,4\n", "no m/z is read from 'M1'")]
    public void WhatMayBeMisreadIsNamed(string text, string words) => Assert.Contains(words, Assert.Single(Of(text).Warnings), StringComparison.Ordinal);

    [Fact]
    public void AFilesNameStatesAPolarityOnlyIfSomethingAgrees()
    {
        using var folder = new TempFolder();
        string alone = folder.Write("negative-noise.csv", "23,5\n39,1\n"), twin = folder.Write("p_neg.csv", "23,5\n39,1\n");
        folder.Write("p_pos.csv", "23,5\n");

        Assert.Equal(("negative-noise 23:5 39:1", "p_neg- 23:5 39:1"), (OfFile(alone).Text, OfFile(twin).Text));
        Assert.All([alone, twin], path => Assert.Contains("file's name", Assert.Single(OfFile(path).Warnings), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Site,id,energy,mz,area,S/N\nroof,a,0.8,23,5,7\nroof,a,0.8,39,1,2\n")]
    [InlineData("Site,id,energy,mz23,mz39\nroof,a,0.8,5,1\n")]
    [InlineData("mz,a\nSite,roof\nenergy,0.8\n23,5\n39,1\n")]
    public void OtherColumnsStayWithTheParticle(string text) =>
        Assert.Equal([new("Site", "roof"), new("energy", "0.8")], Assert.Single(Of(text).Lists).Particle!.Attributes);

    [Fact]
    public void AnAttributeThatChangesFarDownIsReported() =>
        Assert.Contains("'site' changes within 'a'", Assert.Single(Of($"id,mz,area,site\n{string.Concat(Enumerable.Range(1, 150).Select(mz => $"a,{mz},1,roof\n"))}a,200,1,street\n").Warnings), StringComparison.Ordinal);

    [Fact]
    public void OneMistypedValueDoesNotCostTheAttribute()
    {
        var outcome = Of("id,site,mz,area\na,roof,23,1\na,Roof,39,1\nb,roof,23,1\nb,roof,39,1\nc,street,23,1\n");
        Assert.Equal(["roof", "roof", "street"], outcome.Lists.Select(peaks => peaks.Particle!.Attributes["site"]));
        Assert.Contains("'site' changes within 'a'", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void EveryColumnThatIsNotUsedIsNamed()
    {
        List<string> leftOut = [];
        Of(Encoding.UTF8.GetBytes(",id,mz,area,height,ion\n0,a,23,5,2,Na\n1,a,39,1,1,K\n2,Total,,6,,\n"), new ReadOptions { OnLeftOut = leftOut.Add });
        Assert.Equal(["'height'", "'ion'", "'Total'"], leftOut.Select(what => what.Split(' ')[2]));
    }

    [Theory]
    [InlineData("Start", "14-Mar-2021 10:15:00")]
    [InlineData("t_base", "3698561700")]
    [InlineData("time", "2021-03-14 10:15:00 CET")]
    [InlineData("time", "20210314_101500")]
    [InlineData("time", "2459287.927083334")]
    [InlineData("time", "Sun Mar 14 10:15:00 2021")]
    [InlineData("Year,Month,Day,Hour,Minute,Second", "2021,3,14,10,15,0")]
    [InlineData("Date,Time", "44269,0.427083")]
    [InlineData("date,time", "20210314,101500")]
    [InlineData("Date,Hour", "2021-03-14,10.25")]
    [InlineData("time,start_time", "0.5,2021-03-14 10:15:00")]
    public void ATimeIsFoundByItsHeadingOrItsValues(string headings, string cells) =>
        Assert.Equal(new DateTime(2021, 3, 14, 10, 15, 0), Of($"id,{headings},mz23,mz39\na,{cells},5,1\n").Lists[0].Particle?.Time);

    [Fact]
    public void ATableOfResultsIsNoSpectrumInAFolder()
    {
        using var folder = new TempFolder();
        folder.Write("a.csv", "mz,area\n23,5\n");
        string results = folder.Write("truth.csv", "id,mz,ion,share\nb,23,Na,0.5\nb,39,K,0.5\n");

        Assert.Equal("a 23:5", OfFile(folder.Root).Text);
        Assert.Equal("b 23:0.5 39:0.5", OfFile(results).Text);
    }
}
