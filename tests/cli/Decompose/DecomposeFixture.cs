using System.Text.Json;
using Labeling.Formats;

namespace Labeling.Cli.Tests;

/// <summary>A scratch folder with short ways to run <c>decompose</c> in it and read what it wrote.</summary>
public abstract class DecomposeFixture : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    private protected JsonElement Summary => JsonElement.Parse(File.ReadAllText(Output("summary.json")));

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static double[] Numbers(string path, string column)
    {
        var rows = File.ReadLines(path).Select(line => line.Split(',')).ToList();
        return [.. rows.Skip(1).Select(row => JsonElement.Parse(row[Array.IndexOf(rows[0], column)]).GetDouble())];
    }

    private protected IEnumerable<JsonElement> Details(string field) => Summary.GetProperty("details").EnumerateArray().Select(detail => detail.GetProperty(field));

    private protected string Output(string name) => Folder.PathOf(Path.Combine("out", name));

    private protected Invocation Decompose(params string[] args) => Invocation.Succeeding(["decompose", .. args, "--out", Output("")]);

    private protected void AssertRefused(int status, string message, params string[] args)
    {
        var run = Invocation.Of(["decompose", .. args, "--out", Output("")]);
        Assert.Contains(message, Assert.Single(run.ErrorLines));
        Assert.Equal(status, run.Status);
        Assert.False(Directory.Exists(Output("")));
    }

    private protected string WriteArray(string name, int[] shape, Func<int, double> value)
    {
        new NpyArray(shape, Enumerable.Range(0, shape.Aggregate((a, b) => a * b)).Select(value).ToArray()).Write(Folder.PathOf(name));
        return Folder.PathOf(name);
    }

    /// <summary>The names that the summary gives, each once and in alphabetical order.</summary>
    private protected IEnumerable<string> Names() => Summary.GetProperty("details").EnumerateArray()
        .Select(detail => detail.TryGetProperty("name", out var name) ? name.GetString() : null).OfType<string>().Distinct().Order(StringComparer.Ordinal);
}
