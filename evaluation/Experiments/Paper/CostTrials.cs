using Labeling.Common;
using Labeling.Engine;
using Labeling.Plots;

namespace Labeling.Evaluation;

/// <summary>What a method costs for one spectrum, on average, at one value of the parameter that varies.</summary>
internal sealed record Cost(int Level, string Method, int Spectra, double Milliseconds, double? LpCalls, double Labels);

/// <summary>Times methods on one thread, by the processor time of the process, which other programs disturb least.</summary>
internal sealed class CostTrials(ExperimentSettings settings, string parameter)
{
    private readonly List<Cost> costs = [];

    /// <summary>One LP over the whole library for each box. Unlike in the paper, signatures that cannot reach range 1 are pinned first.</summary>
    public static LpMethod PlainDfs { get; } = new("DFS, plain", Method.FixedBound.Options with { Solver = SolverKind.Plain, Algorithm = SearchAlgorithm.DepthFirst });

    public static LpMethod PlainCrawling { get; } = new("Crawling, plain", PlainDfs.Options with { Algorithm = SearchAlgorithm.Crawl });

    public static LpMethod Dfs { get; } = new("DFS", PlainDfs.Options with { Solver = SolverKind.Auto });

    public static LpMethod Crawling { get; } = new("Crawling", PlainCrawling.Options with { Solver = SolverKind.Auto });

    public static IReadOnlyList<LpMethod> Searches { get; } = [PlainDfs, PlainCrawling, Dfs, Crawling];

    public void Run(int level, LpMethod method, SignatureLibrary library, Spectrum[] spectra)
    {
        using var labeler = new Labeler(library, method.Options);
        Run(level, method.Name, spectra, labeler.Label, results => (results.Average(result => result.LpCalls), results.Average(result => result.LabelCount)));
    }

    /// <summary>Times one pass after another until there is enough to measure, and keeps the best.</summary>
    public void Run<T>(int level, string method, Spectrum[] spectra, Func<Spectrum, T> label, Func<T[], (double? LpCalls, double Labels)> count)
    {
        settings.Step($"{parameter} {level}, {method}");

        // The first calls load the solver and build its model.
        Array.ForEach(spectra[..(spectra.Length / 10)], spectrum => label(spectrum));
        double least = double.PositiveInfinity, spent = 0, enough = settings.Quick ? 0 : 700;
        T[] results;
        do
        {
            var start = Environment.CpuUsage.TotalTime;
            results = Array.ConvertAll(spectra, spectrum =>
            {
                settings.Cancellation.ThrowIfCancellationRequested();
                return label(spectrum);
            });
            double pass = (Environment.CpuUsage.TotalTime - start).TotalMilliseconds;
            (least, spent) = (pass > 0 ? Math.Min(least, pass) : least, spent + pass);
        }
        while (spent <= enough);

        var (calls, labels) = count(results);
        costs.Add(new Cost(level, method, spectra.Length, least / spectra.Length, calls, labels));
    }

    /// <summary>One method's cost as a multiple of another's, as its range over the levels.</summary>
    public string Compare(string method, string baseline)
    {
        var pairs = costs.Where(cost => cost.Method == method).Zip(costs.Where(cost => cost.Method == baseline)).ToList();
        double[] times = [.. pairs.Select(pair => pair.First.Milliseconds / pair.Second.Milliseconds)];
        double[] calls = [.. pairs.Where(pair => pair.Second.LpCalls > 0).Select(pair => pair.First.LpCalls / pair.Second.LpCalls).OfType<double>()];
        return FormattableString.Invariant($"{method} against {baseline}: {times.Min():#,0.##} to {times.Max():#,0.##} times the time")
            + (calls.Length == 0 ? "" : FormattableString.Invariant($", {calls.Min():#,0.##} to {calls.Max():#,0.##} times the LP calls"));
    }

    /// <summary>How a method's cost changes from the first level to the last.</summary>
    public string Growth(string method)
    {
        Cost first = costs.First(cost => cost.Method == method), last = costs.Last(cost => cost.Method == method);
        return FormattableString.Invariant(
            $"{method} from {first.Level} to {last.Level} {parameter}: {first.Labels:#,0.#} to {last.Labels:#,0.#} labels, {first.LpCalls:N0} to {last.LpCalls:N0} LP calls, {last.Milliseconds / first.Milliseconds:#,0.#} times the time");
    }

    public void WriteTable(string fileName) => CsvWriter.WriteFile(settings.PathOf(fileName), table =>
    {
        table.Header(parameter, "method", "spectra", "milliseconds", "lp_calls", "labels");
        foreach (var cost in costs)
        {
            table.Number(cost.Level).Text(cost.Method).Number(cost.Spectra).Number(Math.Round(cost.Milliseconds, 5)).Number(cost.LpCalls).Number(cost.Labels).EndRow();
        }
    });

    public void Plot(string stem, string title, string axisTitle, params IEnumerable<string> methods) => RatioCharts.Save(settings, stem, title, Charts(null, axisTitle, methods));

    /// <summary>The time and the LP calls.</summary>
    public Chart[] Charts(string? title, string axisTitle, IEnumerable<string> methods)
    {
        var lines = methods.Select(method => costs.FindAll(cost => cost.Method == method)).ToList();
        var axis = new ChartAxis(axisTitle) { Ticks = [.. lines[0].Select(cost => (double)cost.Level)] };
        return [Of("Processor time for a spectrum, ms", cost => cost.Milliseconds), Of("LP calls for a spectrum", cost => cost.LpCalls)];

        Chart Of(string name, Func<Cost, double?> value) => new(
            axis,
            new ChartAxis(name, AxisScale.Logarithmic),
            lines.Where(line => line.Exists(cost => value(cost) > 0)).Select(line =>
                new LineSeries(line[0].Method, line.Select(cost => (double)cost.Level), line.Select(cost => value(cost) ?? double.NaN)) { Markers = true, Color = lines.IndexOf(line) }))
        { Title = title };
    }
}
