using CsCheck;

namespace Labeling.Common.Tests;

public class CsvWriterTests
{
    [Theory]
    [InlineData("Na+", "Na+")]
    [InlineData("-5", "-5")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("# 3", "\"# 3\"")]
    public void TextStaysText(string text, string field) => Assert.Equal(field, CsvWriter.Escape(text));

    [Fact]
    public void ProtectionCanBeUndone() => Gen.String[Gen.Char["'=+-@ 1a"], 0, 5]
        .Sample(text => SpreadsheetText.Restore(SpreadsheetText.Protect(text)) == text, seed: "0N0XIzNsQ0O2", iter: 2000, threads: 1);

    [Fact]
    public void NumbersIgnoreTheLocale()
    {
        using var text = new StringWriter();
        new CsvWriter(text).Number(0.5).Number(null).Text("x").EndRow();

        Assert.Equal("0.5,,x\n", text.ToString());
    }
}
