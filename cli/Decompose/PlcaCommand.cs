using System.CommandLine;
using Labeling.Decomposition;

namespace Labeling.Cli.Decompose;

internal sealed class PlcaCommand : DecompositionVerb
{
    private const string ModelFile = "model.json";

    private readonly Option<double?> components = Count("--components", "How many components. Surplus ones are reported as empty. [default: 8]");

    private readonly Choice<PlcaStart> start = new(
        "--start", "Where to start; paper is the slower ICA start as published. [default: ica]", ("ica", PlcaStart.Ica), ("paper", PlcaStart.PublishedIca), ("random", PlcaStart.Random));

    private readonly Choice<ActivationRule?> rule = new(
        "--activation",
        "Whether the first component is a steady background; auto keeps that rule where it suits the data. [default: auto]",
        ("auto", null),
        ("background", ActivationRule.Background),
        ("plain", ActivationRule.Plain));

    private readonly Option<double?> scanSparsity = CommonOptions.Number("--beta-a", "The preference for few components in a scan; 1 is none. [default: 1.02]");
    private readonly Option<double?> peakSparsity = CommonOptions.Number("--beta-b", "The preference for few peaks in a spectrum; 1 is none. [default: 1.02]");
    private readonly Option<double?> overlap = CommonOptions.Number("--beta-c", "The penalty on shared peaks, in units of intensity. [default: 0.4, less for data with a small sum]");
    private readonly Option<bool> keepSurplus = new("--keep-surplus") { Description = "Keep components that only fit noise or repeat another." };

    public PlcaCommand()
        : base(
            "plca",
            "Split a series of scans or particles into spectra and their profiles over time.",
            ("1", "500", "1e-5"),
            [ModelFile, Findings.BackgroundSpectrum, Findings.BackgroundProfile],
            "ionlabel decompose plca run.cdf --window 600-660 --label --library compounds.msp --out parts",
            "ionlabel decompose plca scans.npy --first-mz 35 --components 5 --out parts")
    {
        Declare(null, components, start, rule, scanSparsity, peakSparsity, overlap, keepSurplus);
    }

    protected override Outcome Fit(IReadOnlyList<Measurement> samples, ParseResult arguments, Action<FitProgress> progress, Terminal terminal)
    {
        var options = WithEffort(new PlcaOptions(), arguments);
        options = options with
        {
            Components = CountOf(arguments, components),
            Start = arguments.GetValue(start),
            Rule = arguments.GetValue(rule),
            ScanSparsity = arguments.GetValue(scanSparsity) ?? options.ScanSparsity,
            PeakSparsity = arguments.GetValue(peakSparsity) ?? options.PeakSparsity,
            OverlapPenalty = arguments.GetValue(overlap),
            KeepSurplus = arguments.GetValue(keepSurplus),
        };
        var fit = Plca.Fit(samples[0].Series, options, progress, terminal.Cancellation);
        if (fit.ClippedShare > 0)
        {
            terminal.Warn($"{100 * fit.ClippedShare:G2} % of the signal is negative and counts as 0");
        }

        return new Outcome(
            fit,
            new()
            {
                ["activation"] = options.Rule is { } given ? JsonWords.Of(given) : "auto",
                ["rule"] = fit.IsFinished ? "background-then-plain" : JsonWords.Of(fit.Rule),
                ["extra_background_share"] = fit.ExtraBackground?.Share,
                ["start"] = JsonWords.Of(options.Start),
                ["beta_a"] = options.ScanSparsity,
                ["beta_b"] = options.PeakSparsity,
                ["beta_c"] = fit.OverlapPenalty,
                ["divergence"] = fit.Divergence,
                ["input_clipped"] = fit.ClippedShare,
            },
            output => output.Write(ModelFile, fit.Model.Save))
        {
            Notes = [.. Notes(options, fit)],
        };
    }

    private static IEnumerable<string> Notes(PlcaOptions options, PlcaFit fit)
    {
        if (options.Rule is null && fit.Rule == ActivationRule.Plain)
        {
            yield return fit.IsFinished
                ? "The background rule took signal from the compounds, so the fit was finished with the plain rule."
                : "The background rule does not suit these data, so the plain rule was used.";
        }

        if (fit.ExtraBackground is { } background)
        {
            yield return $"A background with {100 * background.Share:F1} % of the signal was fitted besides the {fit.Components.Count} component(s). It counts in R2, and is in {Findings.BackgroundSpectrum} and {Findings.BackgroundProfile}.";
        }
        else if (options is { Rule: ActivationRule.Background, Components: not null } && fit.Components.All(component => component.Kind != ComponentKind.Empty))
        {
            yield return $"The background is one of the {fit.Components.Count} components and none is empty, so there may be more compounds; try more --components.";
        }
    }
}
