using System.Text;

namespace Labeling.Cli.Tests;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Invocation(int Status, string Out, string Error)
{
    /// <summary>The built program, for tests that must kill it or give it a signal.</summary>
    public static string Executable => Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "ionlabel.exe" : "ionlabel");

    public string[] OutLines => Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public string[] ErrorLines => Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static Invocation Of(params string[] args) => Of(CancellationToken.None, args);

    public static Invocation Of(CancellationToken cancellation, params string[] args)
    {
        using var stdout = new MemoryStream();
        using var stderr = new StringWriter { NewLine = "\n" };
        using var terminal = new Terminal(stdout, stderr, false, false, cancellation);
        int status = App.Run(args, terminal);
        return new Invocation(status, Encoding.UTF8.GetString(stdout.ToArray()), stderr.ToString());
    }

    /// <summary>Runs a command that must end with status 0.</summary>
    public static Invocation Succeeding(params string[] args)
    {
        var run = Of(args);
        Assert.True(run.Status == 0, $"status {run.Status}: {run.Error}");
        return run;
    }
}
