using Labeling.Decomposition;

namespace Labeling.Results;

/// <summary>The components as a table for the terminal.</summary>
internal static class ComponentTable
{
    private const int MostSubstances = 3;

    public static IEnumerable<string> Lines(MixtureFit fit, IReadOnlyList<LabeledComponent>? labels)
    {
        string[] naming = labels is null ? ["strongest at"] : labels.Any(label => label.Matches.Count > 0) ? ["name", "match", "cosine", "nearest other"] : ["name", "match", "sure", "substances"];
        string[] header = ["component", "kind", "stability", "share", .. fit is PmfFit ? (string[])["explains"] : [], .. naming];
        List<string[]> rows = [header, .. fit.Components.Select((component, k) => Cells(fit, k, labels?[k]).Take(header.Length).ToArray())];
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

    private static string[] Cells(MixtureFit fit, int k, LabeledComponent? label)
    {
        var (axis, component) = (fit.Axis, fit.Components[k]);
        string[] common =
        [
            component.Id,
            component.KnownAs is null || component.Kind == ComponentKind.Empty ? JsonWords.Of(component.Kind) : "known",
            $"{component.Stability,9:F2}",
            $"{100 * component.Share,5:F1} %",
            .. fit is PmfFit pmf ? (string[])[$"{100 * pmf.Explained.Overall[k],6:F1} %"] : [],
        ];
        if (component.Kind == ComponentKind.Empty)
        {
            return component.KnownAs is null ? common[..2] : [.. common, component.KnownAs];
        }

        if (label is null)
        {
            return [.. common, component.KnownAs ?? string.Join(", ", StrongestChannels(axis, component.Spectrum, 5).Select(i => $"{axis.Positions[i]:0.#}"))];
        }

        if (label.Probability is { } sure)
        {
            var substances = label.Results.SelectMany(part => part.Result.Substances.Select(share => (share.Name, Size: share.Fraction * part.Spectrum.Total)))
                .AggregateBy(share => share.Name, 0.0, (sum, share) => sum + share.Size).OrderByDescending(share => share.Value).Take(MostSubstances).Select(share => share.Key);
            return [.. common, label.Name ?? "-", JsonWords.Of(label.Quality), PeakTable.Chance(sure), string.Join(", ", substances)];
        }

        var other = label.Matches.Skip(label.Name is null ? 0 : 1).Take(1).Select(match => $"{match.Name} ({match.Cosine:F2})");
        return [.. common, label.Name ?? "-", JsonWords.Of(label.Quality), $"{label.Cosine:F2}", .. other];
    }
}
