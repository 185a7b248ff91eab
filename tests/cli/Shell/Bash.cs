using System.Diagnostics;

namespace Labeling.Cli.Tests;

internal static class Bash
{
    /// <summary>Runs a script in a folder, with the built program in $IONLABEL.</summary>
    public static Invocation Run(string folder, string script)
    {
        var start = new ProcessStartInfo("bash", ["-c", script]) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["IONLABEL"] = Invocation.Executable;
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Invocation(process.ExitCode, output, errors.Result);
    }
}
