using System.Text.Json;
using System.Text.Json.Nodes;
using Labeling.Common;
using Labeling.Decomposition;
using Labeling.Engine;
using Labeling.Plots;
using Labeling.Results;

namespace Labeling.Cli.Decompose;

/// <summary>Writes a finished decomposition into its folder and tells the user about it.</summary>
/// <param name="method">The command's name.</param>
/// <param name="samples">The data; more than one only for PARAFAC2.</param>
/// <param name="outcome">The fit.</param>
/// <param name="labels">One for each component, or null without --label.</param>
/// <param name="seed">The seed that was used.</param>
internal sealed class Findings(string method, IReadOnlyList<Measurement> samples, Outcome outcome, IReadOnlyList<LabeledComponent>? labels, int seed)
{
    public const string BackgroundSpectrum = "background_spectrum.csv", BackgroundProfile = "background_profile.csv";

    private const string Spectra = "spectra.csv", Profiles = "profiles.csv", Summary = "summary.json", Labels = "labels.jsonl";
    private const string NamedProfiles = "named_profiles.csv", NamedAmounts = "named_amounts.csv", SpectraPlot = "spectra.png", ProfilesPlot = "profiles.png";
    private const int SummaryVersion = 1;

    public static IEnumerable<string> Files => [Spectra, Profiles, Summary, Labels, NamedProfiles, NamedAmounts, SpectraPlot, ProfilesPlot];

    private MixtureFit Fit => outcome.Fit;

    public void Deliver(OutputFolder output, Terminal terminal)
    {
        string axis = Fit.Axis.Unit switch { AxisUnit.MassToCharge => "mz", AxisUnit.Wavenumber => "wavenumber", _ => "channel" };
        void Write(string spectra, string profiles, IReadOnlyList<Component> components)
        {
            output.WriteColumns(spectra, [(axis, [.. Fit.Axis.Positions.Select(position => $"{position}")])], components.Select(component => (component.Id, component.Spectrum)));
            output.WriteColumns(profiles, RowKeys(), components.Select(component => (component.Id, component.Profile)));
        }

        Write(Spectra, Profiles, Fit.Components);
        if (Fit is PlcaFit { ExtraBackground: { } background })
        {
            Write(BackgroundSpectrum, BackgroundProfile, [background]);
        }

        if (labels is not null)
        {
            WriteLabels(output, labels);
        }

        outcome.WriteOwnFiles(output);
        output.Write(Summary, path => AtomicFile.WriteText(path, text => text.WriteLine(Summarize().ToJsonString(new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        }))));

        var plots = new ComponentPlots(Fit, samples, labels);
        if (Fit.Components.Any(component => component.Kind != ComponentKind.Empty))
        {
            output.Draw(SpectraPlot, plots.Spectra);
            output.Draw(ProfilesPlot, plots.Profiles);
        }

        foreach (string line in outcome.Preamble.Concat(ComponentTable.Lines(Fit, labels)))
        {
            terminal.Out.WriteLine(Terminal.Printable(line));
        }

        terminal.Out.Flush();
        Conclude(output, terminal);
    }

    private void Conclude(OutputFolder output, Terminal terminal)
    {
        if (!Figure.CanDraw)
        {
            terminal.Warn("there are no plots, since no font is installed");
        }

        if (output.Leftovers.ToList() is [_, ..] leftovers)
        {
            terminal.Warn($"{string.Join(", ", leftovers)} in {output.Root} belong to an earlier run");
        }

        if (labels?.MaxBy(label => label.ClippedShare) is { } most)
        {
            terminal.Note(most.ClippedShare > 0
                ? $"Negative signal was set to 0 before labeling: up to {100 * most.ClippedShare:G2} % of a spectrum ({most.Component.Id})."
                : "No negative signal had to be clipped before labeling.");
        }

        foreach (string note in outcome.Notes)
        {
            terminal.Note(note);
        }

        var (reason, iterations, start, starts) = Fit.Convergence;
        int empty = Fit.Components.Count(component => component.Kind == ComponentKind.Empty);
        string stop = reason switch
        {
            StopReason.Converged => $"converged after {iterations} iterations",
            StopReason.IterationLimit => $"stopped by the iteration limit, after {iterations}",
            _ => "solved directly",
        };
        terminal.Note($"{Fit.Components.Count} component(s){(empty > 0 ? $", {empty} of them empty" : "")}; R2 {Fit.R2:F3} %; {stop}{(starts > 1 ? $" (start {start} of {starts})" : "")}. Written to {output.Root}.");
    }

    /// <summary>The columns that say which scan a row of profiles is.</summary>
    private List<(string, IReadOnlyList<string?>)> RowKeys()
    {
        var stamps = samples.SelectMany(sample => sample.Stamps).ToList();
        var (sources, ids) = (samples[0].Sources, samples[0].Series.Ids);

        // Where each file holds one spectrum with a name of its own, the id says it all.
        int distinct = sources.Distinct().Count();
        bool bySample = Fit is Parafac2Fit || (distinct > 1 && (distinct < ids.Count || ids.Distinct().Count() < ids.Count));
        List<(string Heading, IReadOnlyList<string?> Cells)> keys =
        [
            ("sample", [.. samples.SelectMany(sample => sample.Sources.Select(source => bySample ? source : null))]),
            ("id", [.. samples.SelectMany(sample => sample.Series.Ids)]),
            ("retention_s", [.. stamps.Select(stamp => stamp.RetentionSeconds is { } seconds ? $"{seconds}" : null)]),
            ("time", [.. stamps.Select(stamp => stamp.Time is { } time ? $"{time:yyyy-MM-ddTHH:mm:ss.FFF}" : null)]),
        ];
        return [.. keys.Where(key => key.Cells.Any(cell => cell is not null))];
    }

    private void WriteLabels(OutputFolder output, IReadOnlyList<LabeledComponent> labeled)
    {
        output.Write(Labels, path => AtomicFile.Write(path, stream =>
        {
            using var writer = new JsonLinesWriter(stream);
            foreach (var result in labeled.SelectMany(label => label.Results))
            {
                writer.Write(result);
            }

            writer.Complete();
        }));

        var named = ComponentLabeler.ProfilesByName(labeled);
        output.WriteColumns(NamedProfiles, RowKeys(), named.Select(entry => (entry.Name, entry.Intensities)));
        if (Fit is Parafac2Fit)
        {
            output.WriteColumns(
                NamedAmounts,
                [("sample", [.. samples.Select(sample => sample.Name)])],
                named.Select(entry => (entry.Name, (IReadOnlyList<double>)[.. Measurement.Split(samples, entry.Intensities).Select(part => part.Sum())])));
        }
    }

    private JsonObject Summarize()
    {
        var summary = new JsonObject
        {
            ["version"] = SummaryVersion,
            ["method"] = method,
            ["components"] = Fit.Components.Count,
            ["active_components"] = Fit.Components.Count(component => component.Kind != ComponentKind.Empty),
            ["r2"] = Fit.R2,
            ["stop_reason"] = JsonWords.Of(Fit.Convergence.Reason),
            ["iterations"] = Fit.Convergence.Iterations,
            ["starts"] = Fit.Convergence.Starts,
            ["best_start"] = Fit.Convergence.Start,
            ["seed"] = seed,
            ["spectra"] = samples.Sum(sample => sample.Series.Count),
            ["channels"] = Fit.Axis.Count,
        };
        foreach (var (name, value) in outcome.Summary.Where(field => field.Value is not null))
        {
            summary[name] = value!.DeepClone();
        }

        summary["details"] = new JsonArray([.. Fit.Components.Select((component, k) => Detail(component, labels?[k]))]);
        return summary;
    }

    private static JsonObject Detail(Component component, LabeledComponent? label)
    {
        var detail = new JsonObject { ["id"] = component.Id, ["kind"] = JsonWords.Of(component.Kind), ["share"] = component.Share };
        if (label is not null && component.Kind != ComponentKind.Empty)
        {
            detail["name"] = label.Name;
            detail["match"] = JsonWords.Of(label.Quality);
            detail["cosine"] = label.Cosine;
            detail["clipped"] = label.ClippedShare;
            detail["nearest"] = new JsonArray([.. label.Matches.Select(match => new JsonObject { ["name"] = match.Name, ["cosine"] = match.Cosine, ["quantity"] = match.Quantity })]);
        }

        return detail;
    }
}
