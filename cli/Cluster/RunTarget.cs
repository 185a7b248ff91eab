using System.CommandLine;
using Labeling.Results;

namespace Labeling.Cli;

/// <summary>The stored run that a command reads, and that --store writes back to.</summary>
internal static class RunTarget
{
    /// <summary>What made the first input, if all inputs are stored runs.</summary>
    public static RunSetup? SetupOf(InputOptions inputs, ParseResult arguments) =>
        inputs.Paths(arguments) is [var first, ..] paths && paths.All(StoredRun.IsDatabase) ? RunFiles.SetupOf(first) : null;

    public static string Of(InputOptions inputs, ParseResult arguments) =>
        inputs.Paths(arguments) is not [var path] || !StoredRun.IsDatabase(path) ? throw new UsageException("--store needs one stored run as the input; 'ionlabel analyze' makes one from spectra")
        : inputs.Filter(arguments).SelectsAll ? path
        : throw new UsageException("--store covers all particles of a run, so it cannot be used with a selection; 'analyze' with that selection makes a run of them alone");
}
