using System.Diagnostics;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.LibraryDb;
using Labeling.Results;

namespace Labeling.Cli.Tests;

/// <summary>Locks are kept from other processes, so the second writer is always the real program.</summary>
public sealed class TwoWritersTests : IDisposable
{
    private readonly CampaignFiles files = new(150);

    public void Dispose() => files.Dispose();

    [Fact]
    public void NoReaderOfThisProcessFreesARunThatItIsWriting()
    {
        string path = files.Label("run.db"), link = files.Folder.PathOf("link.dat");
        File.CreateSymbolicLink(link, path);
        using var opened = Common.HeldFile.OpenRead(path);
        using var writer = RunWriter.Create(path, new RunSetup(BuiltInIons.Library, new LabelOptions()));

        opened.Dispose();
        Assert.Equal(300, SpectrumFile.Read(files.Folder.Root).Count());
        Assert.True(RunInput.Of(link).Bytes > 0 && StoredRun.IsDatabase(path));
        Assert.Throws<Common.InputException>(() => SpectrumFile.Identify(link));
        Assert.Throws<Common.InputException>(() => ParticleFile.Read(link));

        var (status, errors) = Finish(Start("label", files.Input, "-o", path));
        Assert.Equal(1, status);
        Assert.Contains("in use by another program", errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("in/run.db")]
    [InlineData("in/sub/run.db")]
    [InlineData("run.db")]
    public void TwoWritersLoseNothingWhereverTheRunLies(string name)
    {
        string input = Path.GetDirectoryName(files.Folder.Write("in/z.txt", File.ReadAllBytes(files.Input)))!, run = files.Folder.PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(run)!);
        var random = new Random(name.Length);
        var first = Start("label", input, "-o", run, "--resume", "--threads", "1");
        Thread.Sleep(random.Next(400));

        var outcomes = new[] { Start("label", input, "-o", run, "--resume", "--threads", "1"), first }.Select(Finish).ToList();
        Assert.Contains(outcomes, outcome => outcome.Status == 0);
        Assert.All(outcomes, outcome => Assert.True(outcome.Status == 0 || outcome.Errors.Contains("in use", StringComparison.Ordinal), outcome.Errors));
        Invocation.Succeeding("check", run);
        Assert.Equal(File.ReadAllText(files.Label("direct.jsonl")), Invocation.Succeeding("export", run, "--format", "jsonl").Out);
    }

    [UnixFact]
    public void AWriterWhoseFileWasDeletedDoesNotClaimSuccess()
    {
        using var writer = RunWriter.Create(files.Folder.PathOf("run.db"), new RunSetup(BuiltInIons.Library, new LabelOptions()));
        File.Delete(files.Folder.PathOf("run.db"));

        Assert.Contains("deleted, moved or replaced", Assert.Throws<IOException>(writer.Complete).Message, StringComparison.Ordinal);
    }

    private static Process Start(params string[] arguments) => Process.Start(new ProcessStartInfo(Invocation.Executable, arguments) { RedirectStandardError = true })!;

    private static (int Status, string Errors) Finish(Process process)
    {
        using (process)
        {
            string errors = process.StandardError.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, errors);
        }
    }
}
