using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Workflows;

/// <summary>Sorts scans into runs, each a file or one of the samples in a file, and keeps a stretch of each.</summary>
internal static class ScanRuns
{
    /// <summary>The chosen scans as they arrive, each with the number of its run.</summary>
    /// <param name="scans">Each with its place in its input.</param>
    /// <param name="places">The scans of each run to keep, counted from 1.</param>
    /// <param name="seconds">The retention times to keep.</param>
    public static IEnumerable<(int Run, Scan Scan)> Select(IEnumerable<(int Index, Scan Scan)> scans, (double From, double To)? places = null, (double From, double To)? seconds = null)
    {
        // A table need not keep the scans of a sample together, so all runs of a file stay open until it ends.
        var open = new Dictionary<string, Run>();
        int runs = 0;
        string? file = null;
        foreach (var (index, scan) in scans)
        {
            if (index == 0 || file != scan.Path)
            {
                RefuseIfNothingKept();
                open.Clear();
                file = scan.Path;
            }

            if (!open.TryGetValue(scan.Sample ?? "", out var run))
            {
                open[scan.Sample ?? ""] = run = new Run(++runs, scan);
            }

            // The two polarities of a particle count as one scan.
            run.Place += run.Place > 0 && run.Last.Peaks is { } before && scan.Peaks is { } peaks && Polarities.ArePartners(before, peaks) ? 0 : 1;
            run.Last = scan;
            if (seconds is not null && scan.Stamp.RetentionSeconds is null)
            {
                throw new InputException(scan.Path, null, "there are no retention times for --window; choose scans with --scans");
            }

            if (Holds(places, run.Place) && Holds(seconds, scan.Stamp.RetentionSeconds))
            {
                run.AnyKept = true;
                yield return (run.Number, scan);
            }
        }

        RefuseIfNothingKept();

        void RefuseIfNothingKept()
        {
            if (open.Values.FirstOrDefault(run => !run.AnyKept) is { Last: var last, Place: var place })
            {
                string end = last.Stamp.RetentionSeconds is { } time ? $", the last at {time:G6} s" : "";
                throw new InputException(last.Path, null, $"no scan lies in the chosen range; there are {place}{end}");
            }
        }
    }

    private static bool Holds((double From, double To)? range, double? value) => range is not var (from, to) || (value >= from && value <= to);

    /// <summary>How far the reading of one run has come.</summary>
    private sealed class Run(int number, Scan first)
    {
        public int Number => number;

        public Scan Last { get; set; } = first;

        public int Place { get; set; }

        public bool AnyKept { get; set; }
    }
}
