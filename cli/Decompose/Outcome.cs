using System.Text.Json.Nodes;
using Labeling.Decomposition;

namespace Labeling.Cli.Decompose;

/// <summary>A fit with what its method adds to the common output.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="Summary">Further fields of summary.json.</param>
/// <param name="WriteOwnFiles">Writes the method's own tables and plots.</param>
internal sealed record Outcome(MixtureFit Fit, JsonObject Summary, Action<OutputFolder> WriteOwnFiles)
{
    /// <summary>Lines for stdout, above the table of components.</summary>
    public IReadOnlyList<string> Preamble { get; init; } = [];

    /// <summary>Lines for stderr, before the closing summary.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
