using System.Text.Json;

namespace Labeling.Cli.Tests;

/// <summary>A scratch folder for library commands. An argument that starts with @ names a file in it.</summary>
public abstract class LibraryTestBase : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected Invocation Library(params string[] args) => Invocation.Succeeding(Expand(args));

    private protected JsonElement Json(params string[] args) => JsonElement.Parse(Library([.. args, "--json"]).Out);

    private protected string[] Names(params string[] args) =>
        [.. Json(["list", .. args]).GetProperty("signatures").EnumerateArray().Select(entry => entry.GetProperty("name").GetString()!)];

    private protected void AssertFails(int status, string message, params string[] args)
    {
        var run = Invocation.Of(Expand(args));
        Assert.Contains(message, Assert.Single(run.ErrorLines), StringComparison.Ordinal);
        Assert.Equal(status, run.Status);
    }

    private protected string[] Expand(string[] args) => ["library", .. args.Select(arg => arg is ['@', .. var name] ? Folder.PathOf(name) : arg)];
}
