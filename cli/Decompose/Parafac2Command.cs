using System.CommandLine;
using System.Text.Json.Nodes;
using Labeling.Decomposition;

namespace Labeling.Cli.Decompose;

internal sealed class Parafac2Command : DecompositionVerb
{
    private const string AmountsFile = "amounts.csv";
    private const int DefaultMostComponents = 6;

    private readonly Option<string> components = new("--components")
    {
        Description = "How many components, or a range such as 2-5 to compare. [default: 1-6]",
        HelpName = "N|FROM-TO",
    };

    private readonly Choice<Parafac2Model> model = new(
        "--model",
        "Least squares, or a probabilistic model that switches off components which fit only noise: von Mises-Fisher or constrained matrix normal. [default: direct]",
        ("direct", Parafac2Model.Direct),
        ("vmf", Parafac2Model.VonMisesFisher),
        ("cmn", Parafac2Model.ConstrainedMatrixNormal));

    private readonly Choice<NoiseModel> noise = new(
        "--noise",
        "Whether the probabilistic models have one noise level, or one for each sample. [default: homoscedastic]",
        ("homoscedastic", NoiseModel.Homoscedastic),
        ("heteroscedastic", NoiseModel.Heteroscedastic));

    public Parafac2Command()
        : base(
            "parafac2",
            "Find the spectra, elution profiles and amounts in a stretch of several runs, whose peaks may shift.",
            ("5", "1000 direct, 10000 probabilistic", "1e-8 direct, 1e-9 probabilistic"),
            [AmountsFile, .. RankReport.Files],
            "ionlabel decompose parafac2 runs/ --window 767-787 --components 1-5 --out parts",
            "ionlabel decompose parafac2 interval.npy --first-mz 50 --components 3 --model vmf --out parts")
    {
        Declare(null, components, model, noise);
    }

    protected override IReadOnlyList<Measurement> Read(SeriesOptions inputs, ParseResult arguments, Terminal terminal) => inputs.ReadSamples(arguments, terminal);

    protected override Outcome Fit(IReadOnlyList<Measurement> samples, ParseResult arguments, Action<FitProgress> progress, Terminal terminal)
    {
        var options = WithEffort(new Parafac2Options { Model = arguments.GetValue(model), Noise = arguments.GetValue(noise) }, arguments);
        SpectrumSeries[] series = [.. samples.Select(sample => sample.Series)];
        var ranks = arguments.GetValue(components) is { } typed
            ? NumberRange.Parse(components.Name, typed, whole: true)
            : new NumberRange(1, Math.Min(DefaultMostComponents, Parafac2.MaxRank(series)));
        var report = ranks.From < ranks.To ? new RankReport(Parafac2.CompareRanks(series, (int)ranks.From, (int)ranks.To, options, progress, terminal.Cancellation)) : null;
        var fit = report?.Suggested ?? Parafac2.Fit(series, (int)ranks.From, options, progress, terminal.Cancellation);

        var repeats = fit.Repeats();
        if (repeats.Count > 0)
        {
            int distinct = fit.Components.Count(component => component.Kind != ComponentKind.Empty) - repeats.Count;
            terminal.Warn($"the spectrum of {string.Join(", ", repeats)} is nearly a copy or a blend of the others; unless there are isomers, try --components {distinct}");
        }

        bool probabilistic = options.Model != Parafac2Model.Direct;
        var summary = new JsonObject
        {
            ["model"] = options.Model switch { Parafac2Model.Direct => "direct", Parafac2Model.VonMisesFisher => "vmf", _ => "cmn" },
            ["noise"] = probabilistic ? JsonWords.Of(options.Noise) : null,
            ["samples"] = samples.Count,
            ["core_consistency"] = fit.CoreConsistency,
            ["elbo"] = fit.Elbo,
            ["noise_levels"] = probabilistic ? JsonWords.Array(fit.NoiseLevels) : null,
            ["repeated_spectra"] = new JsonArray([.. repeats.Select(id => JsonValue.Create(id))]),
            ["ranks"] = report?.ToJson(),
        };
        return new Outcome(fit, summary, output =>
        {
            output.WriteColumns(AmountsFile, [("sample", [.. samples.Select(sample => sample.Name)])], fit.Components.Select(component => component.Id).Zip(fit.Amounts));
            report?.Write(output);
        })
        {
            Preamble = report?.Table() ?? [],
            Notes = report is not null
                ? [$"The files hold rank {fit.Components.Count}, the highest ELBO among those with a consistent core. That is a rule of thumb: look at the plots, and set --components yourself."]
                : fit.CoreConsistency is { } core ? [$"Core consistency: {RankReport.Show(core)}{(probabilistic ? " (of the direct fit)" : "")}."] : [],
        };
    }
}
