using System.Text.Json;

namespace Labeling.Cli.Tests;

public sealed class SubstanceCommandTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string library;

    public SubstanceCommandTests() => Invocation.Succeeding("library", "init", library = folder.PathOf("lib.db"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AnAddedSubstanceNamesPeaksUntilItIsUndone()
    {
        string spectrum = folder.Write("s.txt", "p\n59 60 197 40 300 0.3 -1\n");
        string First() => JsonElement.Parse(Invocation.Succeeding("label", spectrum, "--library", library, "--format", "jsonl").Out)
            .GetProperty("peaks")[1].GetProperty("reason").GetString()!;

        Substances("add", "gilded cobalt", "Co+=1", "Au+=0.7", "--prior", "0.1");
        Assert.Equal("gilded cobalt, with Co+ at 59", First());
        Invocation.Succeeding("library", "undo", library);
        Assert.DoesNotContain("gilded", First(), StringComparison.Ordinal);
    }

    [Fact]
    public void EditingChangesOnlyWhatIsGiven()
    {
        Substances("edit", "Vanadium", "OV+=0.3", "--remove", "Ni+", "--name", "ship soot", "--ei-prior", "0.01");
        var shown = JsonElement.Parse(Substances("show", "ship soot", "--json").Out);

        Assert.Equal("""{"V+":1,"VO+":0.3,"Fe+":0.04,"VO2+":0.005}""", shown.GetProperty("yields").GetRawText());
        Assert.Equal((0.03, 0.01), (shown.GetProperty("laser_prior").GetDouble(), shown.GetProperty("ei_prior").GetDouble()));
    }

    [Theory]
    [InlineData("add rust Fee+=1", "substance 'rust' has the ion 'Fee+', which the library lacks; did you mean 'Fe+'")]
    [InlineData("add rust Fe9O9+=1", "substance 'rust' has the ion 'Fe9O9+'")]
    [InlineData("add rust Fe+=-1", "substance 'rust' gives 'Fe+' the yield -1")]
    [InlineData("add rust Fe+=much", "the yield of Fe+ in substance 'rust'")]
    [InlineData("add rust Fe+", "substance 'rust' gives 'Fe+' no yield")]
    [InlineData("add Soot C+=1", "already has a substance 'soot'")]
    [InlineData("edit sooot C+=1", "did you mean 'soot'")]
    public void ABadSubstanceIsRefusedByName(string words, string message)
    {
        byte[] before = File.ReadAllBytes(library);
        var run = Invocation.Of(["library", "substances", .. words.Split(' '), "--library", library]);

        Assert.NotEqual(0, run.Status);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(library));
    }

    [Fact]
    public void ExportAndImportKeepEverything()
    {
        string before = Substances("list", "--json").Out, table = folder.PathOf("substances.csv");
        Substances("export", "-o", table);
        Substances("remove", "--all");
        Assert.Equal("[]", Substances("list", "--json").Out.Trim());
        Substances("import", table);

        Assert.Equal(before, Substances("list", "--json").Out);
    }

    [Fact]
    public void ASpreadsheetsTableReadsLikeACleanOne()
    {
        Substances("import", folder.Write("t.csv", "My substances\r\n\r\nSubstance;Ion;Yield;Prior\r\nrust;Fe+;1;0,2\r\n;FeO+;0,25;\r\n;;;\r\n"));

        Assert.Contains("""{"name":"rust","laser_prior":0.2,"ei_prior":0,"yields":{"Fe+":1,"FeO+":0.25}""", Substances("show", "rust", "--json").Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("substance,ion,yield\nrust,Fe+,1\nrust,Xx+,1\n", "t.csv, line 3: substance 'rust' has the ion 'Xx+'")]
    [InlineData("substance,ion,yield\nrust,Fe+,0\n", "t.csv, line 2: substance 'rust' gives 'Fe+' the yield 0")]
    [InlineData("substance,ion,yield,format\nrust,Fe+,1,2\n", "format 2; expected at most 1")]
    [InlineData("ion,prior\nFe+,1\n", "expected a table with the columns substance, ion and yield")]
    public void ABadTableIsRefusedWithItsLine(string text, string message) =>
        Assert.Contains(message, Invocation.Of("library", "substances", "import", library, folder.Write("t.csv", text)).Error, StringComparison.Ordinal);

    [Fact]
    public void ASignatureFileCanBorrowTheBuiltInSubstances()
    {
        string ions = folder.Write("ions.txt", "Al+ 27 1 -1\nC2H3+ 27 1 -1\nC3H+ 37 1 -1\nC3H2+ 38 1 -1\n"), spectrum = folder.Write("s.txt", "p\n27 30 37 45 38 25 -1\n");
        string First(params string[] more) => JsonElement.Parse(Invocation.Succeeding(["label", spectrum, "--library", ions, "--format", "jsonl", .. more]).Out)
            .GetProperty("peaks")[0].GetProperty("ions")[0].GetProperty("name").GetString()!;

        Assert.Equal(("Al+", "C2H3+"), (First(), First("--substances", "built-in")));
    }

    private Invocation Substances(params string[] words) => Invocation.Succeeding(["library", "substances", .. words, "--library", library]);
}
