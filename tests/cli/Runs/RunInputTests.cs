using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;
using Labeling.Results;
using Labeling.Workflows;

namespace Labeling.Cli.Tests;

/// <summary>What a run takes for its inputs, and a run as the input of another.</summary>
public sealed class RunInputTests : IDisposable
{
    private readonly TempFolder temp = new();

    public RunInputTests() => Invocation.Succeeding("generate", "particles", "--count", "3", "--out", Set);

    private string Set => temp.PathOf("campaign/day1");

    private string Run => temp.PathOf("run.db");

    public void Dispose() => temp.Dispose();

    [Fact]
    public void APatternThatNamesEveryFileOfASetGivesEachParticleOnce()
    {
        File.Delete(Path.Combine(Set, "truth.csv"));
        Assert.Equal(Invocation.Succeeding("convert", Set), Invocation.Succeeding(["convert", .. Directory.GetFiles(Set).Order()]));
    }

    [Fact]
    public void ARunThatAProgramBeganIsFinishedByTheCommand()
    {
        using (var labeler = new Labeler(BuiltInIons.Library))
        using (var writer = RunWriter.Create(Run, RunSetups.For(labeler.Library, labeler.Options, [Set])))
        {
            labeler.LabelAll(writer.Pending(SpectrumFile.Read(Set)), 1).Take(4).ToList().ForEach(writer.Write);
        }

        Assert.Contains("4 spectra are stored already", Invocation.Succeeding("label", Set, "-o", Run, "--resume", "--threads", "2").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void NotesAndResultsBesideTheDataDoNotHinderResuming()
    {
        string[] command = ["label", Set, "-o", Run, "--corrections", Path.Combine(Set, "corrections.csv")];
        Invocation.Succeeding(command);
        temp.Write("campaign/day1/notes.txt", "rain");

        Assert.Contains("6 spectra are stored already", Invocation.Succeeding([.. command, "--peaks", "auto", "--resume"]).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ACalibrationThatWasFoundIsRecordedAndMustNotChange()
    {
        string calibration = temp.PathOf("campaign/all.cal");
        File.Move(Directory.GetFiles(Set, "*.cal").Single(), calibration);
        Invocation.Succeeding("label", Set, "-o", Run);
        using (var run = StoredRun.Open(Run))
        {
            Assert.Contains(calibration, run.Setup.Inputs.Select(input => input.Path));
            Assert.Contains(KeyValuePair.Create("calibrate", "auto"), run.Setup.Settings);
        }

        File.WriteAllText(calibration, "0.001\n0\n0.001\n0\n");

        Assert.Contains("all.cal", Invocation.Of("label", Set, "-o", Run, "--resume").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ARunGivesBackItsSpectra()
    {
        Invocation.Succeeding("label", Set, "-o", Run);

        Assert.Equal(Invocation.Succeeding("convert", Set).Out, Invocation.Succeeding("convert", Run).Out);
        Assert.Equal(Invocation.Succeeding("label", Set, "--format", "jsonl").Out, Invocation.Succeeding("label", Run, "--format", "jsonl").Out);
    }

    [Fact]
    public void LinkedFoldersAreReadOnceAndACircleEnds()
    {
        string links = Directory.CreateDirectory(temp.PathOf("links")).FullName;
        Directory.CreateSymbolicLink(Path.Combine(links, "first"), Set);
        Directory.CreateSymbolicLink(Path.Combine(links, "again"), Set);
        Directory.CreateSymbolicLink(Path.Combine(links, "circle"), links);
        Directory.CreateSymbolicLink(Path.Combine(links, "up"), temp.Root);

        Assert.Contains("6 spectra in", Invocation.Succeeding("label", links, "-o", Run).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--min-rel-area 0.05", "--min-rel-area had no effect")]
    [InlineData("--error 0.1 --slack 0.05", "--slack has no effect")]
    [InlineData("--polarity negative", "the library names only cations")]
    public void WhatCannotHaveBeenMeantGetsAWarning(string flags, string warning)
    {
        string[] command = ["label", temp.Write("spectra.txt", "a\n23 90 39 10 -1\n"), "--library", temp.Write("ions.txt", "Na+ 23 1 -1\nK+ 39 1 -1\n")];

        Assert.DoesNotContain("warning", Invocation.Succeeding(command).Error, StringComparison.Ordinal);
        Assert.Contains(warning, Invocation.Succeeding([.. command, .. flags.Split(' ')]).Error, StringComparison.Ordinal);
    }
}
