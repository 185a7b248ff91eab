namespace Labeling.Cli.Tests;

public sealed class CurationCommandTests : LibraryTestBase
{
    public CurationCommandTests()
    {
        Library("init", "@a.db", "--empty");
        Library("add", "@a.db", "K+", "K2Cl+", "Cl-", "--class", "salt");
    }

    [Fact]
    public void ANewLibraryHasTheBuiltInIonsOrTheChosenPart()
    {
        Library("init", "@all.db");
        Library("init", "--library", "@air.db", "--class", "AIR");

        Assert.Empty(Library("diff", "@all.db").Out);
        Assert.Equal(["N2+", "O2-"], Names("@air.db"));
    }

    [Fact]
    public void EachEditIsRecordedAndUndoneInTurn()
    {
        string before = Library("export", "@a.db", "--format", "json").Out;
        string[][] edits =
        [
            ["tag", "@a.db", "K+", "K2Cl+", "--add", "smoke,fresh"], ["tag", "--library", "@a.db", "K+", "--remove", "FRESH"], ["disable", "@a.db", "--tag", "fresh"],
            ["prior", "set", "@a.db", "K+", "0.8"], ["rule", "add", "@a.db", "K2Cl+", "needs", "K+"], ["rename", "@a.db", "K+", "[K] \"калий\""],
            ["edit", "@a.db", "Cl-", "--notes", "fresh spray", "--before", "K2Cl+"],
        ];
        Array.ForEach(edits, edit => Library(edit));

        Assert.Equal(["[K] \"калий\"", "Cl-", "K2Cl+"], Names("@a.db"));
        Assert.Equal(["K2Cl+"], Names("@a.db", "--tag", "fresh"));
        Assert.Equal("K2Cl+ needs \"[K] \"\"калий\"\"\"\n", Library("rule", "list", "@a.db").Out);
        Assert.Equal(0.8, Json("prior", "list", "@a.db").GetProperty("[K] \"калий\"").GetDouble());
        Assert.Contains("~ signature K2Cl+  switched: on -> off", Library("history", "@a.db", "--details").Out, StringComparison.Ordinal);
        Assert.Equal(["~ signature Cl-  notes: none -> fresh spray", "~ order  'Cl-' now comes before 'K2Cl+'"], Library("diff", "@a.db", "--since", "8").OutLines);

        Array.ForEach(edits, _ => Library("undo", "@a.db"));
        Assert.Equal(before, Library("export", "@a.db", "--format", "json").Out);
        Assert.Equal(2 + 2 * edits.Length, Json("history", "@a.db").GetArrayLength());
    }

    [Fact]
    public void ASignatureCanBeMeasured()
    {
        Folder.Write("lab.csv", "id,mz,intensity\n1,12,30\n1,24,10\n2,12,1\n");
        Library("add", "@a.db", "soot", "--spectrum", "@lab.csv", "--id", "1");
        Library("add", "@a.db", "--spectrum", "@lab.csv", "--mean", "--polarity", "negative");

        Assert.Equal("""[{"mz":12,"abundance":0.75},{"mz":24,"abundance":0.25}]""", Json("show", "@a.db", "soot").GetProperty("peaks").GetRawText());
        Assert.Equal(0.875, Json("show", "lab", "--library", "@a.db").GetProperty("peaks")[0].GetProperty("abundance").GetDouble());
        AssertFails(2, "--id", "add", "@a.db", "x", "--spectrum", "@lab.csv");
        AssertFails(1, "no spectrum '3'", "add", "@a.db", "x", "--spectrum", "@lab.csv", "--id", "3");
    }

    [Fact]
    public void ParticleTypesAreMadeJoinedAndPruned()
    {
        Folder.Write("p.csv", "id,mz,intensity\n1,23,3\n1,-35,1\n2,24,1\n");
        Library("types", "add", "@a.db", "salt", "--spectrum", "@p.csv", "--id", "1");
        Library("types", "add", "@a.db", "bitter", "--spectrum", "@p.csv", "--id", "2");
        Library("types", "merge", "@a.db", "salt", "bitter");
        Library("types", "rename", "@a.db", "salt", "sea salt");
        Library("types", "remove", "@a.db", "sea salt", "--pattern", "1");

        var type = Assert.Single(Json("types", "list", "@a.db").EnumerateArray());
        Assert.Equal([35, 24], type.GetProperty("patterns").EnumerateArray().Select(pattern => pattern.GetProperty("peaks")[0].GetProperty("mz").GetInt32()));
        Assert.StartsWith("sea salt, pattern 1: negative", Library("types", "show", "@a.db", "sea salt").Out, StringComparison.Ordinal);
        Library("types", "remove", "@a.db", "sea salt");
        Assert.Equal(0, Json("types", "list", "@a.db").GetArrayLength());
    }

    [Fact]
    public void ListedPriorsAndRulesCanBeImportedAgain()
    {
        Library("prior", "set", "@a.db", "K+", "0.8", "Cl-", "0.25");
        Library("rule", "add", "@a.db", "K2Cl+ needs K+", "K2Cl+ / K+ at most 2");
        Folder.Write("priors.csv", Library("prior", "list", "@a.db").Out + "Xe+,0.5\n");
        Folder.Write("rules.txt", Library("rule", "list", "@a.db").Out);
        Library("prior", "remove", "@a.db", "--all");
        Library("rule", "remove", "@a.db", "K2Cl+ needs K+");
        Assert.Equal(3, Library("diff", "@a.db", "--since", "4").OutLines.Length);

        AssertFails(1, "no signature 'Xe+'", "prior", "import", "@a.db", "@priors.csv");
        Library("prior", "import", "@a.db", "@priors.csv", "--skip-unknown");
        Library("rule", "import", "@a.db", "@rules.txt");
        Assert.Empty(Library("diff", "@a.db", "--since", "4").Out);
    }

    [Theory]
    [InlineData(2, "unknown element 'Xx'", "add", "@a.db", "Na+", "Xx+")]
    [InlineData(2, "already has a signature named 'K+'", "add", "@a.db", "Na+", "K+")]
    [InlineData(2, "disagrees with the sign", "add", "@a.db", "Na+", "--polarity", "negative")]
    [InlineData(2, "did you mean 'K2Cl+'?", "remove", "@a.db", "K+", "K2CL+")]
    [InlineData(2, "either the names", "remove", "@a.db")]
    [InlineData(2, "did you mean 'salt'?", "disable", "@a.db", "--class", "salz")]
    [InlineData(2, "'Cl-' is a signature", "tag", "@a.db", "K+", "Cl-", "marine")]
    [InlineData(2, "needs a library and OLD NEW", "rename", "K+", "potassium")]
    [InlineData(2, "at most 1", "prior", "set", "@a.db", "K+", "3")]
    [InlineData(2, "contradict", "rule", "add", "@a.db", "K2Cl+ needs K+", "K+ excludes K2Cl+")]
    [InlineData(2, "would overwrite", "export", "@a.db", "-o", "@a.db")]
    [InlineData(1, "already exists", "init", "@a.db")]
    [InlineData(1, "no such file", "add", "@b.db", "Na+")]
    public void ARefusedCommandSaysWhyAndChangesNothing(int status, string message, params string[] args)
    {
        byte[] before = File.ReadAllBytes(Folder.PathOf("a.db"));

        AssertFails(status, message, args);
        Assert.Equal(before, File.ReadAllBytes(Assert.Single(Directory.GetFiles(Folder.Root))));
    }

    [Fact]
    public void ControlCharactersInANameNeverReachTheTerminal()
    {
        Library("rename", "@a.db", "K+", "K\u001b[2J");

        Assert.DoesNotContain('\u001b', Library("list", "@a.db").Out + Library("history", "@a.db", "--details").Out + Library("show", "@a.db", "K\u001b[2J").Out);
        Assert.Equal("K\u001b[2J", Names("@a.db")[0]);
    }
}
