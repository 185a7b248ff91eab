using Labeling.Formats;

namespace Labeling.Cli.Tests;

public sealed class AnalyzeCommandTests : IDisposable
{
    private readonly CampaignFiles files = new(60);

    private TempFolder Folder => files.Folder;

    public void Dispose() => files.Dispose();

    internal static List<Dictionary<string, string>> Table(params string[] path) =>
        TextTable.Read(Path.Join(path)).Select(row => row.Cells).ToList() is [var header, .. var rows] ? rows.ConvertAll(row => header.Zip(row.Concat(header.Select(_ => ""))).ToDictionary()) : [];

    private string Analyze(string name, params string[] arguments)
    {
        Invocation.Succeeding(["analyze", .. arguments, "--out", Folder.PathOf(name)]);
        return File.ReadAllText(Folder.PathOf($"{name}/particles.csv"));
    }

    [Fact]
    public void SpectraARunItsShardsAndARunWithoutNamesGiveTheSameParticles()
    {
        Directory.CreateDirectory(Folder.PathOf("shards"));
        string[] shards = [files.Label("shards/0.db", "--shard", "0/2"), files.Label("shards/1.db", "--shard", "1/2")];

        string direct = Analyze("direct", files.Input, "--threads", "1");

        Assert.Equal(61, direct.Count(letter => letter == '\n'));
        Assert.Equal(direct, Analyze("run", files.Label("run.db")));
        Assert.Equal(direct, Analyze("parts", shards));
        Assert.Equal(direct, Analyze("folder", Folder.PathOf("shards")));
        Assert.Equal(direct, Analyze("unnamed", files.Label("unnamed.db", "--no-names")));
    }

    [Fact]
    public void AFailureKeepsTheEarlierResultsAndResumingKeepsTheLabels()
    {
        string before = Analyze("out", files.Input), counter = Folder.Write("smps.csv", "time,100,200\n2020-01-01 10:00,1,2\n");

        var refused = Invocation.Of("analyze", files.Input, "--out", Folder.PathOf("out"), "--counter", counter, "--vigilance", "0.99");
        Assert.Equal((1, before), (refused.Status, File.ReadAllText(Folder.PathOf("out/particles.csv"))));
        Assert.Contains("do not overlap", refused.ErrorLines[^1], StringComparison.Ordinal);

        Assert.Contains("120 spectra are stored already", Invocation.Succeeding("analyze", files.Input, "--out", Folder.PathOf("out"), "--resume").Error, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllText(Folder.PathOf("out/particles.csv")));
        Assert.False(File.Exists(Folder.PathOf("out/unfinished.db")));
    }

    [Fact]
    public void TheBuiltInRulesNameOnlyWhatTheBuiltInLibraryHas() => Assert.Empty(new Particles.RuleBook(Particles.TypeLibrary.BuiltInRules, LibraryDb.BuiltInIons.Library).Lacking);

    [Fact]
    public void ALibraryWithoutSubstancesBorrowsTheBuiltInOnesAndSoDoesItsRun()
    {
        string soot = Folder.Write("soot.txt", "a\n12 35 24 8 36 100 48 13 60 8 -1\n"), ions = Folder.Write("ions.txt", "C+\nC2+\nC3+\nC4+\nC5+\nMg+\n"), run = Folder.PathOf("soot.db");
        Invocation.Succeeding("label", soot, "--library", ions, "-o", run);

        Assert.Contains(",EC,", Analyze("direct", soot, "--library", ions), StringComparison.Ordinal);
        Assert.Contains(",EC,", Analyze("again", run), StringComparison.Ordinal);
        Assert.Contains(" EC ", Invocation.Succeeding("cluster", run, "--store").OutLines[1], StringComparison.Ordinal);
        Assert.DoesNotContain(",EC,", Analyze("without", soot, "--library", ions, "--substances", "none"), StringComparison.Ordinal);
    }

    [Fact]
    public void AnInputIsNeverReplacedByAResult()
    {
        string before = File.ReadAllText(files.Input);

        Assert.Equal(2, Invocation.Of("analyze", files.Input, "--out", Folder.Root).Status);
        Assert.Equal(before, File.ReadAllText(files.Input));
    }

    [Fact]
    public void ALibrarysRulesTravelWithItsRunAndCanBeUndone()
    {
        string library = Folder.PathOf("ions.db");
        Invocation.Succeeding("library", "init", library);
        Invocation.Succeeding("library", "types", "rules", library, "--add", "anything: mz 23 >= 0");
        Assert.Contains("did you mean 'soot'", Invocation.Of("library", "types", "rules", library, "--add", "EC: sot > 1%").Error, StringComparison.Ordinal);
        string run = files.Label("run.db", "--library", library);
        var retyped = Invocation.Succeeding("analyze", files.Label("plain.db"), "--library", library, "--out", Folder.PathOf("out"));
        Assert.Equal((false, true), (retyped.Error.Contains("again", StringComparison.Ordinal), retyped.OutLines[1].StartsWith("anything", StringComparison.Ordinal)));
        Invocation.Succeeding("library", "undo", library);

        Invocation.Succeeding("cluster", run, "--store");

        Assert.StartsWith("anything,60,1,", Invocation.Succeeding("export", run, "--table", "types").OutLines[1], StringComparison.Ordinal);
        Assert.DoesNotContain("anything", Invocation.Succeeding("library", "types", "rules", library).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void LearntTypesAreStoredByClassifyAndSelectInOtherCommands()
    {
        string spectra = Folder.Write("sorted.csv", "id,mz,intensity\n" + string.Concat(Enumerable.Range(0, 8).Select(i => $"p{i},{(i < 5 ? 23 : 56)},{90 + i}\np{i},39,10\n")));
        string truth = Folder.Write("truth.csv", "id,kind\n" + string.Concat(Enumerable.Range(0, 8).Select(i => $"p{i},{(i < 5 ? "spray" : "rust")}\n")));
        string library = Folder.PathOf("types.db"), run = Folder.PathOf("sorted.db");

        Assert.Contains("recognised: 100.0 % of 8", Invocation.Succeeding("library", "types", "learn", library, spectra, "--truth", truth, "--column", "kind").Out, StringComparison.Ordinal);
        Invocation.Succeeding("label", spectra, "--library", library, "-o", run);
        Invocation.Succeeding("classify", run, "--store", "--joint");
        Invocation.Succeeding("cluster", run, "--store");

        Assert.Equal(["spray,5", "rust,3"], Invocation.Succeeding("export", run, "--table", "types").OutLines[1..].Select(line => string.Join(',', line.Split(',')[..2])));
        Assert.Equal(3, Invocation.Succeeding("label", run, "--type", "rust", "--format", "jsonl").OutLines.Length);
        Assert.Contains("'p5'", Invocation.Succeeding("plot", run, "--cluster", "2", "-o", Folder.PathOf("one.pdf")).Error, StringComparison.Ordinal);
        Assert.Equal(2, Invocation.Of("label", spectra, "--type", "rust").Status);
    }

    [SharedDataFact]
    public void RealAmbientParticlesNearlyAllGetAType()
    {
        Invocation.Succeeding("analyze", Repository.SharedData("edam/spc_positive.txt"), "--out", Folder.PathOf("out"), "--no-ranges", "--max-labels", "0");

        var particles = Table(Folder.Root, "out", "particles.csv");
        Assert.Equal(4000, particles.Count);
        Assert.InRange(particles.Count(particle => particle["type"] == "other"), 0, 400);
    }

    /// <summary>Which of sodium, magnesium and iron leads a particle is judged from the digitiser's samples.</summary>
    [SharedDataFact]
    public void SeaSprayLedBySodiumIsSeaSaltAndLedByMagnesiumIsMgRich()
    {
        string data = Repository.SharedData("atofms/fates-a");
        var run = Invocation.Of("analyze", Path.Join(data, "a"), "--cal", Path.Join(data, "derived.cal"), "--out", Folder.PathOf("out"));

        var typeOf = Table(Folder.Root, "out", "particles.csv").ToDictionary(particle => particle["id"], particle => particle["type"]);
        var particles = Directory.GetFiles(Path.Join(data, "a"), "*-xp.ams").Where(path => ClusterCommandTests.AreaAt(path, 56) < Math.Max(ClusterCommandTests.AreaAt(path, 23), ClusterCommandTests.AreaAt(path, 24)))
            .Select(path => (Type: typeOf[Path.GetFileName(path)[..^7]], Magnesium: ClusterCommandTests.MagnesiumShare(path))).ToList();
        Assert.All(particles.Where(particle => particle.Magnesium > 0.8), particle => Assert.Equal("Mg-rich", particle.Type));
        Assert.InRange(particles.Where(particle => particle.Magnesium < 0.2).Average(particle => particle.Type == "sea salt" ? 1.0 : 0), 0.95, 1);
        Assert.Contains($"hit rate {100 * 500 / 3663.0:F1} %".Replace(',', '.'), run.Error, StringComparison.Ordinal);
    }
}
