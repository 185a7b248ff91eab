using System.Text;
using Labeling.Common;

namespace Labeling.Formats.Tests;

public sealed class StatedLayoutTests
{
    [Theory]
    [InlineData("k,pk,amt\na,23,5\na,39,1\n", "mz=pk; intensity=amt; id=k", "a 23:5 39:1")]
    [InlineData("k,pk,amt\na,23,5\na,39,1\n", "mz=B intensity=C id=A", "a 23:5 39:1")]
    [InlineData(",,,\n,k,pk,amt\n,a,23,5\n", "mz=C\nintensity=#4\n# a comment\nid=2", "a 23:5")]
    [InlineData("id,mz,area,height\na,23,5,2\n", "intensity=height", "a 23:2")]
    [InlineData("id,mz,area,height\na,23,5,2\n", "intensity=area; intensity=HEIGHT", "a 23:2")]
    [InlineData("5,23\n1,39\n", "mz=2; intensity=1", "in 23:5 39:1")]
    [InlineData("23 100 7\n39 5 100\n", "shape=columns", "1 23:100 39:5 | 2 23:7 39:100")]
    [InlineData("mz,101,102\n23,1,2\n39,3,4\n", "shape=wide", "23 101:1 102:2 | 39 101:3 102:4")]
    [InlineData("mz,101,102\n23,1,2\n39,3,4\n", "shape=columns", "101 23:1 39:3 | 102 23:2 39:4")]
    [InlineData("mz,intensity,blank\n23,1,2\n", "intensity=2..3", "intensity 23:1 | blank 23:2")]
    [InlineData("mz,a,b\n23,1,2\n", "ignore=a", "b 23:2")]
    [InlineData("id,Na,K,NO3\na,1,2,3\n", "masses=23,39,-62", "a+ 23:1 39:2 | a- 62:3")]
    [InlineData("1,2,3\n4,5,6\n", "masses=12..", "1 12:1 13:2 14:3 | 2 12:4 13:5 14:6")]
    [InlineData("V1,V2,V3\n4,5,6\n", "masses=12..14", "1 12:4 13:5 14:6")]
    [InlineData("id,23,35,23\na,1,2,3\n", "negative=C..", "a+ 23:1 | a- 35:2 23:3")]
    [InlineData("id,N2,mz23,mz39\na,7,1,2\n", "keep=N2", "a 23:1 39:2")]
    [InlineData("id,mz-23,mz-39\na,1,2\n", "marks=minus", "a- 23:1 39:2")]
    [InlineData("id,mz-46,mz-62\na,1,2\n", "marks=separator", "a 46:1 62:2")]
    [InlineData("id,mode,mz,area\na,0,23,5\na,1,35,2\n", "polarity=mode; ones=negative", "a+ 23:5 | a- 35:2")]
    [InlineData("mz,area\n35,2\n", "polarity=negative", "in- 35:2")]
    [InlineData("mz,area\n23,5\n35,-2\n", "below-zero=anions", "in+ 23:5 | in- 35:2")]
    [InlineData("mz,area\n23,5\n35,-2\n", "below-zero=zero", "in 23:5 35:0")]
    [InlineData("id,23,39\nMax,1,2\nMoritz,3,4\n", "summaries=keep", "Max 23:1 39:2 | Moritz 23:3 39:4")]
    [InlineData("id,mz,area\na,39,1\nb,23,2\na,23,3\n", "rows=scattered", "a 39:1 23:3 | b 23:2")]
    [InlineData("id,mz,area\n1,23,1\n2,39,2\n3,41,3\n", "id=none", "in 23:1 39:2 41:3")]
    [InlineData("23 1\n39 2\n\n35 3\n", "rows=together", "in 23:1 39:2 35:3")]
    [InlineData("1,2\n3,4\nmz,area\n23,5\n", "header=3", "in 23:5")]
    [InlineData("1,2\n3,4\n23,5\n", "header=none; data=3", "in 23:5")]
    [InlineData("0,1\n23,5\n", "header=none", "in 0:1 23:5")]
    [InlineData("23,5;1.500\n", "separator=semicolon; decimal=comma", "in 23.5:1500")]
    public void AStatementIsFollowedWithoutADoubt(string text, string layout, string expected)
    {
        var outcome = Read(text, layout);
        Assert.Equal(expected, outcome.Text);
        Assert.Empty(outcome.Skips);
        Assert.DoesNotContain(outcome.Warnings, warning => warning.Contains("--layout", StringComparison.Ordinal));
    }

    [Fact]
    public void TimesAndSizesTakeTheStatedColumnsAndUnits()
    {
        var peaks = Read("id,when,d,t,mz,area\na,05/03/24 10:00,450,2,23,5\n", "time=when; dates=dmy; size=d; size-unit=nm; retention=t; retention-unit=min").Lists[0];
        Assert.Equal((new DateTime(2024, 3, 5, 10, 0, 0), 0.45, 120), (peaks.Particle?.Time, peaks.Particle?.DiameterMicrometres, peaks.RetentionSeconds));
    }

    [Fact]
    public void OneSheetMayBeChosen() =>
        Assert.Equal("S2 39:1", ReadOutcome.Of(Examples.Xlsx(["mz,area\n23,5", "mz,area\n39,1"]), new ReadOptions { Layout = "sheet=s2" }).Text);

    [Theory]
    [InlineData("intensity=volume", "'volume', which is no column")]
    [InlineData("mz=Q; intensity=B", "finds no peaks")]
    [InlineData("masses=1,2,3,4", "more masses")]
    public void AStatementThatDoesNotFitIsRefused(string layout, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read("mz,area\n23,5\n", layout)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("mass=1", "the key 'mass'")]
    [InlineData("shape=round", "long|wide|columns")]
    [InlineData("mz", "pairs such as")]
    [InlineData("header=0", "a line from 1")]
    [InlineData("header=3; data=2", "below the header")]
    [InlineData("masses=a..b", "numbers or ranges")]
    [InlineData("colour=red; version=2", "a newer one is needed")]
    public void AStatementThatMakesNoSenseSaysWhy(string layout, string words) =>
        Assert.Contains(words, Assert.Throws<ArgumentException>(() => new ReadOptions { Layout = layout }).Message, StringComparison.Ordinal);

    private static ReadOutcome Read(string text, string layout) => ReadOutcome.Of(Encoding.UTF8.GetBytes(text), new ReadOptions { Layout = layout });
}
