using System.Text;
using Labeling.Engine;

namespace Labeling.Formats.Tests;

public sealed class JcampTests
{
    private const string Curve = "##TITLE=a\n##XUNITS=1/CM\n##FIRSTX=1\n##LASTX=10\n##NPOINTS=10\n##XYDATA=(X++(Y..Y))\n";

    /// <summary>One series in each form, encoded by hand.</summary>
    [Theory]
    [InlineData("1 1 2 3 3 2\n6 1 0 -1 -2 -3")]
    [InlineData("1,1.0E+00,.2e1,3,3,2,1,0,-1,-2,-30E-1")]
    [InlineData("1+1+2+3+3+2+1+0-1-2-3")]
    [InlineData("1ABCCB $$ comment\n##= comment\n6A@abc")]
    [InlineData("1ABCTBA@abc")]
    [InlineData("1AJJ%jjjjjj\n10c")]
    [InlineData("1AJT%jX")]
    [InlineData("1AJT\n3CTjU\n7@jU\n10c")]
    [InlineData("1AJT%\n5BjW")]
    [InlineData("1ABCC\n4CBA@abc")]
    [InlineData("1AJT%jX\n10@")]
    public void EveryCompressionGivesTheSameCurve(string data) =>
        ReadOutcome.AssertClean("a 1:1 2:2 3:3 4:3 5:2 6:1 7:0 8:-1 9:-2 10:-3", $"{Curve}{data}\n##END=\n");

    [Theory]
    [InlineData("1AJT%\n4DjX", 8, "the check value is 4")]
    [InlineData("1AJT%jW", 6, "declares 10 points but has 9")]
    [InlineData("1AJT*jX", 7, "cannot decode '*jX'")]
    [InlineData("1JT", 7, "cannot decode")]
    [InlineData("1As99999999999", 7, "the limit")]
    public void ADamagedBlockIsSkippedAlone(string data, int line, string words) =>
        ReadOutcome.AssertOneSkip("b 7:2", line, words, $"{Curve}{data}\n##END=\n##TITLE=b\n##PEAK TABLE=(XY..XY)\n7,2\n##END=");

    [Fact]
    public void LinkedBlocksHaveTheirOwnFactorsAndPolarity() => ReadOutcome.AssertClean(
        "a- 3.5:20 3.7:6 | b 12:1 14:2",
        "##TITLE=all\n##DATA TYPE=LINK\n##TITLE=a\n##.IONIZATION MODE=CI-\n##XFACTOR=0.1\n##Y_factor=2\n##PEAK TABLE=(XYW..XYW)\n35,10,1 37,3,1\n##END=\n"
        + "##TITLE=b\n##DATA_TYPE=Mass Spectrum\n##XYDATA=(XY..XY)\n12, 1; 13, ?; 14, 2\n##END=\n##END=ÿ");

    [Fact]
    public void PagesTakeTheirSettingsFromTheVariableLists()
    {
        var outcome = ReadOutcome.Of(
            "##TITLE=a\n##NTUPLES=MASS SPECTRUM\n##SYMBOL=X,I,T\n##VAR_DIM=3,3,2\n##UNITS=M/Z,COUNTS,MINUTES\n##FIRST=10,,\n##LAST=12,,\n##FACTOR=1,5,1\n"
            + "##PAGE=T=1\n##DATA TABLE=(X++(I..I)), XYDATA\n10ABC\n##PAGE=T=2\n##DATA TABLE=(XI..XI), PEAKS\n11,4\n##END NTUPLES=\n##END=");
        Assert.Equal("a:1 10:5 11:10 12:15 | a:2 11:20", outcome.Text);
        Assert.Equal([60.0, 120], outcome.Lists.Select(peaks => peaks.RetentionSeconds));
    }

    [Fact]
    public void MicrometresBecomeWavenumbersAndTransmittanceAbsorbance()
    {
        var peaks = Assert.Single(ReadOutcome.Of("##TITLE=a\n##XUNITS=MICROMETERS\n##YUNITS=TRANSMITTANCE\n##XYPOINTS=(XY..XY)\n5,0.1 10,0.01 20,0\n##END=").Lists);
        Assert.Equal(AxisUnit.Wavenumber, peaks.Unit);
        Assert.Equal([2000, 1000, 500], peaks.Positions.ToArray());
        Assert.Equal([1, 2, 5], peaks.AdditiveIntensities(), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void AnotherUnitIsReadButNeverTakenForMass()
    {
        var peaks = Assert.Single(ReadOutcome.Of($"{Curve.Replace("1/CM", "SECONDS", StringComparison.Ordinal)}1AJT%jX\n##END=").Lists);
        Assert.Contains("in seconds", Assert.Throws<Common.InputException>(() => peaks.ToSpectrum(Axis.UnitMass)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("##TITLE=a\n##XUNITS=M/Z\n", "cut off")]
    [InlineData("##TITLE=a\n##XYDATA=(X++(Y..Y))\n1As999999\n##END=", "repeat counts")]
    public void AFileThatIsCutOffOrExpandsTooFarIsRefused(string text, string words) => ReadOutcome.AssertRefused(words, Encoding.ASCII.GetBytes(text));
}
