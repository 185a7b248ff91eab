namespace Labeling.Generator;

/// <summary>
/// The five data sets of section 7.2 of the paper, as recipes for 1,000 spectra each. A number in a name is the noise, or the
/// unknown's share, in percent of <see cref="ErrorBound"/>.
/// </summary>
public static class PaperDataSets
{
    /// <summary>The fixed bound that the paper labels with.</summary>
    public const double ErrorBound = 0.01;

    /// <summary>Data set 1: noise from 0 to 360 % of the bound, with no ambiguity.</summary>
    public static IReadOnlyList<SpectrumRecipe> Noise { get; } =
        [.. Percents(10, 40).Select(percent => new SpectrumRecipe { Name = $"noise-{percent:D3}", Noise = Share(percent) })];

    /// <summary>Data set 2: each of the five groups, with no noise.</summary>
    public static IReadOnlyList<SpectrumRecipe> Ambiguity { get; } =
        [.. Enumerable.Range(1, 5).Select(group => new SpectrumRecipe { Name = $"ambiguity-{group}", Group = group })];

    /// <summary>Data set 3: a non-interfering unknown from 0 to 180 % of the bound, with no ambiguity.</summary>
    public static IReadOnlyList<SpectrumRecipe> NonInterfering { get; } = WithUnknown("unknown", UnknownKind.NonInterfering, group: 0);

    /// <summary>Data set 4: an interfering unknown. It needs a group to interfere with, and has the smallest.</summary>
    public static IReadOnlyList<SpectrumRecipe> Interfering { get; } = WithUnknown("interfering", UnknownKind.Interfering, group: 1);

    /// <summary>Data set 5: each group with noise from 0 to 320 % of the bound.</summary>
    public static IReadOnlyList<SpectrumRecipe> NoiseAndAmbiguity { get; } =
    [
        .. from ambiguous in Ambiguity
           from percent in Percents(5, 80)
           select ambiguous with { Name = $"hybrid-{ambiguous.Group}-{percent:D3}", Noise = Share(percent) },
    ];

    /// <summary>All 60 recipes, in the paper's order.</summary>
    public static IReadOnlyList<SpectrumRecipe> All { get; } = [.. Noise, .. Ambiguity, .. NonInterfering, .. Interfering, .. NoiseAndAmbiguity];

    /// <summary>The paper gives no deviation for the weights. Its authors' generator uses none in these two data sets.</summary>
    private static SpectrumRecipe[] WithUnknown(string name, UnknownKind kind, int group) =>
    [
        .. Percents(10, 20).Select(percent =>
            new SpectrumRecipe { Name = $"{name}-{percent:D3}", Group = group, Unknown = kind, UnknownShare = Share(percent), WeightDeviation = 0 }),
    ];

    private static IEnumerable<int> Percents(int count, int step) => Enumerable.Range(0, count).Select(level => level * step);

    private static double Share(int percent) => Math.Round(percent * ErrorBound / 100, 6);
}
