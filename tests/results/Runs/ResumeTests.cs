using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Results.Tests;

public sealed class ResumeTests : IDisposable
{
    private readonly Campaign campaign = new();

    public void Dispose() => campaign.Dispose();

    private static int Resume(string path, IEnumerable<Spectrum> spectra, RunSetup? setup = null, int? stopAfter = null)
    {
        using var writer = RunWriter.Resume(path, setup ?? Campaign.Setup());
        return Campaign.Fill(writer, spectra, stopAfter).Count;
    }

    [Fact]
    public void StoppingAfterEverySpectrumChangesNothing()
    {
        string path = campaign.Folder.PathOf("run.db");
        while (Resume(path, Campaign.Known, stopAfter: 1) > 0)
        {
        }

        Assert.Equal(0, Resume(path, Campaign.Known));
        Assert.Equal(0, Resume(path, Campaign.Known));
        Assert.Equal(Campaign.Contents(campaign.Store("whole.db", Campaign.Known)), Campaign.Contents(path));
    }

    [Fact]
    public void AFullDiskGivesAClearErrorAndARunThatResumes()
    {
        var spectra = Campaign.Random(400);
        string path = campaign.Store("run.db", spectra, stopAfter: 25);
        using (var writer = RunWriter.Resume(path, Campaign.Setup()))
        {
            writer.LimitPages(1);
            Assert.Matches("the disk is full; .* safely stored.*--resume", Assert.Throws<IOException>(() => Campaign.Fill(writer, spectra)).Message);
        }

        Assert.InRange(Resume(path, spectra), 1, spectra.Count - 25);
        Assert.Equal(Campaign.Contents(campaign.Store("whole.db", spectra)), Campaign.Contents(path));
    }

    [Theory]
    [InlineData("slack", "slack 0.01, not 0.02")]
    [InlineData("library", "another library (8 signatures")]
    [InlineData("content", "other contents of the input in.csv")]
    [InlineData("inputs", "1 input, not 0")]
    [InlineData("reading", "peaks unset, not bins")]
    [InlineData("shard", "shard 0/1, not 1/2")]
    public void AChangedSetupIsRefusedAndNamed(string what, string expected)
    {
        string path = campaign.Store("run.db", Campaign.Known, stopAfter: 3);
        byte[] before = File.ReadAllBytes(path);
        var changed = what switch
        {
            "slack" => Campaign.Setup(new LabelOptions { Slack = 0.02 }),
            "library" => new RunSetup(new SignatureLibrary(Campaign.Library.Signatures.Skip(1)), new LabelOptions()),
            "content" => Campaign.Setup() with { Inputs = [new RunInput("in.csv", 10, "abd")] },
            "inputs" => Campaign.Setup() with { Inputs = [] },
            "reading" => new RunSetup(Campaign.Library, new LabelOptions(), [KeyValuePair.Create("peaks", "bins")]),
            _ => Campaign.Setup() with { Shard = new Shard(1, 2) },
        };

        Assert.Contains(expected, Assert.Throws<InputException>(() => Resume(path, Campaign.Known, changed)).Message, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(path));
    }

    [Fact]
    public void AnInputThatWasOnlyMovedIsAccepted() =>
        Assert.Equal(6, Resume(campaign.Store("run.db", Campaign.Known, stopAfter: 3), Campaign.Known, Campaign.Setup() with { Inputs = [new RunInput("/elsewhere/in.csv", 10, "abc")] }));

    [Fact]
    public void OtherSpectraBehindTheSameFingerprintAreRefused()
    {
        string unfinished = campaign.Store("run.db", Campaign.Known, stopAfter: 3), finished = campaign.Store("whole.db", Campaign.Known);
        var altered = Campaign.Known;
        altered[1] = Campaign.Make("salt", Polarity.Negative, 10, 0.5, (35, 75), (37, 26));

        Assert.Throws<InputException>(() => Resume(unfinished, altered));
        Assert.Throws<InputException>(() => Resume(unfinished, Campaign.Known[..2]));
        Assert.Throws<InputException>(() => Resume(finished, [.. Campaign.Known, altered[1]]));
    }

    [Fact]
    public void OnlyAFinishedRunIsReplacedAndOnlyByOneWithResults()
    {
        string unfinished = campaign.Store("part.db", Campaign.Known, stopAfter: 3), text = campaign.Folder.Write("notes.db", "my notes"), other = campaign.Folder.PathOf("other.db");
        Sql.Rows(other, "CREATE TABLE mine (a)");
        Assert.All([unfinished, text, other], path => Assert.Throws<InputException>(() => RunWriter.Create(path, Campaign.Setup())));

        string finished = campaign.Store("run.db", Campaign.Known), before = Campaign.Contents(finished);
        campaign.Store("run.db", Campaign.Known, stopAfter: 0);
        Assert.Equal(before, Campaign.Contents(finished));

        campaign.Store("run.db", Campaign.Known[..2]);
        Assert.Equal(["2"], Sql.Rows(finished, "SELECT count(*) FROM spectra"));
    }

    [Fact]
    public void ARunThatStoredNothingLeavesNoFile()
    {
        campaign.Store("run.db", Campaign.Known, stopAfter: 0);

        Assert.Empty(Directory.GetFiles(campaign.Folder.Root));
    }

    [Fact]
    public void TwoWritersCannotShareARun()
    {
        string path = campaign.Store("run.db", Campaign.Known, stopAfter: 3);
        using var first = RunWriter.Resume(path, Campaign.Setup());

        Assert.Contains("in use", Assert.Throws<IOException>(() => RunWriter.Resume(path, Campaign.Setup())).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AFoldersFingerprintFollowsItsDataAndIgnoresResults()
    {
        campaign.Folder.Write("raw/day1/a.amz", "12345");
        string Fingerprint() => RunInput.Of(campaign.Folder.PathOf("raw")).Sha256;
        string before = Fingerprint();

        campaign.Folder.Write("raw/run.db", "results");
        campaign.Folder.Write("raw/run.shards/shard-0.log", "log");
        Assert.Equal(before, Fingerprint());

        campaign.Folder.Write("raw/day1/b.amz", "12345");
        Assert.NotEqual(before, Fingerprint());
    }

    [Fact]
    public void AFilesFingerprintIsItsSha256() =>
        Assert.Equal("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", RunInput.Of(campaign.Folder.Write("a.txt", "abc")).Sha256);
}
