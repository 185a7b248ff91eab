using System.Text;
using static Labeling.Formats.Tests.ReadOutcome;

namespace Labeling.Formats.Tests;

public sealed class TableLayoutTests
{
    [Theory]
    [InlineData(",mz,p1,p2\n0,23,1,2\n1,39,3,4\n")]
    [InlineData("\"\",\"mz\",\"p1\",\"p2\"\n\"1\",23,1,2\n\"2\",39,3,4\n")]
    [InlineData("\"mz\" \"p1\" \"p2\"\n\"1\" 23 1 2\n\"2\" 39 3 4\n")]
    [InlineData(",Unnamed: 0,m/z,p1,p2\n0,7,23,1,2\n1,9,39,3,4\n")]
    [InlineData("Point\tmz\tp1\tp2\n0\t23\t1\t2\n1\t39\t3\t4\n")]
    [InlineData("Run A,,,,\n,,,,\n,,m/z,p1,p2\n,,23,1,2\n,,39,3,4\n,,Total,4,6\n")]
    [InlineData("ion,m/z,p1,p2\nNa+,23,1,2\nK+,39,3,4\n")]
    [InlineData(",,,\n,id,23,39\n,p1,1,3\n,p2,2,4\n")]
    [InlineData("m/z,23,39\np1,1,3\np2,2,4\n")]
    [InlineData("id,mass,mz23,mz39\np1,0.5,1,3\np2,0.7,2,4\n")]
    [InlineData("mz,variable,value\n23,p1,1\n39,p1,3\n23,p2,2\n39,p2,4\n")]
    [InlineData(",event,mz,intensity\n0,p1,23,1\n1,p1,39,3\n2,p2,23,2\n3,p2,39,4\n")]
    [InlineData("id,particle,mz,intensity\n1,p1,23,1\n2,p1,39,3\n3,p2,23,2\n4,p2,39,4\n")]
    [InlineData("m/z\tIntensity\tIntensity\nDa\tcounts\tcounts\n\tp1\tp2\n23\t1\t2\n39\t3\t4\n")]
    [InlineData("mass,id,mz23,mz39\n0.5,p1,1,3\n0.7,p2,2,4\n")]
    [InlineData("mz,23,39\nparticle,,\np1,1,3\np2,2,4\n")]
    public void TheMassesAreFoundWhereverTheyStand(string text) => AssertSilent("p1 23:1 39:3 | p2 23:2 39:4", text);

    [Theory]
    [InlineData(",23,100\n,39,1000\n,41,70\n")]
    [InlineData("\t23\t100\n\t39\t1000\n\t41\t70\n")]
    [InlineData("23 100 10\n39 1000 100\n41 70 7\n")]
    [InlineData("m/z,Abs,Rel\n23,100,10\n39,1000,100\n41,70,7\n")]
    [InlineData("Masse;Fläche\n23;100\n39;1000\n41;70\n")]
    [InlineData("Operator:,A\n23,100\n39,1000\n41,70\n")]
    [InlineData("mz,intensity,resolution\n23,100,5\n39,1000,5\n41,70,5\n")]
    public void OneSpectrumIsReadWithoutADoubt(string text) => AssertSilent("in 23:100 39:1000 41:70", text);

    [Fact]
    public void AValueInTheMarginFurtherDownIsReported() =>
        AssertOneSkip("", 151, "3 cells", string.Concat(Enumerable.Range(1, 150).Select(mass => $",{mass},1\n")) + "5,200,1\n");

    [Theory]
    [InlineData("m/z,intensity,m/z,intensity\n23,1,35,3\n,,62,6\n", "1 23:1 | 2 35:3 62:6")]
    [InlineData("m/z,intensity,,m/z,intensity\n23,1,,35,3\n39,2\n", "1 23:1 39:2 | 2 35:3")]
    [InlineData(",m/z,a,m/z.1,b\n0,23,1,35,3\n1,NA,NA,62,6\n", "a 23:1 | b 35:3 62:6")]
    [InlineData("mz1,int1,mz2,int2\n23,1,35,3\n--,--,62,6\n", "1 23:1 | 2 35:3 62:6")]
    [InlineData("a,,b,\nm/z,area,m/z,area\n23,1,35,3\n", "a 23:1 | b 35:3")]
    [InlineData("mz,intensity,precursor_mz,precursor_intensity\n23,1,90,5\n", "in 23:1")]
    public void EachPairOfColumnsIsASpectrumWithItsOwnAxis(string text, string expected) => AssertClean(expected, text);

    [Fact]
    public void APairThatLacksOneHalfIsReported()
    {
        AssertOneSkip("1 23:1 39:2", 3, "column '2'", "m/z,area,m/z,area\n23,1,35,3\n39,2,62\n");
        AssertRefused("line 3", "m/z,area,m/z,area\n23,1,35,3\n39,2,,6\n"u8.ToArray());
        AssertRefused("line 3", "m/z area m/z area\n23 1 35 3\n     62 6\n"u8.ToArray());
    }

    [Theory]
    [InlineData("particle,diameter\n1,0.5\n2,0.7\n", "line 1 has no m/z column")]
    [InlineData("Calibration\nchannel,mass\n3066,23\n6120,81\n", "line 2 has no intensity column")]
    [InlineData("time intensity\n1 5\n2 7\n", "no m/z column")]
    [InlineData("temperature,pressure\nK,Pa\n290,5\n300,7\n", "no m/z column")]
    [InlineData("id,m/z,ion\na,23,sodium\n", "no intensity column")]
    [InlineData("id,mz_1,mz_2,int_1,int_2\na,23,39,5,1\n", "no m/z column")]
    [InlineData("id,mz,area,id,mz,area\na,23,5,b,39,1\n", "several m/z columns")]
    [InlineData("23 100 7\n39 5 100\n", "which of its 3 columns is m/z")]
    [InlineData("230,100,20,300\n39,5,1,2\n41,7,0,3\n", "which of its 4 columns is m/z")]
    [InlineData(",mz,p1,p2\n0,NA,1,2\n1,39,3,4\n", "line 2: 'mz' is 'NA'")]
    public void ARefusalNamesTheColumnThatIsMissing(string text, string words) => AssertRefused(words, Encoding.UTF8.GetBytes(text));

    [Theory]
    [InlineData("Sea salt\n23 5\n39 1\n", "in 23:5 39:1", "taken as m/z and intensity")]
    [InlineData("Na+,23,5\nK+,39,1\n", "Na+ 23:5 | K+ 39:1", "taken as ids")]
    [InlineData("m/z,Intensity,Sample 2\n23,1,2\n", "in 23:1", "not from 'Sample 2'")]
    [InlineData("mz,rt,a,Total\n23,60,1,1\n", "a 23:1", "'rt', 'Total'")]
    [InlineData("id,23,39,23.1\na,1,2,3\n", "a 23:1 39:2 23.1:3", "'23.1' repeats")]
    [InlineData("12,23,39,56\n1,2,0,4\n", "1 12:1 23:2 39:0 56:4", "first row")]
    [InlineData("mz\tintensity\n23\t100\t7\n39\t5\t9\n", "in 100:7 5:9", "row name")]
    [InlineData("23 1\n39 2\n\n35 3\n", "in 23:1 39:2 | in:2 35:3", "begin anew")]
    [InlineData("id,m/z,Menge\na,23,5\n", "a 23:5", "read from 'Menge'")]
    [InlineData(",p1,p2\n23,1,2\n39,3,4\n", "p1 23:1 39:3 | p2 23:2 39:4", "column 1 is taken as m/z")]
    [InlineData(",0,1\n0,23,100\n1,39,300\n", "in 23:100 39:300", "column 2 is taken as m/z")]
    [InlineData("23,100,20,300\n39,5,1,2\n41,7,0,3\n", "1 23:100 39:5 41:7 | 2 23:20 39:1 41:0 | 3 23:300 39:2 41:3", "column 1 is taken as m/z")]
    [InlineData("id,mz,intensity\na,23,1\na,39,2\na,23,3\n", "a 23:1 39:2 23:3", "begin anew")]
    [InlineData("id,mz,intensity,rt\na,23,1,5\na,39,2,9\na,41,3,7\n", "a 23:1 | a 39:2 | a 41:3", "'rt' differs")]
    [InlineData("id,mz,area,area\na,23,1,2\n", "a 23:1", "not from 'area'")]
    [InlineData("0,1\n23,5\n39,1\n", "in 23:5 39:1", "pandas")]
    [InlineData("mz,area,charge\n23,5,1\n39,1,-\n", "in 23:5 39:1", "only some values of 'charge'")]
    public void AnAmbiguousLayoutGetsAWarning(string text, string expected, string words) => AssertOneWarning(expected, words, text);

    [Fact]
    public void NumberedColumnsAreMassesOnlyWithAWarningAndNeverBesideAnAxis()
    {
        static string Table(string first, string second) => $",{string.Join(',', Enumerable.Range(1, 20))}\n{first}{string.Concat(Enumerable.Repeat(",1", 20))}\n{second}{new string(',', 20)}\n";
        Assert.Contains("only number the columns", Assert.Single(Of(Table("0", "1")).Warnings), StringComparison.Ordinal);
        Assert.Equal(Enumerable.Range(1, 20).Select(id => $"{id} 23:1"), Of(Table("23", "39")).Text.Split(" | "));
    }

    [Fact]
    public void SheetsMayBeginInAnyColumnAndThoseOfOtherNumbersAreLeftOut()
    {
        var outcome = Of(Examples.Xlsx(["\n,23,1\n,39,3", "particle,diameter\n1,0.5\n2,0.7", ",m/z,p1\n,12,7", "channel,mass\n3066,23"]));
        Assert.Equal("S1 23:1 39:3 | p1 12:7", outcome.Text);
        Assert.Contains("'S2', 'S4'", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }
}
