using System.CommandLine;
using System.Text.Json.Nodes;
using Labeling.Decomposition;
using Labeling.Engine;
using Labeling.Plots;

namespace Labeling.Cli.Decompose;

internal sealed class FcaCommand : DecompositionVerb
{
    private const string ClusteringTable = "clustering.csv", ClusteringPlot = "clustering.png";

    private readonly Option<double?> components = Count("--components", "How many components. [default: as the clustering function suggests]");

    private readonly Choice<FcaMethod> method = new(
        "--method",
        "How to separate: HALS, or a linear program, the same on wavelet coefficients, or l1 least squares. [default: hals]",
        ("hals", FcaMethod.Hals),
        ("lp", FcaMethod.LinearProgram),
        ("wavelet-lp", FcaMethod.WaveletLinearProgram),
        ("l1-ls", FcaMethod.L1LeastSquares));

    private readonly Option<int> level = CommonOptions.Integer("--level", "The finest of the three wavelet levels that are clustered; higher for broad bands.", 2, 1, 12);
    private readonly Option<double?> dispersion = CommonOptions.Number("--dispersion", "The width of the clustering function; lower finds more components. [default: 0.07]");
    private readonly Option<double?> sparseness = CommonOptions.Number("--sparseness", "The l1 penalty, for data scaled to a maximum of 1. [default: 0.03; 0.001 for l1-ls]");
    private readonly Option<double?> smoothness = CommonOptions.Number("--smoothness", "The penalty on rough spectra. [default: 0.1; 0 for mass spectra]");
    private readonly Option<bool> global = new("--global-mixing") { Description = "Let HALS solve for the whole mixing matrix at once, as the paper words it." };

    public FcaCommand()
        : base(
            "fca",
            "Find pure spectra in two or more infrared mixtures, even if there are more compounds than mixtures.",
            ("4", "1000", "1e-7"),
            [ClusteringTable, ClusteringPlot],
            "ionlabel decompose fca mixtures.csv --label --library pure.csv --out parts",
            "ionlabel decompose fca first.jdx second.jdx --components 3 --out parts")
    {
        Declare(AxisUnit.Wavenumber, components, method, level, dispersion, sparseness, smoothness, global);
    }

    protected override Outcome Fit(IReadOnlyList<Measurement> samples, ParseResult arguments, Action<FitProgress> progress, Terminal terminal)
    {
        var options = WithEffort(new FcaOptions(), arguments);
        options = options with
        {
            Components = CountOf(arguments, components),
            Method = arguments.GetValue(method),
            Level = arguments.GetValue(level),
            Dispersion = arguments.GetValue(dispersion) ?? options.Dispersion,
            Sparseness = arguments.GetValue(sparseness),
            Smoothness = arguments.GetValue(smoothness),
            GlobalMixingUpdate = arguments.GetValue(global),
        };
        var mixtures = samples[0].Series;
        var fit = Fca.Fit(mixtures, options, progress, terminal.Cancellation);
        if (Enumerable.Range(0, mixtures.Count).All(index => LooksLikeTransmittance(mixtures.Row(index))))
        {
            terminal.Warn("most values lie near the largest, as transmittances do; if they are, give --transmittance");
        }

        var clusters = fit.Clusters;
        var summary = new JsonObject
        {
            ["separation"] = JsonWords.Of(options.Method),
            ["level"] = options.Level,
            ["dispersion"] = options.Dispersion,
            ["suggested_components"] = clusters.SuggestedComponents,
            ["singular_values"] = JsonWords.Array(clusters.SingularValues),
            ["mixing_angles"] = mixtures.Count == 2 ? JsonWords.Array(clusters.Peaks.Select(peak => peak.AngleDegrees!.Value).Order()) : null,
        };
        return new Outcome(fit, summary, output => WriteClusters(output, clusters))
        {
            Notes = [$"The mixtures suggest {clusters.SuggestedComponents} component(s){(options.Components is null ? $"; check {ClusteringPlot}, and set another number with --components" : "")}."],
        };
    }

    private static bool LooksLikeTransmittance(double[] values) => values.Max() is > 0 and var largest && values.Count(value => value > 0.7 * largest) > values.Length / 2;

    private static void WriteClusters(OutputFolder output, MixingClusters clusters)
    {
        bool scanned = clusters.Values.Count > 0;
        var ranks = clusters.Peaks.Select((_, index) => index + 1.0);
        var heights = clusters.Peaks.Select(peak => peak.Height);
        output.WriteTable(ClusteringTable, csv =>
        {
            csv.Header(scanned ? "angle_degrees" : "peak", "clustering_function");
            foreach (var (place, value) in scanned ? clusters.AnglesDegrees.Zip(clusters.Values) : ranks.Zip(heights))
            {
                csv.Number(place).Number(value).EndRow();
            }
        });

        var function = new ChartAxis("Clustering function") { Min = 0 };
        var singular = clusters.SingularValues;
        Chart[] charts = scanned
            ? [new(
                new ChartAxis("Mixing angle (degrees)"),
                function,
                new LineSeries(null, clusters.AnglesDegrees, clusters.Values),
                new LineSeries("Peaks", clusters.Peaks.Select(peak => peak.AngleDegrees!.Value), heights) { Markers = true, Line = LineStyle.None })]
            : [
                new(new ChartAxis("Peak, by height") { Counts = true }, function, new StickSeries(null, ranks, heights)),
                new(
                    new ChartAxis("Dimension") { Counts = true },
                    new ChartAxis("Singular value / first", AxisScale.Logarithmic),
                    new LineSeries(null, singular.Select((_, index) => index + 1.0), singular) { Markers = true },
                    new LineSeries("Least significant value", [1, singular.Count], [0.01, 0.01]) { Line = LineStyle.Dashed, Color = Series.Grey }),
            ];
        output.Draw(ClusteringPlot, () => new Figure(charts) { Title = $"Suggested number of components: {clusters.SuggestedComponents}" });
    }
}
