using Labeling.Common;
using Labeling.Engine;
using Labeling.Generator;

namespace Labeling.Evaluation;

/// <summary>
/// The paper does not say how its libraries grew. Its authors' generator adds fillers that no spectrum holds, which are pinned before
/// the search and so test nothing. Beside them this adds rivals, which the search must branch on.
/// </summary>
internal sealed class ScalingExperiment() : Experiment("scaling", "Figure 12: DFS and Crawling against the size of the library")
{
    private const int Smallest = 150, Largest = 330;

    /// <summary>With rivals alone, a spectrum has thousands of labels at 210 signatures, which the plain solver is too slow to list.</summary>
    private const int FillersForEachRival = 4;

    /// <summary>Mixtures of two known signatures, as in the paper's groups. One competes in every spectrum that holds both, or its main part.</summary>
    private static IEnumerable<Signature> Rivals(IReadOnlyList<Signature> known, int seed)
    {
        var random = new SeededRandom(seed, stream: 2);
        for (int number = 1; ; number++)
        {
            int first = random.Next(known.Count), second = (first + 1 + random.Next(known.Count - 1)) % known.Count;
            yield return Mixing.Blend($"rival{number}", known[first], known[second], random.NextDouble());
        }
    }

    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        var library = SyntheticLibrary.Generate(ElementSeeds.Library, new LibraryRecipe { Unknowns = 35 }, settings.Seed);
        var recipe = new SpectrumRecipe
        {
            Name = Name,
            Count = settings.Quick ? 2 : 50,
            Weights = [0.225, 0.2, 0.2, 0.1, 0.1, 0.05, 0.05, 0.05, 0.01, 0.01],
            WeightDeviation = 0,
            Noise = PaperDataSets.ErrorBound,
        };
        Spectrum[] spectra = [.. new SyntheticSet(library, recipe, settings.Seed).Select(spectrum => spectrum.Measured)];
        var fillers = Grow("scaling.csv", Fillers(library.NonInterferingUnknowns, settings.Seed));
        var rivals = Grow("scaling-rivals.csv", Fillers(library.NonInterferingUnknowns, settings.Seed).Chunk(FillersForEachRival)
            .Zip(Rivals(library.Free, settings.Seed), (some, rival) => some.Append(rival)).SelectMany(some => some));

        string[] methods = [.. CostTrials.Searches.Select(method => method.Name)];
        RatioCharts.Save(
            settings,
            "scaling-figure12",
            "Figure 12: cost against the size of the library",
            [.. rivals.Charts("One added signature in five is a rival", "Signatures", methods), .. fillers.Charts("Fillers alone, which no spectrum holds", "Signatures", methods)]);
        return
        [
            .. methods.Select(method => $"rivals, {rivals.Growth(method)}"),
            .. methods.Select(method => $"fillers, {fillers.Growth(method)}"),
            $"rivals, {rivals.Compare(CostTrials.PlainCrawling.Name, CostTrials.PlainDfs.Name)}",
            $"rivals, {rivals.Compare(CostTrials.PlainDfs.Name, CostTrials.Dfs.Name)}",
        ];

        CostTrials Grow(string table, IEnumerable<Signature> added)
        {
            var trials = new CostTrials(settings, "signatures");
            for (int size = Smallest; size <= Largest; size += settings.Quick ? Largest - Smallest : 60)
            {
                var grown = new SignatureLibrary(library.Known.Signatures.Concat(added).Take(size));
                foreach (var method in CostTrials.Searches)
                {
                    trials.Run(size, method, grown, spectra);
                }
            }

            trials.WriteTable(table);
            return trials;
        }
    }

    /// <summary>Three in four are mixtures of two peaks beyond every element; the fourth is a mixture of two withheld seeds.</summary>
    private static IEnumerable<Signature> Fillers(IReadOnlyList<Signature> withheld, int seed)
    {
        var random = new SeededRandom(seed, stream: 1);
        Signature low = new("251", null, [251], [1]), high = new("252", null, [252], [1]);
        for (int number = 1; ; number++)
        {
            int first = random.Next(withheld.Count), second = (first + 1 + random.Next(withheld.Count - 1)) % withheld.Count;
            yield return number % 4 == 0
                ? Mixing.Blend($"filler{number}", withheld[first], withheld[second], random.NextDouble())
                : Mixing.Blend($"filler{number}", low, high, random.NextDouble());
        }
    }
}
