using System.Diagnostics;
using System.Text.Json;

namespace Labeling.Cli.Tests;

public sealed class InfoAndConvertTests : IDisposable
{
    private const string Particles = "id,mz,area\np1,22.99,5\np1,23.2,1.5\np1,-35,2\np2,39,0\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void InfoCountsPointsBeforeBinning()
    {
        string path = folder.Write("a", Particles);
        using var json = JsonDocument.Parse(Invocation.Succeeding("info", path, "--json").Out);
        var root = json.RootElement;
        Assert.Equal(
            ("table", 3, 4, 8.5),
            (root.GetProperty("format").GetString(), root.GetProperty("spectra").GetInt32(), root.GetProperty("peaks").GetInt32(), root.GetProperty("intensity_sum").GetDouble()));
        Assert.Contains("spectra        3 (1 empty)", Invocation.Succeeding("info", path).OutLines);
    }

    [Fact]
    public void AFileWithoutSpectraHasASummaryButCannotBeConverted()
    {
        string path = folder.Write("a", "<mzML><run/></mzML>");
        Assert.Contains("\"spectra\":0", Invocation.Succeeding("info", path, "--json").Out, StringComparison.Ordinal);
        Assert.Equal(1, Invocation.Of("convert", path).Status);
    }

    [Fact]
    public void ConvertWritesARowForEachUnitMassPeak()
    {
        var run = Invocation.Succeeding("convert", folder.Write("a", Particles), "-o", folder.PathOf("out.CSV"));
        Assert.Equal("id,polarity,mz,intensity\np1,positive,23,6.5\np1,negative,35,2\n", File.ReadAllText(folder.PathOf("out.CSV")));
        Assert.Contains("1 empty", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void EdamTextTakesOnePolarityOrWarns()
    {
        string path = folder.Write("a", Particles);
        Assert.Equal("p1\n35 2 -1\n", Invocation.Succeeding("convert", path, "--format", "edam", "--only", "negative").Out);
        Assert.Contains("--only", Invocation.Succeeding("convert", path, "--format", "edam").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheStatedPolarityFillsInWhereTheFileHasNone() =>
        Assert.Contains("IONMODE=negative", Invocation.Succeeding("convert", folder.Write("a", "a 35 1 -1"), "--polarity", "negative", "--format", "mgf").OutLines);

    [Theory]
    [InlineData("info", null, "no such file")]
    [InlineData("convert", null, "no such file")]
    [InlineData("info", "a\n23 -5 -1\n", "line 2")]
    [InlineData("convert", "a\n23 -5 -1\n", "line 2")]
    [InlineData("convert", "wavenumber,absorbance\n1000,1\n", "expected m/z")]
    public void WhenNothingCanBeReadThereIsOneLineAndNoOutput(string verb, string? text, string words)
    {
        string path = text is null ? folder.PathOf("missing") : folder.Write("a", text);
        var run = verb == "info" ? Invocation.Of(verb, path) : Invocation.Of(verb, path, "-o", folder.PathOf("out.csv"));
        Assert.Equal((1, "", false), (run.Status, run.Out, File.Exists(folder.PathOf("out.csv"))));
        Assert.Contains(words, Assert.Single(run.ErrorLines), StringComparison.Ordinal);
    }

    [Fact]
    public void ASkippedRecordOrFileEndsWithStatusThree()
    {
        var run = Invocation.Of("convert", folder.PathOf("missing"), folder.Write("a", "a 23 x -1\nb 39 1 -1\n"));
        Assert.Equal((3, "b,positive,39,1"), (run.Status, run.OutLines[^1]));
        Assert.Equal(2, run.ErrorLines.Count(line => line.StartsWith("skipped: ", StringComparison.Ordinal)));
    }

    [Fact]
    public void AnInputIsNeverOverwrittenAndAnUnknownExtensionIsWrongUsage()
    {
        string path = folder.Write("a.csv", Particles);
        Assert.Equal(2, Invocation.Of("convert", path, "-o", path).Status);
        Assert.Equal(2, Invocation.Of("convert", folder.Root, "-o", path).Status);
        Assert.Equal(2, Invocation.Of("convert", path, "-o", folder.PathOf("a.xyz")).Status);
        Assert.Equal(Particles, File.ReadAllText(path));
    }

    [Fact]
    public void StandardInputIsRead()
    {
        using var process = Process.Start(new ProcessStartInfo(Invocation.Executable, "convert -") { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;
        process.StandardInput.Write("23 5\n");
        process.StandardInput.Close();
        Assert.Equal("id,polarity,mz,intensity\nstdin,positive,23,5\n", process.StandardOutput.ReadToEnd());
    }
}
