using System.Text;
using Labeling.Common;

namespace Labeling.Results.Tests;

public sealed class ResultFileTests : IDisposable
{
    private readonly Campaign campaign = new();

    public void Dispose() => campaign.Dispose();

    private string KnownLines() => Campaign.JsonLines(ResultFile.Read(campaign.Store("run.data", Campaign.Known)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void JsonLinesReadLikeTheStoredRunHoweverTheyWereSaved(string encodingName)
    {
        string lines = KnownLines();
        var encoding = Encoding.GetEncoding(encodingName);
        string saved = campaign.Folder.Write("saved.db", [.. encoding.Preamble, .. encoding.GetBytes(lines.Replace("\n", "\r\n\r\n", StringComparison.Ordinal))]);

        Assert.Equal(Campaign.Known.Select(spectrum => spectrum.Id), ResultFile.Read(saved).Select(item => item.Spectrum.Id));
        Assert.Equal(lines, Campaign.JsonLines(ResultFile.Read(saved)));
    }

    [Theory]
    [InlineData("{\"index\":9,\"id\":\"cut", "is not whole JSON")]
    [InlineData("{\"index\":9}", "'id' is missing")]
    [InlineData("[1]", "wrong type")]
    public void ABadLineIsNamed(string line, string expected)
    {
        var error = Assert.Throws<InputException>(() => ResultFile.Read(campaign.Folder.Write("bad.jsonl", KnownLines() + line)).ToList());

        Assert.Equal(10, error.Line);
        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
    }
}
