using Labeling.Decomposition;
using Labeling.Generator;
using Labeling.Plots;
using static System.FormattableString;

namespace Labeling.Evaluation;

/// <summary>Figures 1 and 2 of "Analysis of chromatographic data using the probabilistic PARAFAC2": four true components, one start for each fit.</summary>
internal sealed class Parafac2Experiment() : Experiment("parafac2", "Noise-free R2 against noise, and the choice of rank, for direct and probabilistic PARAFAC2.")
{
    private const double SelectionSnr = 4;

    private static readonly (string Name, Parafac2Model Model, NoiseModel Noise)[] Models =
    [
        ("direct", Parafac2Model.Direct, NoiseModel.Homoscedastic),
        ("vMF", Parafac2Model.VonMisesFisher, NoiseModel.Homoscedastic),
        ("cMN", Parafac2Model.ConstrainedMatrixNormal, NoiseModel.Homoscedastic),
        ("vMF hetero.", Parafac2Model.VonMisesFisher, NoiseModel.Heteroscedastic),
        ("cMN hetero.", Parafac2Model.ConstrainedMatrixNormal, NoiseModel.Heteroscedastic),
    ];

    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings) => [.. AgainstNoise(settings), .. ChooseRank(settings)];

    private static IEnumerable<string> AgainstNoise(ExperimentSettings settings)
    {
        double[] snrs = settings.Quick ? [-4, 4] : [-20, -16, -12, -8, -4, 0, 4, 8];
        int[] ranks = settings.Quick ? [6] : [4, 6];
        var cells = (from noise in Enum.GetValues<NoiseModel>() from rank in ranks from snr in snrs from model in Models select Fit(settings, noise, snr, rank, model)).ToList();
        WriteTable(settings.PathOf("parafac2-noise.csv"), cells);
        var panels = cells.GroupBy(cell => (cell.Noise, cell.Rank)).Select(panel => new Chart(
            new ChartAxis("SNR (dB)") { Ticks = snrs },
            new ChartAxis("Noise-free R2 (%), cut at 0") { Min = -5, Max = 105 },
            Lines(panel, cell => cell.Snr, set => Math.Max(set.NoiseFreeR2, 0)))
        { Title = Invariant($"{panel.Key.Noise} noise, {panel.Key.Rank} components fitted") });
        new Figure(panels) { Columns = 2 }.Save(settings.PathOf("parafac2-noise.png"));

        return cells.Where(cell => cell is { Rank: 6, Snr: -4 }).Select(cell => Invariant(
            $"{Word(cell.Noise)} noise at -4 dB, 6 fitted, {cell.Model}: noise-free R2 {cell.Sets.Average(set => set.NoiseFreeR2):F1}; 4 left in {cell.Sets.Count(set => set.Active == 4)} of {cell.Sets.Count} sets"));
    }

    private static IEnumerable<string> ChooseRank(ExperimentSettings settings)
    {
        int[] ranks = settings.Quick ? [3, 4, 5] : [1, 2, 3, 4, 5, 6, 7, 8];
        var cells = (from model in Models[..3] from rank in ranks select Fit(settings, NoiseModel.Homoscedastic, SelectionSnr, rank, model)).ToList();
        WriteTable(settings.PathOf("parafac2-rank.csv"), cells);
        Chart Panel(string measure, IEnumerable<Cell> shown, Func<Result, double> value) =>
            new(new ChartAxis("Components fitted") { Ticks = [.. ranks.Select(rank => (double)rank)] }, new ChartAxis(measure), Lines(shown, cell => cell.Rank, value));
        new Figure(
            Panel("R2 (%)", cells, set => set.R2),
            Panel("Core consistency (%), cut at 0", cells[..ranks.Length], set => Math.Max(set.Core ?? 0, 0)),
            Panel("ELBO", cells[ranks.Length..], set => set.Elbo!.Value))
        { Columns = 3 }.Save(settings.PathOf("parafac2-rank.png"));

        return cells.GroupBy(cell => cell.Model).Select(model =>
        {
            bool direct = model.Key == Models[0].Name;
            var chosen = model.First().Sets.Select((_, set) => direct
                ? model.TakeWhile(cell => cell.Sets[set].Core >= 80).LastOrDefault(model.First()).Rank
                : model.MaxBy(cell => cell.Sets[set].Elbo)!.Rank).ToList();
            return Invariant($"at {SelectionSnr} dB, {(direct ? "core consistency" : $"the ELBO of {model.Key}")} chooses 4 components in {chosen.Count(rank => rank == 4)} of {chosen.Count} sets");
        });
    }

    private static string Word(NoiseModel noise) => noise == NoiseModel.Homoscedastic ? "homoscedastic" : "heteroscedastic";

    private static IEnumerable<LineSeries> Lines(IEnumerable<Cell> cells, Func<Cell, double> x, Func<Result, double> y) => cells.GroupBy(cell => cell.Model).Select(line =>
        new LineSeries(line.Key, line.Select(x), line.Select(cell => cell.Sets.Average(y))) { Markers = true, Color = Array.FindIndex(Models, model => model.Name == line.Key) });

    private static void WriteTable(string path, List<Cell> cells) => StudyTable.Write(
        path,
        "noise,snr_db,components,model,set,noise_free_r2,r2,core_consistency,elbo,active_components",
        cells.SelectMany(cell => cell.Sets.Select((set, index) =>
            new object?[] { Word(cell.Noise), cell.Snr, cell.Rank, cell.Model, index + 1, set.NoiseFreeR2, set.R2, set.Core, set.Elbo, set.Active })));

    private static Cell Fit(ExperimentSettings settings, NoiseModel noise, double snr, int rank, (string Name, Parafac2Model Model, NoiseModel Noise) model)
    {
        settings.Step($"{Word(noise)} noise, {snr} dB, {rank} components, {model.Name}");
        var recipe = new ThreeWayOptions { SnrDecibels = snr, Heteroscedastic = noise == NoiseModel.Heteroscedastic };
        var options = new Parafac2Options { Model = model.Model, Noise = model.Noise, Starts = 1, MaxIterations = settings.Quick ? 300 : null };
        return new Cell(noise, snr, rank, model.Name, StudyTable.Measure(settings, Enumerable.Range(0, settings.Quick ? 1 : 10), set =>
        {
            var data = ThreeWayData.Generate(recipe, unchecked(settings.Seed * 1000 + set));
            var fit = Parafac2.Fit([.. data.Noisy.Select(sample => StudyTable.Series(sample, recipe.Channels))], rank, options, null, settings.Cancellation);
            return new Result(SeparationScores.NoiseFreeR2(data, fit), fit.R2, fit.CoreConsistency, fit.Elbo, fit.Components.Count(component => component.Kind == ComponentKind.Active));
        }));
    }

    private sealed record Result(double NoiseFreeR2, double R2, double? Core, double? Elbo, int Active);

    private sealed record Cell(NoiseModel Noise, double Snr, int Rank, string Model, List<Result> Sets);
}
