using Labeling.Common;
using Labeling.Generator;

namespace Labeling.Evaluation;

/// <summary>The scores of one method on one set.</summary>
internal sealed record Trial(SpectrumRecipe Recipe, Method Method, LabelScores Scores)
{
    /// <summary>The noise in percent of the paper's bound.</summary>
    public double NoisePercent => Math.Round(100 * Recipe.Noise / PaperDataSets.ErrorBound);

    /// <summary>The unknown's share in percent of the paper's bound.</summary>
    public double UnknownPercent => Math.Round(100 * (Recipe.UnknownShare ?? 0) / PaperDataSets.ErrorBound);
}

/// <summary>Scores methods on sets of the paper's library, and keeps every score for one table.</summary>
internal sealed class QualityTrials(ExperimentSettings settings)
{
    private const int QuickShare = 50, LeastSpectra = 10;

    private readonly SyntheticLibrary library = PaperLibrary(settings);
    private readonly List<Trial> all = [];

    /// <summary>The library that <c>generate paper</c> writes for the same seed.</summary>
    public static SyntheticLibrary PaperLibrary(ExperimentSettings settings) => SyntheticLibrary.Generate(ElementSeeds.Library, new LibraryRecipe(), settings.Seed);

    /// <summary>For each method, the least hit ratio and the range of the false ratio.</summary>
    public static IEnumerable<string> Summarize(string what, IEnumerable<Trial> trials) =>
        from trial in trials
        group trial.Scores by trial.Method.Name into method
        select $"{what}, {method.Key}: hit {Span(method, scores => scores.Hit)}, false {Span(method, scores => scores.False)}, partial hit {Span(method, scores => scores.PartialHit)}";

    /// <summary>Scores every method on every set. A quick run takes a fiftieth of the spectra.</summary>
    public List<Trial> Run(IEnumerable<SpectrumRecipe> recipes, IReadOnlyList<Method> methods)
    {
        List<Trial> trials = [.. recipes.SelectMany(recipe => Run(settings.Quick ? recipe with { Count = Math.Max(LeastSpectra, recipe.Count / QuickShare) } : recipe, methods))];
        all.AddRange(trials);
        return trials;
    }

    public void WriteTable(string fileName) => CsvWriter.WriteFile(settings.PathOf(fileName), table =>
    {
        table.Header(["set", "group", "noise", "unknown", "method", .. LabelScores.Columns]);
        foreach (var (recipe, method, scores) in all)
        {
            scores.FinishRow(table.Text(recipe.Name).Number(recipe.Group).Number(recipe.Noise).Number(recipe.UnknownShare ?? 0).Text(method.Name));
        }
    });

    private static string Span(IEnumerable<LabelScores> scores, Func<LabelScores, Ratio?> ratio) =>
        scores.Select(ratio).OfType<Ratio>().Select(known => known.Value).Order().ToArray() switch
        {
            [] => "none",
            [var only] => FormattableString.Invariant($"{only:F3}"),
            [var least, .., var most] => FormattableString.Invariant($"{least:F3} to {most:F3}"),
        };

    private List<Trial> Run(SpectrumRecipe recipe, IReadOnlyList<Method> methods)
    {
        settings.Step($"{recipe.Name}");
        SyntheticSpectrum[] spectra = [.. new SyntheticSet(library, recipe, settings.Seed)];
        using var judge = new Judge(library.Known);
        var correct = ForEach(index => judge.Find(new TrueSpectrum(spectra[index].Ideal, spectra[index].Known)));
        return [.. methods.Select(method =>
        {
            var (label, owner) = method.Prepare(library.Known, spectra, settings);
            using (owner)
            {
                return new Trial(recipe, method, LabelScores.Of(recipe.Name, ForEach(index => correct[index].Score(label(index)))));
            }
        })];

        T[] ForEach<T>(Func<int, T> work) =>
            [.. OrderedPipeline.Map(Enumerable.Range(0, spectra.Length), settings.Threads, 8, () => 0, (_, index) =>
            {
                settings.Cancellation.ThrowIfCancellationRequested();
                return work(index);
            })];
    }
}
