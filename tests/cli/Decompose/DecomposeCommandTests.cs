using System.Text.Json;
using Labeling.Formats;
using Labeling.Generator;
using static System.FormattableString;

namespace Labeling.Cli.Tests;

public sealed class DecomposeCommandTests : DecomposeFixture
{
    [Fact]
    public void FcaNamesGeneratedCompoundsAndWritesEveryFile()
    {
        Invocation.Succeeding("generate", "fca", "--out", Folder.Root);

        var run = Decompose("fca", Folder.PathOf("mixtures.csv"), "--label", "--library", Folder.PathOf("true_spectra.csv"));

        Assert.Equal(["compound_1", "compound_2", "compound_3"], Names());
        Assert.Equal(3, Summary.GetProperty("components").GetInt32());
        Assert.InRange(Summary.GetProperty("r2").GetDouble(), 95, 100);
        Assert.Equal("wavenumber,component_1,component_2,component_3", File.ReadLines(Output("spectra.csv")).First());
        Assert.Equal(["id", "mixture_1", "mixture_2"], File.ReadLines(Output("named_profiles.csv")).Select(line => line.Split(',')[0]));
        Assert.Equal(3, File.ReadLines(Output("labels.jsonl")).Count());
        Assert.Equal(["clustering.png", "counts.png", "profiles.png", "spectra.png"], Directory.GetFiles(Output(""), "*.png").Select(Path.GetFileName).Order());
        Assert.Contains("No negative signal", run.Error);

        Decompose("fca", Folder.PathOf("mixtures.csv"), "--method", "lp", "--components", "3");
        Assert.DoesNotContain(Directory.GetFiles(Output("")).Select(Path.GetFileName), name => name is "labels.jsonl" or "named_profiles.csv" or "counts.csv");
    }

    [Fact]
    public void AFileForEachPolarityGivesOneRowForEachParticle()
    {
        string Table(string name, int mz) => Folder.Write(name, Invariant($"id,mz,intensity\na,{mz},9\nb,{mz},5\nc,{mz},2\n"));

        Decompose("plca", Table("pos.csv", 23), Table("neg.csv", -35), "--components", "1");

        Assert.Equal(4, File.ReadLines(Output("profiles.csv")).Count());
    }

    [Fact]
    public void TransmittanceIsConvertedToAbsorbance()
    {
        var pure = InfraredMixtures.PureSpectra(3, 1);
        var mixtures = InfraredMixtures.Mix(pure, [20, 45, 70]);
        string table = Folder.Write("t.csv", "wavenumber,a,b\n" + string.Concat(InfraredMixtures.Wavenumbers.Select((x, i) =>
            Invariant($"{x},{100 * Math.Pow(10, -mixtures[0][i])},{100 * Math.Pow(10, -mixtures[1][i])}\n"))));

        Assert.Contains("give --transmittance", Decompose("fca", table, "--method", "lp").Error);
        Decompose("fca", table, "--transmittance", "--method", "lp");

        Assert.Equal([20, 45, 70], Summary.GetProperty("mixing_angles").EnumerateArray().Select(angle => angle.GetDouble()), (a, b) => Math.Abs(a - b) < 1.5);
    }

    [Fact]
    public void AParticleCampaignGivesComponentsNamedByTheirIonsThatApplyToNewParticles()
    {
        string campaign = Folder.Write("particles.csv", "id,mz,intensity\n" + string.Concat(Enumerable.Range(1, 20).Select(i => i % 2 == 0
            ? $"p{i},23,{600 + i}\np{i},-35,300\np{i},-37,96\n"
            : $"p{i},56,{500 + i}\np{i},54,32\np{i},-62,400\n")));

        Decompose("plca", campaign, "--activation", "plain", "--components", "4", "--label");
        var applied = Invocation.Succeeding("decompose", "apply", Folder.Write("new.csv", "id,mz,intensity\nq,23,60\nq,-35,30\nq,-37,10\nq,208,25\n"), "--model", Output(""));

        Assert.Equal(["Fe+ NO3-", "Na+ Cl-"], Names().Select(name => name.TrimEnd('?')));
        Assert.Equal(2, Summary.GetProperty("active_components").GetInt32());
        Assert.Equal(21, File.ReadLines(Output("profiles.csv")).Count());
        Assert.Equal("id,component_1,component_2,off_axis,misfit", applied.OutLines[0]);
        Assert.Equal([100, 0, 25, 0.2], applied.OutLines[1].Split(',')[1..].Select(cell => JsonElement.Parse(cell).GetDouble()), (a, b) => Math.Abs(a - b) < 0.02);
    }

    [Fact]
    public async Task AWatchedFolderIsSplitAsItsFilesArrive()
    {
        Decompose("plca", Folder.Write("old.csv", "id,mz,intensity\na,23,500\nb,39,700\n"), "--activation", "plain");
        string incoming = Directory.CreateDirectory(Folder.PathOf("incoming")).FullName, results = Folder.PathOf("live.csv");
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var watching = Task.Run(() => Invocation.Of(stop.Token, "decompose", "apply", incoming, "--watch", "--settle", "0.05", "--model", Output(""), "-o", results));

        Folder.Write("incoming/scan.csv", "id,mz,intensity\nnew,23,10\nnew,39,30\n");
        while (!watching.IsCompleted && new FileInfo(results) is not { Exists: true, Length: > 0 })
        {
            await Task.Delay(20);
        }

        Assert.False(watching.IsCompleted);
        await stop.CancelAsync();
        Assert.Equal(0, (await watching).Status);
        Assert.Equal([30, 10, 0, 0], File.ReadAllLines(results)[1].Split(',')[1..].Select(cell => JsonElement.Parse(cell).GetDouble()), (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Fact]
    public void Parafac2TakesAWindowOfRunsOfDifferentLengths()
    {
        string[] runs = [.. Enumerable.Range(1, 3).Select(k => Folder.Write($"run{k}.csv", "scan,retention time,mz,intensity\n" + string.Concat(Enumerable.Range(0, 20 + k).Select(t =>
            Invariant($"{t},{100 + t},57,{k * 300 * Math.Exp(-Math.Pow(t - 11 - k, 2) / 4)}\n{t},{100 + t},71,{k * 400 * Math.Exp(-Math.Pow(t - 11 - k, 2) / 4) + (t < 3 ? 1e4 : 0)}\n")))))];

        Decompose(["parafac2", .. runs, "--window", "105-200", "--components", "1"]);

        var spectrum = ColumnTable.Read(Output("spectra.csv"));
        double[] amounts = [.. File.ReadLines(Output("amounts.csv")).Skip(1).Select(line => JsonElement.Parse(line.Split(',')[1]).GetDouble())];
        Assert.Equal([57, 71, 0.6, 0.8], [spectrum.Positions[0], spectrum.Positions[^1], spectrum.Columns[0][0], spectrum.Columns[0][^1]], (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal([1, 2, 3], amounts.Select(amount => amount / amounts[0]), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.StartsWith("run1,5,105,", File.ReadLines(Output("profiles.csv")).ElementAt(1));
        Assert.Equal(1 + 16 + 17 + 18, File.ReadLines(Output("profiles.csv")).Count());
    }

    [Theory]
    [InlineData(9, 0)]
    [InlineData(0.5, 1)]
    public void Parafac2WarnsOfARepeatedSpectrum(double difference, int repeats)
    {
        // The spectra are 1, 2, ... 6 and the same with more on the first channel: cosines of 0.76 and 0.999.
        static double Peak(int scan, int centre) => Math.Exp(-Math.Pow(scan - centre, 2) / 8);
        double Value(int sample, int scan, int channel) => (1 + sample) * Peak(scan, 7) * (1 + channel) + (4 - sample) * Peak(scan, 12) * (1 + channel + (channel == 0 ? difference : 0));

        var run = Decompose("parafac2", WriteArray("runs.npy", [4, 20, 6], i => Value(i / 120, i / 6 % 20, i % 6)), "--components", "2");

        Assert.Equal(repeats, Summary.GetProperty("repeated_spectra").GetArrayLength());
        Assert.Equal(repeats > 0, run.Error.Contains("try --components 1", StringComparison.Ordinal));
    }

    [Fact]
    public void ABackgroundBesidesTheComponentsGetsFilesOfItsOwn()
    {
        string scans = WriteArray("scans.npy", [60, 3], i => i % 3 == 0 ? 500 : 900 * Math.Exp(-Math.Pow(i / 3 - 20 * (i % 3), 2) / 20));

        var run = Decompose("plca", scans, "--components", "2");

        Assert.Equal(("auto", 2), (Summary.GetProperty("activation").GetString(), Summary.GetProperty("components").GetInt32()));
        Assert.Equal("background-then-plain", Summary.GetProperty("rule").GetString());
        Assert.Equal(2, ColumnTable.Read(Output("spectra.csv")).Columns.Count);
        Assert.Equal(1, ColumnTable.Read(Output("background_spectrum.csv")).Columns[0][0], 0.01);
        Assert.Equal(500, ColumnTable.Read(Output("background_profile.csv")).Columns[0][0], 1.0);
        Assert.Contains("besides the 2 component(s)", run.Error);
    }

    [Fact]
    public void ARangeOfRanksIsComparedAndThreadsChangeNothing()
    {
        Invocation.Succeeding("generate", "parafac2", "--scans", "12", "--channels", "15", "--components", "2", "--snr", "15", "--out", Folder.Root);
        string[] command = ["parafac2", Folder.PathOf("samples.npy"), "--components", "1-3", "--model", "vmf", "--starts", "2"];

        var run = Decompose([.. command, "--threads", "1"]);
        string serial = File.ReadAllText(Output("profiles.csv"));
        Decompose([.. command, "--threads", "2"]);

        Assert.Matches("R2.*core consistency.*ELBO", run.OutLines[0]);
        Assert.Equal([1, 2, 2], Summary.GetProperty("ranks").EnumerateArray().Select(rank => rank.GetProperty("active_components").GetInt32()));
        Assert.Equal(serial, File.ReadAllText(Output("profiles.csv")));
    }

    [Theory]
    [InlineData("plca")]
    [InlineData("fca")]
    [InlineData("parafac2")]
    public void BadDataGetOneLineAndNoOutput(string method)
    {
        string good = WriteArray("good.npy", [2, 4, 5], i => i);

        AssertRefused(1, "sample 2, scan 1, channel 3 is Infinity", method, WriteArray("endless.npy", [2, 4, 5], i => i == 22 ? double.PositiveInfinity : 1));
        AssertRefused(1, "zero.npy: all intensities are zero", method, WriteArray("zero.npy", [2, 4, 5], _ => 0));
        AssertRefused(1, "wide.npy: the axes differ", method, good, WriteArray("wide.npy", [4, 6], _ => 1));
        AssertRefused(1, "no retention times", method, good, "--window", "1-2");
        AssertRefused(1, "no scan lies in the chosen range", method, good, "--scans", "7-9");
        AssertRefused(2, "9 components are too many", method, good, "--components", "9");
        AssertRefused(2, "--components", method, good, "--components", "1.5");
        AssertRefused(2, "--first-mz", method, good, "--label");
    }

    [Fact]
    public void ATableWhoseAxisIsSpoiledIsRefused() => AssertRefused(1, "NaN", "fca", Folder.Write("t.csv", "wavenumber,a,b\nNaN,0.5,0.2\n602,0.1,0.7\n604,0.3,0.1\n"));

    [Fact]
    public void TheAxisMayStandAmongTheSpectra()
    {
        Assert.Contains("both sides", Decompose("fca", Folder.Write("t.csv", "a,wavenumber,b\n0.1,600,0.2\n0.2,602,0.7\n0.3,604,0.1\n"), "--components", "2").Error);
        Assert.Equal([600, 602, 604], ColumnTable.Read(Output("spectra.csv")).Positions);
    }

    [Fact]
    public void ATableOverAnotherAxisIsDecomposedWithAWarning()
    {
        var run = Decompose("fca", Folder.Write("uv.csv", "wavelength,a,b\n250,0.5,0.2\n251,0.1,0.7\n252,0.3,0.1\n"), "--components", "2");

        Assert.Contains("the first column is taken as the axis", run.Error);
        Assert.Equal([250, 251, 252], ColumnTable.Read(Output("spectra.csv")).Positions);
    }

    [Fact]
    public void AnInputInTheOutputFolderIsNotOverwritten()
    {
        string input = Folder.Write("out/spectra.csv", "wavenumber,a,b\n600,1,2\n602,2,1\n");

        Assert.Equal(2, Invocation.Of("decompose", "fca", input, "--out", Output("")).Status);
        Assert.EndsWith("602,2,1\n", File.ReadAllText(input));
    }

    [Fact]
    public void TheGeneratedPortalHasItsCompoundsWhereTheTruthSays()
    {
        Invocation.Succeeding("generate", "plca", "--out", Folder.Root);

        var run = Decompose("plca", Folder.PathOf("scans.npy"), "--first-mz", "0");

        Assert.Equal(0.4, ColumnTable.Read(Folder.PathOf("true_spectra.csv")).Columns[1][76]);
        Assert.Contains(run.OutLines, line => line.Contains("%  76, 77", StringComparison.Ordinal));
        Assert.Equal(["background", "active", "active"], Details("kind").Select(kind => kind.GetString()));
    }
}
