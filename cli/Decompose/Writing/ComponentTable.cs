using Labeling.Decomposition;

namespace Labeling.Cli.Decompose;

/// <summary>The components as a table for the terminal.</summary>
internal static class ComponentTable
{
    public static IEnumerable<string> Lines(MixtureFit fit, IReadOnlyList<LabeledComponent>? labels)
    {
        string[] header = labels is null ? ["component", "kind", "share", "strongest at"]
            : ["component", "kind", "share", "name", "match", "cosine", labels.Any(label => label.Matches.Count > 0) ? "nearest other" : ""];
        List<string[]> rows = [header, .. fit.Components.Select((component, k) => Cells(fit.Axis, component, labels?[k]))];
        int[] widths = [.. header.Select((_, column) => rows.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0))];
        return rows.Select(row => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    /// <summary>The channels of the highest peaks, highest first. On a curve they are its local maxima.</summary>
    public static IEnumerable<int> StrongestChannels(ChannelAxis axis, IReadOnlyList<double> spectrum, int count)
    {
        int reach = axis.Unit == Engine.AxisUnit.MassToCharge ? 0 : 1 + axis.Count / 100;
        double least = 0.02 * spectrum.Max();
        return Enumerable.Range(0, axis.Count)
            .OrderByDescending(i => spectrum[i])
            .Where(i => spectrum[i] > least && Enumerable.Range(i - reach, 2 * reach + 1).All(j => spectrum.ElementAtOrDefault(j) <= spectrum[i]))
            .Take(count);
    }

    private static string[] Cells(ChannelAxis axis, Component component, LabeledComponent? label)
    {
        string[] common = [component.Id, JsonWords.Of(component.Kind), $"{100 * component.Share,5:F1} %"];
        if (component.Kind == ComponentKind.Empty)
        {
            return common[..2];
        }

        if (label is null)
        {
            return [.. common, string.Join(", ", StrongestChannels(axis, component.Spectrum, 5).Select(i => $"{axis.Positions[i]:0.#}"))];
        }

        var other = label.Matches.Skip(label.Name is null ? 0 : 1).Take(1).Select(match => $"{match.Name} ({match.Cosine:F2})");
        return [.. common, label.Name ?? "-", JsonWords.Of(label.Quality), $"{label.Cosine:F2}", .. other];
    }
}
