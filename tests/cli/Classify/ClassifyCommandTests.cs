using System.Text.Json;
using Labeling.Engine;
using Labeling.LibraryDb;

namespace Labeling.Cli.Tests;

public sealed class ClassifyCommandTests : IDisposable
{
    private const string Header = "id,mz,intensity\n";

    private static readonly ParticleType[] Types =
    [
        new("salt", [new("p", Polarity.Positive, [23], [1]), new("n", Polarity.Negative, [35], [1])]),
        new("=smoke", [new("p", Polarity.Positive, [39], [1]), new("n", Polarity.Negative, [26], [1])]),
    ];

    private readonly TempFolder folder = new();

    private string Spectra => folder.Write("spectra.csv", Header + "a,23,4\na,39,3\na,-35,4\na,-26,3\nb,39,1\nc,56,1\nc,-35,1\n");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void CsvHasTheScoresAndTheRunnerUp()
    {
        var run = Invocation.Succeeding("classify", Spectra, "--library", Library(Types), "--format", "csv");

        Assert.Equal(
            [
                "index,id,type,status,positive,negative,runner_up,runner_up_positive,runner_up_negative,time,diameter_um",
                "0,a,salt,both,0.8,0.8,'=smoke,0.6,0.6,,",
                "1,b,'=smoke,positive-only,1,,,,,,",
                "2,c,unknown,no-match,,,,,,,",
            ],
            run.OutLines);
        Assert.Contains("1 matched on one polarity", run.Error);
    }

    [Theory]
    [InlineData("salt unknown unknown", "--require-both")]
    [InlineData("unknown =smoke unknown", "--threshold", "0.85")]
    [InlineData("salt unknown unknown", "--types", "salt")]
    [InlineData("salt =smoke unknown", "--fixed-point", "--all-scores")]
    public void OptionsChangeTheVerdicts(string expected, params string[] options)
    {
        string output = folder.PathOf("types.jsonl");

        Invocation.Succeeding(["classify", Spectra, "--library", Library(Types), "-o", output, .. options]);

        Assert.Equal(expected, string.Join(' ', File.ReadLines(output).Select(line => JsonElement.Parse(line).GetProperty("type").GetString())));
    }

    [Fact]
    public void AnEmptyLibraryAndPatternsOnAnotherAxisGetOneClearLine()
    {
        void Refused(string library, string expected, params string[] options)
        {
            var run = Invocation.Of(["classify", Spectra, "--library", library, .. options]);
            Assert.Equal((1, ""), (run.Status, run.Out));
            Assert.Contains(expected, Assert.Single(run.ErrorLines));
        }

        Refused(Library([]), "no particle types");
        Refused(Library(Types, new Axis(AxisUnit.Wavenumber, 2)), "another axis");
        Refused(Library(Types, new Axis(AxisUnit.MassToCharge, 0.5)), "another axis", "--direct");
    }

    [Fact]
    public void TypesLearntFromOneGeneratedSetAreRecognisedInAnother()
    {
        string library = folder.PathOf("learnt.db"), mixed = folder.PathOf("mixed"), results = folder.PathOf("types.csv"), matrix = folder.PathOf("matrix.csv");
        foreach (string type in new[] { "soot", "sea-salt" })
        {
            Invocation.Succeeding("generate", "particles", "--types", type, "--count", "20", "--samples", "8000", "--out", folder.PathOf(type));
            Invocation.Succeeding("cluster", folder.PathOf(type), "--out", folder.PathOf("out"), "--plots", "0", "--library", library, "--save", $"all={type}");
        }

        Invocation.Succeeding("generate", "particles", "--types", "soot,sea-salt,clay-dust", "--count", "30", "--samples", "8000", "--seed", "2", "--out", mixed);
        foreach (string[] path in new string[][] { [], ["--direct"], ["--direct", "--fixed-point"] })
        {
            Invocation.Succeeding(["classify", mixed, "--library", library, "-o", results, .. path]);
            Invocation.Succeeding("evaluate", "recognition", results, "--truth", Path.Combine(mixed, "truth.csv"), "-o", matrix);
            Assert.Matches("^true_type,particles,recognition_rate,soot,sea-salt,clay-dust,unknown\nsoot,10,(1|0.[89]),.*\nsea-salt,10,(1|0.[89]),.*\nclay-dust,10,0,0,0,0,10\n$", File.ReadAllText(matrix));
        }
    }

    [Fact]
    public async Task WatchingShowsResultsAsTheyComeAndEndsCleanly()
    {
        string incoming = Path.GetDirectoryName(folder.Write("in/a.csv", Header + "a,23,1\n"))!, output = Path.Combine(incoming, "types.csv"), library = Library(Types);
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var watching = Task.Run(() => Invocation.Of(stop.Token, "classify", incoming, "--library", library, "--watch", "--settle", "0", "-o", output));
        while (!watching.IsCompleted && !SoFar(output).Contains("0,a,salt", StringComparison.Ordinal))
        {
            await Task.Delay(20);
        }

        Assert.False(watching.IsCompleted);
        folder.Write("in/b.csv", Header + "b,39,1\n");
        await stop.CancelAsync();

        var run = await watching;
        Assert.True(run.Status == 0, run.Error);
        Assert.Equal(["id", "a", "b"], File.ReadLines(output).Select(line => line.Split(',')[1]));
    }

    private static string SoFar(string path)
    {
        using var text = new StreamReader(new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite));
        return text.ReadToEnd();
    }

    private string Library(ParticleType[] types, Axis? axis = null) =>
        LibraryDatabase.Create(folder.PathOf($"{Guid.NewGuid():N}.db"), new LibraryContents(new SignatureCatalog([], axis), types)).Path;
}
