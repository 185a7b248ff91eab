namespace Labeling.Cli.Tests;

public class FullWidthHeadingTests
{
    [Fact]
    public void FullWidthDigitsAreAMass()
    {
        using var folder = new TempFolder();

        Assert.Equal(
            ["id,polarity,mz,intensity", "p1,positive,23,10", "p1,positive,39,80", "p1,positive,41,6"],
            Invocation.Succeeding("convert", folder.Write("w.csv", "id,２３,39,41\np1,10,80,6\n")).OutLines);
    }
}
