namespace Labeling.Cli.Tests;

public sealed class CheckCommandTests : IDisposable
{
    private readonly CampaignFiles files = new(20);

    public void Dispose() => files.Dispose();

    [Fact]
    public void AFlippedBitStopsTheExportAndARescueSavesTheOtherSpectra()
    {
        string run = files.Label("run.db"), saved = files.Folder.PathOf("saved.db");
        string[] sound = Invocation.Succeeding("export", run, "--format", "jsonl").OutLines;
        byte[] bytes = File.ReadAllBytes(run);
        bytes[bytes.AsSpan().IndexOf("<script>"u8) + 1] ^= 1;
        File.WriteAllBytes(run, bytes);

        var (export, check, rescue) = (Invocation.Of("export", run), Invocation.Of("check", run), Invocation.Of("check", run, "--rescue", saved));
        Assert.Equal((1, 1, 3), (export.Status, check.Status, rescue.Status));
        Assert.Contains("ionlabel check", Assert.Single(export.ErrorLines), StringComparison.Ordinal);
        Assert.Equal("  damaged or missing in stored_spectrum: spectrum 5", check.OutLines[1]);
        Assert.Contains("1 of 40 spectra are lost", rescue.Error, StringComparison.Ordinal);

        var after = Invocation.Succeeding("export", saved, "--format", "jsonl");
        Assert.Equal(sound.Where((_, index) => index != 5), after.OutLines);
        Assert.Contains("rescued from a damaged file", after.Error, StringComparison.Ordinal);
        Assert.Equal(bytes, File.ReadAllBytes(run));
    }

    [Fact]
    public void ADamagedAnalysisIsRefusedOrUnchangedAndItsRescueCanBeExported()
    {
        Invocation.Succeeding("analyze", files.Input, "--out", files.Folder.PathOf("out"));
        string run = files.Folder.PathOf("out/run.db"), saved = files.Folder.PathOf("saved.db");
        byte[] sound = File.ReadAllBytes(run);
        Invocation Types(string path) => Invocation.Of("export", path, "--table", "particles");
        var expected = Types(run);
        var random = new Random(14);
        int rescued = 0;
        for (int trial = 0; trial < 24; trial++)
        {
            File.WriteAllBytes(run, Damage.Of(sound, random));
            File.Delete(saved);
            var (export, rescue) = (Types(run), Invocation.Of("check", run, "--rescue", saved));

            Assert.True(export == expected || export.Status == 1, export.Error);
            Assert.DoesNotContain("internal fault", export.Error + rescue.Error, StringComparison.Ordinal);
            if (rescue.Status != 1)
            {
                Invocation.Succeeding("check", saved);
                string[] rows = Invocation.Succeeding("export", saved, "--table", "particles").OutLines;
                Assert.All(rows.Select(row => row[row.IndexOf(',', StringComparison.Ordinal)..]), row => Assert.Contains(row, expected.Out, StringComparison.Ordinal));
                rescued++;
            }
        }

        Assert.InRange(rescued, 18, 24);
    }

    [Fact]
    public void ARescueReplacesNothingAndEveryFileGetsItsVerdict()
    {
        string run = files.Label("run.db"), library = files.Folder.PathOf("ions.db");
        Invocation.Succeeding("library", "init", library, "--class", "nitrate");

        Assert.Equal(2, Invocation.Of("check", run, "--rescue", library).Status);
        var check = Invocation.Of("check", run, files.Input, library);
        Assert.Equal(1, check.Status);
        Assert.Equal([true, false, true], check.OutLines.Select(line => line.Contains(": sound ", StringComparison.Ordinal)));
    }
}
