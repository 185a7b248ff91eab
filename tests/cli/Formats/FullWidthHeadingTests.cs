namespace Labeling.Cli.Tests;

public class FullWidthHeadingTests
{
    [Theory]
    [InlineData("id,２３,39,41")]
    [InlineData("id,２３,３９,４１")]
    [InlineData("id,ｍｚ２３,mz39,mz41")]
    public void FullWidthDigitsAreAMass(string header)
    {
        using var folder = new TempFolder();

        Assert.Equal(
            ["id,polarity,mz,intensity", "p1,positive,23,10", "p1,positive,39,80", "p1,positive,41,6"],
            Invocation.Succeeding("convert", folder.Write("w.csv", header + "\np1,10,80,6\n")).OutLines);
    }
}
