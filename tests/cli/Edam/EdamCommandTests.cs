using System.Globalization;
using System.Text.Json;

namespace Labeling.Cli.Tests;

public sealed class EdamCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Output => folder.PathOf("out file.txt");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TaskNineWritesWhatEnchiladaReads()
    {
        // Descending and repeated m/z, a peak at 0, no final line end, a repeated name and an abundance of 0.
        var run = Run("9", "X- 62 1 -1\nX- 35 0.75 36 0.000000 37 0.25 -1\nO- 16 1 -1\nNO2- 46 1 -1\n", "1\n46 10 46 10 37 15 35 45 0 20 -1", "-fq", Output);
        Assert.Equal((0, ""), (run.Status, run.Error));
        Assert.Equal("1 1\n1 0.600000 3 0.200000 \n", File.ReadAllText(Output));
    }

    [Theory]
    [InlineData("", "1\n23 5 -1", 0, "1 1\n\n")]
    [InlineData("A 23 1 -1\n", "1\n-1", 0, "1 1\n\n")]
    [InlineData("A 23 1 -1\n", "", 0, "")]
    [InlineData("A -1\nB 7 x -1\nC 23 1 -1\n", "1\n23 5 -1", 3, "1 1\n2 1.000000 \n")]
    [InlineData("A 23 1 -1\n", "a 23 -5 -1\nb 23 1 900 1 -1", 3, "b 1\n0 0.500000 \n")]
    [InlineData("A 23 1 -1\nB 39 1 -1", "a 23 1e9 39 1 -1", 0, "a 1\n0 1.000000 \n")]
    public void TaskNineKeepsIndicesAndShapeWhateverIsMissing(string signatures, string spectra, int status, string expected)
    {
        Assert.Equal(status, Run("9", signatures, spectra, "-fq", Output).Status);
        Assert.Equal(expected, File.ReadAllText(Output));
    }

    /// <summary>With B at 0.1, reaching 0.08 costs 0.02 and reaching 0.18 costs 0.08. The 2004 crawler found only one of these.</summary>
    [Theory]
    [InlineData("0", "1,2,0 1,2,1 1,2,2")]
    [InlineData("1", "1,2,0 1,2,1 1,2,2")]
    [InlineData("2", "1,2,1 1,2,0")]
    public void TaskOneListsTheLabelsOfSpectraThatAreNotEmpty(string algorithm, string rows)
    {
        var run = Run("1", "A 10 1 -1\nB 20 1 -1", "none -1\ns 10 90 20 10 -1\nfar 30 1 -1", "-fl", Output, "-l", "4", "0", "0.08", "0.18", "1", "-e", "0.1", "-d", algorithm, "-k", "2");
        Assert.Equal(0, run.Status);
        Assert.Equal(rows.Split(' '), Rows(Output));
        Assert.Equal(
            ["@relation label", "@attribute specID real", "@attribute sigValue1 real", "@attribute sigValue2 real", "@data"],
            File.ReadLines(Output).Where(line => line.StartsWith('@')));
        Assert.StartsWith("[2] 0 ", run.OutLines[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void AConfigurationFileAppliesInItsPlaceAmongTheFlags()
    {
        string weights = folder.PathOf("weights.arff");
        string configuration = folder.Write(
            "c.cfg",
            $"# settings\r\nTASK=single_discrete_label\r\nTILE=4 0 0.08 0.18 1\r\nERROR_BOUND = 0.5\r\nSUPPORT=0.2\r\nOUTPUT_QUANTITY_LABEL=1\r\nOUTPUT_LABEL_FILENAME={Output}\r\n");
        var run = Run("9", "A 10 1 -1\nB 20 1 -1", "s 10 90 20 10 -1", "-fq", weights, "-c", configuration, "-e", "0.05");
        Assert.Equal((0, ""), (run.Status, run.Error));
        Assert.Equal(["1,2,0", "1,2,1"], Rows(Output));
        Assert.Equal(["1,0.900000,0.080000", "1,0.900000,0.100000"], Rows(weights));
    }

    [Fact]
    public void TaskZeroConvolvesTheGivenElements()
    {
        string elements = folder.Write("e", "X 1 3 2 1 -1\nY 4 1 -1\n"), compounds = folder.Write("c", "1 X 2 X2+\n2 Y 1 X 1 YX++*2\n-1\n");
        Invocation.Succeeding("edam", "-fs", elements, "-fc", compounds, "-fo", Output);
        Assert.Equal("X2+ 2 0.562500 3 0.375000 4 0.062500 -1\nYX++*2 2 0.750000 3 0.250000 -1\n", File.ReadAllText(Output));
        Assert.Equal("0.000000 0.000000 0.750000 0.250000 0.000000", File.ReadAllLines(Output + ".unpacked")[1]);
    }

    [Theory]
    [InlineData("9", "", 2, "needs -fq")]
    [InlineData("2", "", 2, "ionlabel group")]
    [InlineData("7", "", 2, "ionlabel generate")]
    [InlineData("12", "", 2, "from 0 to 9")]
    [InlineData("1", "-l 4 0 0.1 -e 0.1", 2, "-l needs a count")]
    [InlineData("1", "-l 3 0 0.5 0.2", 2, "bad thresholds")]
    [InlineData("1", "-e 0,1", 2, "'0,1'")]
    [InlineData("9", "-fx a", 2, "not a flag")]
    [InlineData("9", "-fq", 2, "needs a value")]
    [InlineData("9", "-c missing.cfg", 1, "no such file")]
    public void WrongUsageGetsOneLine(string task, string more, int status, string words)
    {
        var run = Run(task, "A 1 1 -1", "s 1 1 -1", more.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal(status, run.Status);
        Assert.Contains(words, Assert.Single(run.ErrorLines), StringComparison.Ordinal);
    }

    [Fact]
    public void TheSpectraAreNeverOverwrittenAndABadLineOfConfigurationIsNamed()
    {
        Assert.Equal(2, Run("9", "A 1 1 -1", "s 1 1 -1", "-fq", folder.PathOf("spectra")).Status);
        Assert.Equal("s 1 1 -1", File.ReadAllText(folder.PathOf("spectra")));
        Assert.Contains("line 2: found 'TASK 9'", Invocation.Of("edam", "-c", folder.Write("c", "#\nTASK 9\n")).Error, StringComparison.Ordinal);
    }

    [SharedDataTheory]
    [InlineData("pions.txt", "pion-sigs.txt", "NH4H2O+ 36,(CaO)3H+ 169,PAH-216+ 216")]
    [InlineData("nions.txt", "nion-sigs.txt", "")]
    public void TaskZeroMakesTheLibrariesOf2004ButForTheirDefects(string compounds, string library, string mended)
    {
        Invocation.Succeeding("edam", "-t", "0", "-fs", Data("sig_elements.txt"), "-fc", Data(compounds), "-fo", Output);
        string[] made = File.ReadAllLines(Output), shipped = File.ReadAllLines(Data(library));
        Assert.Equal(shipped.Length, made.Length);
        Assert.Equal(mended, string.Join(',', made.Where((line, i) => line != shipped[i]).Select(line => string.Join(' ', line.Split(' ')[..2]))));
    }

    [SharedDataFact]
    public void TaskOneGivesTheReferenceLabels()
    {
        Invocation.Succeeding("edam", "-t", "1", "-fs", Data("pion-sigs.txt"), "-fp", Data("reference/real-0.02.txt"), "-fl", Output, "-e", "0.02", "-l", "4", "0", "0.15", "0.4", "1");
        string[] names = [.. File.ReadLines(Data("pion-sigs.txt")).Select(line => line.Split(' ')[0])];
        var expected = File.ReadLines(Data("reference/real-0.02.jsonl")).SelectMany((line, i) => JsonElement.Parse(line).GetProperty("labels").EnumerateArray()
            .Select(label => $"{i + 1},{string.Join(',', names.Select(name => label.GetProperty("levels").TryGetProperty(name, out var level) ? level.GetInt32() : 0))}"));
        Assert.Equal(expected.Order(StringComparer.Ordinal), Rows(Output).Order(StringComparer.Ordinal));
    }

    [SharedDataFact]
    public void TaskNineReachesTheReferenceErrors()
    {
        Invocation.Succeeding("edam", "-t", "9", "-fs", Data("pion-sigs.txt"), "-fp", Data("reference/real-auto.txt"), "-fq", Output);
        var signatures = Formats.SpectrumFile.Read(Data("pion-sigs.txt")).ToList();
        var fits = File.ReadAllLines(Output).Chunk(2).Select(pair => pair[1]).ToList();
        string[] references = File.ReadAllLines(Data("reference/real-auto.jsonl"));
        Assert.Equal(references.Length, fits.Count);
        foreach (var (spectrum, fit, reference) in Formats.SpectrumFile.Read(Data("reference/real-auto.txt")).Zip(fits, references))
        {
            var terms = fit.Split(' ', StringSplitOptions.RemoveEmptyEntries).Chunk(2)
                .Select(pair => (Pattern: signatures[int.Parse(pair[0], CultureInfo.InvariantCulture)], Weight: double.Parse(pair[1], CultureInfo.InvariantCulture)));
            double error = terms.Append((Pattern: spectrum, Weight: -1))
                .SelectMany(term => term.Pattern.Channels.ToArray().Zip(term.Pattern.Intensities.ToArray(), (channel, value) => (channel, Share: term.Weight * value / term.Pattern.Total)))
                .GroupBy(peak => peak.channel).Sum(peaks => Math.Abs(peaks.Sum(peak => peak.Share)));
            Assert.Equal(JsonElement.Parse(reference).GetProperty("best_error").GetDouble(), error, 3e-5);
        }
    }

    private static string Data(string name) => Repository.SharedData($"edam/{name}");

    private static IEnumerable<string> Rows(string path) => File.ReadLines(path).SkipWhile(line => line != "@data").Skip(1);

    private Invocation Run(string task, string signatures, string spectra, params string[] more) =>
        Invocation.Of(["edam", "-t", task, "-fs", folder.Write("signatures", signatures), "-fp", folder.Write("spectra", spectra), .. more]);
}
