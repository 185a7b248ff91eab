using System.Diagnostics;

namespace Labeling.Cli.Tests;

public sealed class ExchangeCommandTests : LibraryTestBase
{
    [Theory]
    [InlineData("json")]
    [InlineData("db")]
    [InlineData("table")]
    [InlineData("msp")]
    [InlineData("formulas")]
    public void ExportThenImportLosesNothing(string format)
    {
        Library("export", "--format", format, "-o", "@ions");
        Library("init", "@a.db", "--empty");
        Library("import", "@a.db", "@ions");
        if (format is not ("json" or "db"))
        {
            // Files of signatures hold no substances, which have a table of their own.
            Library("substances", "export", "-o", "@substances.csv");
            Library("substances", "import", "@a.db", "@substances.csv");
        }

        Assert.Equal(Library("export", "--format", "json").Out, Library("export", "@a.db", "--format", "json").Out);
    }

    [Theory]
    [InlineData("edam")]
    [InlineData("compounds")]
    [InlineData("columns")]
    public void BareFormatsKeepNamesOrderAndPatternsAndWarnOfTheRest(string format)
    {
        Assert.Contains("does not hold classes", Library("export", "--format", format, "-o", "@ions").Error, StringComparison.Ordinal);
        Library("init", "@a.db", "--empty");
        Library("import", "@a.db", "@ions", "--polarity", "from-name");

        Assert.Equal(Json("list").GetProperty("hash").GetString(), Json("list", "@a.db").GetProperty("hash").GetString());
    }

    [Theory]
    [InlineData("Na+\nCa++\nSO4--\n")]
    [InlineData("Na+, Ca++, SO4--")]
    [InlineData("My ions\nNa+ metal\nCa++ metal\nSO4-- sulfate\n")]
    [InlineData("ion\nNa+\nCa++\nSO4--\n")]
    [InlineData("formula\tcharge\nNa\t+1\nCa\t2+\nSO4\t-2\n")]
    [InlineData("m/z;Formula;Polarity;Charge\n23;Na;pos;1\n20;Ca;pos;2\n48;SO4;neg;2\n")]
    [InlineData("1 Na 1 Na+\n1 Ca 1 Ca++*2\n2 S 1 O 4 SO4--\n-1\n")]
    public void FormulaListsAreReadInEveryLayout(string text)
    {
        Folder.Write("ions.txt", text);

        Assert.Equal(
            [("Na+", "positive", 23), ("Ca++", "positive", 20), ("SO4--", "negative", 48)],
            Json("list", "@ions.txt").GetProperty("signatures").EnumerateArray().Select(entry =>
                (entry.GetProperty("name").GetString(), entry.GetProperty("polarity").GetString(), entry.GetProperty("peaks")[0].GetProperty("mz").GetInt32())));
    }

    [Theory]
    [InlineData("Na+\nXx+\n", "line 2: 'Xx+' is not a formula")]
    [InlineData("formula,charge\nNa+,1\nFe2+,2\n", "line 3: the formula 'Fe2+' disagrees")]
    [InlineData("1 Na 1 Na+\n2 S 1 O 4", "line 2: the list ends")]
    [InlineData("K+ 39 1 -1\n", "clash with the library, first signature 'K+' (pattern")]
    [InlineData("wavenumber,x\n1000,1\n1002,2\n", "its axis is wavenumber")]
    public void OneBadFileFailsTheWholeImport(string text, string message)
    {
        Library("init", "@a.db", "--class", "metal");
        Folder.Write("good.txt", "Xe+\n");
        Folder.Write("bad.txt", text);

        AssertFails(1, message, "import", "@a.db", "@good.txt", "@bad.txt");
        Assert.Equal(1, Json("history", "@a.db").GetArrayLength());
    }

    [Fact]
    public void MergeBringsAColleaguesWorkAndAsksAboutClashes()
    {
        Library("init", "@mine.db", "--class", "air");
        Library("init", "@theirs.db", "--class", "air");
        Library("add", "@theirs.db", "Ar+");
        Library("edit", "@theirs.db", "N2+", "--class", "gas");
        Library("prior", "set", "@theirs.db", "Ar+", "0.1");

        AssertFails(1, "--on-clash", "merge", "@mine.db", "@theirs.db");
        Library("merge", "@mine.db", "@theirs.db", "--on-clash", "skip");
        Assert.Equal(["~ signature N2+  class: air -> gas"], Library("diff", "@mine.db", "@theirs.db").OutLines);
    }

    [Fact]
    public void AnImportKilledWhileItWritesLeavesTheLibraryWhole()
    {
        Library("init", "@a.db", "--class", "air");
        Folder.Write("big.txt", string.Concat(Enumerable.Range(0, 20_000).Select(i => $"s{i} {i + 1} 2 {i + 2} 1 -1\n")));
        using var import = Process.Start(new ProcessStartInfo(Invocation.Executable, Expand(["import", "@a.db", "@big.txt"])) { RedirectStandardError = true })!;
        while (!File.Exists(Folder.PathOf("a.db-journal")) && !import.WaitForExit(1))
        {
        }

        import.Kill();
        import.WaitForExit();

        // On a stalled machine the import may finish before the kill; nothing between the two is allowed.
        Assert.Contains((Names("@a.db").Length, Json("history", "@a.db").GetArrayLength()), new[] { (2, 1), (20_002, 2) });
    }

    [SharedDataTheory]
    [InlineData("pions.txt", "pion-sigs.txt", "NH4H2O+ Amine+ Naphth+ MeNaphth+ PAH-154+ (CaO)3H+ Me3Naphth+ PAH-178+ PAH-192+ PAH-202+ PAH-216+")]
    [InlineData("nions.txt", "nion-sigs.txt", "")]
    public void TheCompoundListsOf2004GiveTheirSignaturesApartFromTheDefects(string compounds, string signatures, string defects)
    {
        var (ours, theirs) = (Read(compounds), Read(signatures));

        Assert.Equal(theirs.Select(signature => signature.Name), ours.Select(signature => signature.Name));
        Assert.Equal(defects, string.Join(' ', ours.Zip(theirs).Where(pair => Engine.PatternDistance.Between(pair.First, pair.Second) > 0.03).Select(pair => pair.First.Name)));

        static IReadOnlyList<Engine.Signature> Read(string file) =>
            Formats.SignatureFile.Read(Repository.SharedData($"edam/{file}"), new() { FromFormula = LibraryDb.Formula.EntryOf }).Signatures;
    }
}
