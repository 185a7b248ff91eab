using System.Diagnostics;
using Labeling.Results;

namespace Labeling.Cli.Tests;

public sealed class KilledRunTests
{
    private const int Kills = 20;

    [Fact]
    public void ARunKilledAtTwentyRandomMomentsExportsWhatAnUninterruptedRunGives()
    {
        using var files = new CampaignFiles(1500);
        string expected = File.ReadAllText(files.Label("direct.jsonl"));
        string run = files.Folder.PathOf("run.db");
        var random = new Random(20);
        int resumedWithResults = 0;
        for (int kills = 0; kills < Kills;)
        {
            var (status, errors) = RunAndKill(files.Input, run, afterWrite: kills % 4 != 0, random);
            Assert.DoesNotContain("error:", errors, StringComparison.Ordinal);
            resumedWithResults += errors.Contains("resuming", StringComparison.Ordinal) ? 1 : 0;
            if (status == 0)
            {
                // A fast machine finishes between kills; the rest then hit a new run.
                AssertFinishesAsExpected();
                File.Delete(run);
            }
            else
            {
                kills++;
            }
        }

        AssertFinishesAsExpected();
        Assert.True(resumedWithResults >= 3, $"only {resumedWithResults} starts found results to resume from");

        void AssertFinishesAsExpected()
        {
            files.Label("run.db", "--resume");
            Assert.Equal(expected, Invocation.Succeeding("export", run, "--format", "jsonl").Out);
            using var stored = StoredRun.Open(run);
            Assert.Equal(1500, stored.ReadParticles().Count());
        }
    }

    /// <summary>Kills at a random moment after the start, or just after the file begins to change, which is during or near a commit.</summary>
    private static (int Status, string Errors) RunAndKill(string input, string run, bool afterWrite, Random random)
    {
        long LengthOfRun() => new FileInfo(run) is { Exists: true } file ? file.Length : 0;
        long before = LengthOfRun();
        using var process = Process.Start(new ProcessStartInfo(Invocation.Executable, ["label", input, "-o", run, "--resume", "--threads", "1"]) { RedirectStandardError = true })!;
        while (afterWrite && LengthOfRun() <= before && !process.WaitForExit(1))
        {
        }

        process.WaitForExit(afterWrite ? random.Next(2) * random.Next(60) : random.Next(500));
        process.Kill();
        process.WaitForExit();
        return (process.ExitCode, process.StandardError.ReadToEnd());
    }
}
