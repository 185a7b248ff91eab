using System.Diagnostics;

namespace Labeling.Results.Tests;

/// <summary>A fact that needs Debian's Python with SciPy, reported as skipped where that is missing.</summary>
internal sealed class SciPyFactAttribute : FactAttribute
{
    private const string Python = "/usr/bin/python3";

    public SciPyFactAttribute() => Skip = File.Exists(Python) && Directory.Exists("/usr/lib/python3/dist-packages/scipy") ? null : "python3-scipy is not installed";

    public static string Run(string script)
    {
        using var process = Process.Start(new ProcessStartInfo(Python, ["-c", script]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException(errors.Result);
    }
}
