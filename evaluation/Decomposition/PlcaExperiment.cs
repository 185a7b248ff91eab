using System.Diagnostics;
using Labeling.Decomposition;
using Labeling.Generator;
using Labeling.Plots;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Labeling.Evaluation;

/// <summary>Figures 3 and 4 of the ICA-PLCA paper, on the stand-in for its recording. It runs on one thread, since it is timed.</summary>
internal sealed class PlcaExperiment() : Experiment("plca", "Signal-to-noise ratio and time of PLCA against iterations, from an ICA and from a random start.")
{
    private static readonly (string Name, PlcaStart Start)[] Starts = [("ICA", PlcaStart.Ica), ("ICA as published", PlcaStart.PublishedIca), ("random", PlcaStart.Random)];
    private static readonly (string Name, double Strength)[] Signals = [("strong", 1), ("weak", 0.15)];

    private protected override IReadOnlyList<string> Measure(ExperimentSettings settings)
    {
        int[] limits = settings.Quick ? [1, 10, 20] : [1, 2, 3, 5, 7, 10, 15, 20, 30, 45, 60];
        var points = Signals.SelectMany(signal => Enumerable.Range(0, settings.Quick ? 2 : 20).SelectMany(run => Run(settings, signal, run, limits)))
            .GroupBy(trial => (trial.Signal, trial.Start, trial.Iterations))
            .Select(runs => new Point(
                runs.Key.Signal,
                runs.Key.Start,
                runs.Key.Iterations,
                runs.Select(trial => trial.Snr).HarmonicMean(),
                runs.Select(trial => trial.Snr).Median(),
                runs.Min(trial => trial.Snr),
                runs.Min(trial => trial.Milliseconds)))
            .ToList();

        StudyTable.Write(
            settings.PathOf("plca.csv"),
            "signal,start,iterations,snr_db,median_run_db,worst_run_db,milliseconds",
            points.Select(p => new object?[] { p.Signal, p.Start, p.Iterations, p.Snr, p.Median, p.Worst, p.Milliseconds }));
        Chart Panel(string signal, string title, string measure, Func<Point, double> value) => new(
            new ChartAxis("Iterations"),
            new ChartAxis(measure) { Min = 0 },
            points.Where(p => p.Signal == signal).GroupBy(p => p.Start).Select(line => new LineSeries(line.Key, line.Select(p => (double)p.Iterations), line.Select(value)) { Markers = true }))
        { Title = title };
        new Figure(
            Panel("strong", "Strong signal, all runs", "SNR (dB)", p => p.Snr),
            Panel("weak", "Weak signal, all runs", "SNR (dB)", p => p.Snr),
            Panel("strong", "Strong signal, median run", "SNR (dB)", p => p.Median),
            Panel("strong", "Time, the start included", "Milliseconds", p => p.Milliseconds))
        { Columns = 2 }.Save(settings.PathOf("plca.png"));

        return [.. Signals.SelectMany(signal => Starts.Select(start =>
        {
            var line = points.Where(p => (p.Signal, p.Start) == (signal.Name, start.Name) && p.Iterations is 10 or 20 or 30);
            return $"{signal.Name} signal, {start.Name} start: "
                + string.Join("; ", line.Select(p => Invariant($"{p.Iterations} iterations {p.Snr:F1} dB (median run {p.Median:F1}) in {p.Milliseconds:F0} ms")));
        }))];
    }

    private static IEnumerable<Point> Run(ExperimentSettings settings, (string Name, double Strength) signal, int run, int[] limits)
    {
        settings.Step($"{signal.Name} signal, run {run + 1}");
        int seed = unchecked(settings.Seed * 1000 + run);
        var recording = PortalRecording.Generate(seed, signal.Strength);
        var series = StudyTable.Series(recording.Counts, PortalRecording.Channels);
        foreach (var (name, start) in Starts)
        {
            foreach (int limit in limits)
            {
                var clock = Stopwatch.StartNew();
                var fit = Plca.Fit(series, new PlcaOptions { Rule = ActivationRule.Background, Start = start, MaxIterations = limit, Tolerance = 0, Seed = ~seed }, null, settings.Cancellation);
                double milliseconds = clock.Elapsed.TotalMilliseconds, snr = SeparationScores.PassRatios(recording, fit).HarmonicMean();
                yield return new Point(signal.Name, name, limit, snr, snr, snr, milliseconds);
            }
        }
    }

    /// <summary>One run, or all runs of a setting: the paper's harmonic mean, the median and worst run, and the least time.</summary>
    private sealed record Point(string Signal, string Start, int Iterations, double Snr, double Median, double Worst, double Milliseconds);
}
