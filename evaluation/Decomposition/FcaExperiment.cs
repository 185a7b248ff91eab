using Labeling.Decomposition;
using Labeling.Generator;
using Labeling.Plots;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Labeling.Evaluation;

/// <summary>The claim of the FCA paper that HALS beats sparse component analysis, on two mixtures of each triple of invented spectra.</summary>
internal sealed class FcaExperiment() : Experiment("fca", "Three infrared spectra from two mixtures: HALS against three sparse component methods.")
{
    private static readonly (string Name, FcaMethod? Method)[] Methods =
    [
        ("HALS", FcaMethod.Hals),
        ("linear program", FcaMethod.LinearProgram),
        ("wavelet linear program", FcaMethod.WaveletLinearProgram),
        ("l1 least squares", FcaMethod.L1LeastSquares),
        ("no separation", null),
    ];

    /// <summary>Every choice of three spectra, in their order.</summary>
    public static IEnumerable<IReadOnlyList<double>[]> Triples(IReadOnlyList<IReadOnlyList<double>> spectra) =>
        from a in Enumerable.Range(0, spectra.Count)
        from b in Enumerable.Range(0, a)
        from c in Enumerable.Range(0, b)
        select new[] { spectra[c], spectra[b], spectra[a] };

    /// <summary>Mixes at 20, 45 and 70 degrees and separates into three. Without a method, each spectrum is scored by the mixture that is closer to it.</summary>
    public static (double Recovery, int Suggested) Separate(IReadOnlyList<double>[] triple, FcaMethod? method, double noise, int seed, CancellationToken cancellation = default)
    {
        var mixtures = InfraredMixtures.Mix(triple, [20, 45, 70], noise, seed);
        if (method is null)
        {
            return (triple.Average(spectrum => SeparationScores.Recovery([spectrum], mixtures)[0]), 0);
        }

        var series = StudyTable.Series(mixtures.SelectMany(mixture => mixture).ToArray(), triple[0].Count);
        var fit = Fca.Fit(series, new FcaOptions { Components = 3, Method = method.Value, Seed = seed }, null, cancellation);
        return (SeparationScores.Recovery(triple, fit.Components.Select(component => component.Spectrum)).Average(), fit.Clusters.SuggestedComponents);
    }

    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        var triples = Triples(InfraredMixtures.PureSpectra(settings.Quick ? 4 : 8, settings.Seed)).ToList();
        double[] noises = settings.Quick ? [0, 0.01] : [0, 0.003, 0.01, 0.03, 0.1];
        var cells = noises.SelectMany(noise => Methods.Select(method =>
        {
            settings.Step($"noise {noise}, {method.Name}");
            var results = StudyTable.Measure(settings, triples.Index(), triple => Separate(triple.Item, method.Method, noise, unchecked(settings.Seed + triple.Index), settings.Cancellation));
            return (Noise: noise, method.Name, Scores: results.ConvertAll(result => result.Recovery), Counted: results.Count(result => result.Suggested == 3));
        })).ToList();

        StudyTable.Write(
            settings.PathOf("fca.csv"),
            "noise,method,triple,recovery",
            cells.SelectMany(cell => cell.Scores.Select((score, triple) => new object?[] { cell.Noise, cell.Name, triple + 1, score })));
        Chart Panel(string title, Func<List<double>, double> statistic) => new(
            new ChartAxis("Noise / highest band") { Categories = [.. noises.Select(noise => Invariant($"{noise}"))] },
            new ChartAxis("Correlation with the true spectra") { Max = 1 },
            cells.GroupBy(cell => cell.Name).Select(line => new LineSeries(line.Key, line.Select((_, place) => (double)place), line.Select(cell => statistic(cell.Scores))) { Markers = true }))
        { Title = title };
        new Figure(Panel("Median triple", scores => scores.Median()), Panel("Worst triple", scores => scores.Min())) { Columns = 2 }.Save(settings.PathOf("fca.png"));

        return [.. cells.Chunk(Methods.Length).Select(row =>
        {
            int wins = Enumerable.Range(0, triples.Count).Count(triple => row.MaxBy(cell => cell.Scores[triple]).Name == row[0].Name);
            string medians = string.Join(", ", row.Select(cell => Invariant($"{cell.Name} {cell.Scores.Median():F3}")));
            return Invariant($"noise {row[0].Noise}: median recovery {medians}; HALS is best on {wins} and three components are counted in {row[0].Counted} of {triples.Count} triples");
        })];
    }
}
