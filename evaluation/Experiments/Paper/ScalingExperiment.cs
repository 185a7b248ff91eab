using Labeling.Common;
using Labeling.Engine;
using Labeling.Generator;

namespace Labeling.Evaluation;

/// <summary>The paper does not say how its libraries grew. This follows its authors' generator, which pads one with signatures that no spectrum holds.</summary>
internal sealed class ScalingExperiment() : Experiment("scaling", "Figure 12: DFS and Crawling against the size of the library")
{
    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        var library = SyntheticLibrary.Generate(ElementSeeds.Library, new LibraryRecipe { Unknowns = 35 }, settings.Seed);
        var recipe = new SpectrumRecipe
        {
            Name = Name,
            Count = settings.Quick ? 2 : 100,
            Weights = [0.225, 0.2, 0.2, 0.1, 0.1, 0.05, 0.05, 0.05, 0.01, 0.01],
            WeightDeviation = 0,
            Noise = PaperDataSets.ErrorBound,
        };
        Spectrum[] spectra = [.. new SyntheticSet(library, recipe, settings.Seed).Select(spectrum => spectrum.Measured)];
        var trials = new CostTrials(settings, "signatures");
        for (int size = 150; size <= 330; size += settings.Quick ? 180 : 20)
        {
            var padded = new SignatureLibrary(library.Known.Signatures.Concat(Fillers(library.NonInterferingUnknowns, settings.Seed)).Take(size));
            foreach (var method in CostTrials.Searches)
            {
                trials.Run(size, method, padded, spectra);
            }
        }

        trials.WriteTable("scaling.csv");
        trials.Plot("scaling-figure12", "Figure 12: cost against the size of the library", "Signatures", CostTrials.Searches.Select(method => method.Name));
        return [trials.Compare(CostTrials.PlainCrawling.Name, CostTrials.PlainDfs.Name), trials.Compare(CostTrials.PlainDfs.Name, CostTrials.Dfs.Name)];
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
