using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats.Tests;

public sealed class FolderWatcherTests : IDisposable
{
    private const string Header = "id,mz,intensity\n";
    private static readonly byte[] Tsi = WatchedFolder.Tsi(), Positive = WatchedFolder.Prather(Polarity.Positive), Negative = WatchedFolder.Prather(Polarity.Negative);
    private readonly WatchedFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EachParticleComesOnceWhateverHappensToItsFileAfterwards()
    {
        folder.Write("b.amz", Tsi);
        folder.Calibrate("set/mass.cal");
        folder.Write("set/a.amz", Tsi);
        Assert.Equal("b+ b- a+ a-", folder.Wait(1));

        Directory.CreateDirectory(folder.PathOf("done"));
        File.Move(folder.PathOf("b.amz"), folder.PathOf("done/b.amz"));
        folder.Write("set/a.amz", Tsi);
        folder.Write("c.amz", Tsi);
        Assert.Equal("c+ c-", folder.Wait(2));
        File.Delete(folder.PathOf("c.amz"));
        Assert.Equal("", folder.Wait(15) + folder.Stop());
        Assert.Empty(folder.Skips.Concat(folder.Warnings));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(60)]
    [InlineData(-1)]
    public void AHalfWrittenParticleIsWaitedForAndHoldsUpNoOther(int bytes)
    {
        folder.Write("a.amz", Tsi[..(bytes < 0 ? Tsi.Length + bytes : bytes)]);
        folder.Write("b.amz", Tsi);
        Assert.Equal("b+ b-", folder.Wait(30));
        Assert.Contains("a.amz", Assert.Single(folder.Warnings));

        folder.Write("a.amz", Tsi);
        Assert.Equal("a+ a-", folder.Wait(1) + folder.Stop());
        Assert.Empty(folder.Skips);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(20, 1)]
    public void AtTheEndAnUnreadableFileIsASkipOnlyIfItWasOverdue(double waited, int skips)
    {
        folder.Write("a.amz", Tsi[..60]);

        Assert.Equal("", folder.Wait(waited) + folder.Stop());
        Assert.Equal(skips, folder.Skips.Count);
        Assert.Contains("a.amz", Assert.Single(folder.Warnings));
    }

    [Fact]
    public void AFileThatVanishesIsReportedAndNoOtherIsLost()
    {
        folder.Write("a.amz", Tsi[..60]);
        folder.Wait(1);
        File.Delete(folder.PathOf("a.amz"));
        folder.Write("b.amz", Tsi);

        Assert.Equal("b+ b-", folder.Wait(1) + folder.Stop());
        Assert.Contains("a.amz: the file vanished", Assert.Single(folder.Skips));
    }

    [Fact]
    public void AFileRenamedIntoPlaceHasNotVanished()
    {
        folder.Write("upload1", Tsi);
        folder.Wait(0.5);
        File.Move(folder.PathOf("upload1"), folder.PathOf("a.amz"));

        Assert.Equal("a+ a-", folder.Wait(15));
        Assert.Empty(folder.Skips.Concat(folder.Warnings));
    }

    [Fact]
    public void AFolderThatDropsOutIsWaitedFor()
    {
        folder.Write("a.amz", Tsi);
        folder.Write("b.amz", Tsi[..60]);
        Assert.Equal("a+ a-", folder.Wait(1));
        Directory.Move(folder.Root, folder.Root + "-away");
        Assert.Equal("", folder.Wait(2));
        Directory.Move(folder.Root + "-away", folder.Root);
        folder.Write("b.amz", Tsi);

        Assert.Equal("b+ b-", folder.Wait(1));
        Assert.Contains("waiting for it to come back", Assert.Single(folder.Warnings));
        Assert.Empty(folder.Skips);
    }

    [Fact]
    public void TheSecondFileOfAPairIsWaitedFor()
    {
        folder.Write("a-xn.ams", Negative);
        Assert.Equal("", folder.Wait(8));
        folder.Write("a-xp.ams", Positive[..2000]);
        Assert.Equal("", folder.Wait(8));
        folder.Write("a-xp.ams", Positive);

        Assert.Equal("a+ a-", folder.Wait(1) + folder.Stop());
        Assert.Empty(folder.Skips);
    }

    [Fact]
    public void ALoneFileComesWhenPatienceEndsAndALatePartnerIsReported()
    {
        folder.Write("a-xp.ams", Positive);
        Assert.Equal("a+", folder.Wait(11));
        folder.Write("a-xn.ams", Negative);

        Assert.Equal("", folder.Wait(11) + folder.Stop());
        Assert.Contains("a-xn.ams: it came after", Assert.Single(folder.Skips));
    }

    [Fact]
    public void StoppingHandsOnAllThatIsComplete()
    {
        folder.Write("a-xp.ams", Positive);
        folder.Wait(1);
        folder.Write("b.amz", Tsi);
        folder.Write("c.csv", Header + "c,23,1\n");
        folder.Write("d.csv", Header + "d,23,1");

        Assert.Equal("a+ b+ b- c+", folder.Stop());
        Assert.Contains("d.csv", Assert.Single(folder.Warnings));
    }

    [Fact]
    public void ParticlesWaitForTheirCalibration()
    {
        using var bare = new WatchedFolder(calibrated: false);
        bare.Write("a.amz", Tsi);
        Assert.Equal("", bare.Wait(3));
        bare.Calibrate();

        Assert.Equal("a+ a-", bare.Wait(3));
    }

    [Fact]
    public void TextCutInsideANumberIsWaitedFor()
    {
        folder.Write("a.csv", Header + "a,23,10");
        Assert.Equal("", folder.Wait(5));
        folder.Write("a.csv", Header + "a,23,1000\n");

        Assert.Equal("a+", folder.Wait(2));
        Assert.Empty(folder.Skips.Concat(folder.Warnings));
    }

    [Fact]
    public void EdamTextNeedsItsEndMarkButNoLineBreak()
    {
        folder.Write("a.txt", "a\n23 10 -1\nb\n23 10 39 4 ");
        Assert.Equal("", folder.Wait(5));
        folder.Write("a.txt", "a\n23 10 -1\nb\n23 10 39 4 -1");

        Assert.Equal("a+ b+", folder.Wait(2));
    }

    [Fact]
    public void OfAGrowingFileOnlyNewSpectraComeAndAChangedOneIsReported()
    {
        folder.Write("a.csv", Header + "a,23,1\n");
        Assert.Equal("a+", folder.Wait(2));
        File.AppendAllText(folder.PathOf("a.csv"), "b,23,1\n");
        Assert.Equal("b+", folder.Wait(2));
        Assert.Empty(folder.Skips);
        File.AppendAllText(folder.PathOf("a.csv"), "b,39,1\nc,23,1\n");

        Assert.Equal("c+", folder.Wait(2) + folder.Stop());
        Assert.Contains("'b' changed after it was reported", Assert.Single(folder.Skips));
    }

    [Fact]
    public void OwnOutputAndTemporaryFilesAreLeftAloneAndStrangeOnesNamedOnce()
    {
        Array.ForEach(["out.csv", "out.csv-journal", "a.csv.part", ".hidden.csv"], name => folder.Write(name, Header + "a,23,1\n"));
        folder.Write("notes.txt", "changed the filter\n");

        Assert.Equal("", folder.Wait(15) + folder.Stop());
        Assert.Contains("notes.txt", Assert.Single(folder.Warnings));
        Assert.Empty(folder.Skips);
    }

    [Fact]
    public void ARealWatchDeliversWhileRunningAndEndsWithoutAnException()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        List<string> ids = [];
        folder.Write("p0.amz", Tsi);
        foreach (var particle in new FolderWatcher([folder.Root], new() { Cancellation = stop.Token }, new() { Interval = TimeSpan.FromMilliseconds(1) }).ReadParticles().SelectMany(batch => batch))
        {
            ids.Add(particle.Id);
            folder.Write($"p{ids.Count}.amz", Tsi);
            if (ids.Count == 3)
            {
                stop.Cancel();
            }
        }

        Assert.Equal(["p0", "p1", "p2", "p3"], ids);
    }

    [Fact]
    public void WhatIsNoFolderAndAMissingCalibrationAreRefusedAtOnce()
    {
        Assert.Contains("only folders", Assert.Throws<InputException>(() => new FolderWatcher([folder.PathOf("mass.cal")], new())).Message);
        Assert.Contains("gone.cal", Assert.Throws<InputException>(() => new FolderWatcher([folder.Root], new() { Raw = new() { CalibrationFile = "gone.cal" } })).Message);
    }
}
