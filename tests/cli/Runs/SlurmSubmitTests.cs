namespace Labeling.Cli.Tests;

/// <summary>Runs submit.sh against an sbatch that notes its options and runs the job at once.</summary>
public sealed class SlurmSubmitTests : IDisposable
{
    private readonly CampaignFiles files = new(5);

    public SlurmSubmitTests() => files.Folder.Write("bin/sbatch", """
        #!/usr/bin/env bash
        tasks=0
        while [[ $1 == --* ]]; do
          [[ $1 != --array=* ]] || { echo "$1" >>arrays; tasks=${1#*=}; tasks=${tasks%\%*}; }
          shift
        done
        for task in $(seq "${tasks%-*}" "${tasks#*-}"); do SLURM_ARRAY_TASK_ID=$task bash "$@" >&2 || exit; done
        echo 7
        """);

    public void Dispose() => files.Dispose();

    [UnixFact]
    public void AThrottleAndANameWithADashAreHonoured()
    {
        var run = Submit("-n 2 -o -run.db --array=0-1%1 -- particles.csv");

        Assert.True(run.Status == 0, run.Error);
        Assert.Equal(["--array=0-1%1"], File.ReadAllLines(files.Folder.PathOf("arrays")));
        Assert.Equal(File.ReadAllText(files.Label("direct.jsonl")), Invocation.Succeeding("export", files.Folder.PathOf("-run.db"), "--format", "jsonl").Out);
    }

    [UnixFact]
    public void WhatWouldFailInEveryTaskIsRefusedAtSubmission()
    {
        string[] wrong = ["-- particles.csv --threads 4", "--threads=4 -- particles.csv", "--array=0-2%1 -- particles.csv", "--array=%0 -- particles.csv", "-- particles.csv -o x.csv"];

        Assert.All(wrong, options => Assert.Equal(2, Submit($"-n 2 -o run.db {options}").Status));
        Assert.False(Path.Exists(files.Folder.PathOf("arrays")));
    }

    private Invocation Submit(string arguments) =>
        Bash.Run(files.Folder.Root, $"chmod +x bin/sbatch; PATH=$PWD/bin:$PATH '{Repository.File("scripts/slurm/submit.sh")}' {arguments}");
}
