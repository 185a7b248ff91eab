using System.Runtime.InteropServices;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Reads a table with a row for each peak. Neighbouring rows make a record, within <see cref="RecordBorders"/> and for one stated polarity.</summary>
internal sealed class LongTableReader
{
    /// <summary>How many ids are remembered in order to notice rows that lie apart. It keeps memory flat.</summary>
    private const int RememberedIds = 10_000;

    /// <summary>How many records with m/z out of order are searched for one that comes twice. It keeps such tables fast.</summary>
    private const int SearchedRecords = 100;

    private readonly TableReader table;
    private readonly TableLayout layout;
    private readonly string defaultId;
    private readonly ReadOptions options;
    private readonly RecordColumns description;
    private readonly RecordBorders borders;
    private readonly PeakColumns[] sides;
    private readonly int cellsNeeded;
    private readonly bool isMass, isSigned;
    private readonly HashSet<(string, Polarity?)> seen = [];
    private bool warnedOfRepeat;
    private int searchesLeft = SearchedRecords;
    private long lastLine;

    /// <summary>Whether no position so far was below the one before it.</summary>
    private bool sorted = true;
    private double lastPosition = double.NegativeInfinity;

    public LongTableReader(TableReader table, TableLayout layout, string defaultId, ReadOptions options)
    {
        (this.table, this.layout, this.defaultId, this.options) = (table, layout, defaultId, options);
        sides = [.. layout.Peaks];
        isMass = layout.Unit == AxisUnit.MassToCharge;
        isSigned = layout.Sample(table, layout.AxisColumn).Any(cell => table.Number(cell) < 0);
        int id = RecordBorders.FindId(table, layout);
        int[] peakColumns = [.. sides.SelectMany(side => new[] { side.Position, side.Intensity })];
        description = new RecordColumns(table, layout, options, [id, .. peakColumns]);
        borders = new RecordBorders(table, layout, id, description);

        // The shorter of two lists that stand side by side leaves its cells out. Between blanks, that would shift the other's.
        bool ragged = sides is [var left, var right] && left.Position != right.Position && table.Separator != CellSplitter.WhiteSpace;
        cellsNeeded = 1 + ((int[])[.. ragged ? peakColumns.Order().Take(2) : peakColumns, borders.Columns[0], description.Polarity.Index]).Max();
        WarnOfUnknownNumbers([.. peakColumns, .. borders.Columns]);
        WarnOfTimesOfPeaks(id);
    }

    /// <summary>
    /// A table that is sorted by m/z from top to bottom, as a melted wide table is, has the rows of a spectrum scattered. So records
    /// are held back for as long as the table could be such a one, which for any other is until its second spectrum.
    /// </summary>
    public IEnumerable<PeakList> ReadAll()
    {
        List<Run> held = [];
        foreach (var run in ReadRuns())
        {
            held.Add(run);
            if (!sorted || held.Count > Limits.Points / 10)
            {
                sorted = false;
                foreach (var peaks in held.SelectMany(Finish))
                {
                    yield return peaks;
                }

                held.Clear();
            }
        }

        foreach (var peaks in Gather(held).SelectMany(Finish))
        {
            yield return peaks;
        }
    }

    private static IEnumerable<Run> Gather(List<Run> runs)
    {
        var groups = runs.GroupBy(run => (run.Key, run.Record.Polarity)).ToList();

        // An m/z that comes twice under one id shows that the id is simply used twice.
        if (groups.SelectMany(group => group.Zip(group.Skip(1)))
            .Any(pair => pair.First.Positions is [.., var last] && pair.Second.Positions is [var first, ..] && last == first))
        {
            return runs;
        }

        return groups.Select(group => new Run(group.First().Record, group.Key.Key)
        {
            Positions = [.. group.SelectMany(run => run.Positions)],
            Intensities = [.. group.SelectMany(run => run.Intensities)],
            Problem = group.Select(run => run.Problem).FirstOrDefault(problem => problem is not null),
        });
    }

    private static Run? Find(List<Run> open, Polarity? polarity)
    {
        foreach (var run in open)
        {
            if (run.Record.Polarity == polarity)
            {
                return run;
            }
        }

        return null;
    }

    /// <summary>A second column of the same heading may be a further spectrum, and in a table without ids so may any numbers.</summary>
    private void WarnOfUnknownNumbers(int[] taken)
    {
        bool IsKnown(string key) => key != layout.Keys[sides[0].Intensity]
            && (borders.Columns[0] >= 0 || ColumnNames.IsIndex(key) || ColumnNames.IsNoSpectrum(key) || ColumnNames.IsNoAxis(key) || ColumnNames.Intensity.Contains(key));
        string[] unknown = [.. Enumerable.Range(0, layout.Keys.Length).Except(taken)
            .Where(column => !IsKnown(layout.Keys[column]) && layout.Sample(table, column).Any(table.IsNumber)).Select(column => layout.Headings[column])];
        if (unknown.Length > 0)
        {
            options.Warn($"{table.Path}: intensities are read from {Excerpt.Of(layout.Headings[sides[0].Intensity])} and not from {ColumnNames.Listed(unknown)}; "
                + "if each column is a spectrum, head each with its name");
        }
    }

    /// <summary>A list of features has a time for each peak, and so falls apart into spectra of one peak.</summary>
    private void WarnOfTimesOfPeaks(int id)
    {
        const int TellingRows = 3;
        bool IsOfPeaks(int column) => layout.Sample(table, column) is { Length: >= TellingRows } cells && cells.All(cell => cell.Length > 0) && !CellSample.Repeats(cells);
        if ((id < 0 || CellSample.Lasts(layout.Sample(table, id))) && description.Measured.FirstOrDefault(IsOfPeaks, -1) is >= 0 and var measured)
        {
            options.Warn($"{table.Path}: {Excerpt.Of(layout.Headings[measured])} differs from row to row, so each row is read as a spectrum; if it belongs to single peaks, remove the column");
        }
    }

    private IEnumerable<Run> ReadRuns()
    {
        List<Run> open = [];
        while (table.Next())
        {
            if (IsNoData())
            {
                continue;
            }

            if (borders.Advance())
            {
                foreach (var run in open)
                {
                    yield return run;
                }

                open.Clear();
            }

            foreach (var side in sides)
            {
                AddRow(open, side);
            }

            lastLine = table.Line;
        }

        foreach (var run in open)
        {
            yield return run;
        }
    }

    private bool IsNoData()
    {
        if (TableLayout.IsTotal(table[0]))
        {
            options.Warn(table.Error("a row of totals is left out").Message);
            return true;
        }

        // Tables that were joined end to end repeat their header.
        var (position, intensity, _) = sides[0];
        return table[position].SequenceEqual(layout.Headings[position]) && table[intensity].SequenceEqual(layout.Headings[intensity]);
    }

    private void AddRow(List<Run> open, PeakColumns side)
    {
        var polarity = side.Polarity;
        string? problem = polarity is null ? description.Polarity.Read(out polarity) : null;
        problem = layout.CheckLength(table, cellsNeeded) ?? problem;

        // A row without a readable polarity goes with the rows above it. A bad one at the top takes the rows below with it.
        var run = open.Count > 0 && (polarity is null || open[^1] is { Record.Polarity: null, Problem: not null }) ? open[^1] : Find(open, polarity);
        if (run is null)
        {
            run = new Run(description.Describe(borders.Id ?? defaultId, borders.Sample) with { Polarity = polarity }, borders.Key);
            open.Add(run);
        }

        if ((problem ?? AddPeak(run, side.Position, side.Intensity)) is { } what)
        {
            run.Problem ??= table.Error($"record {Excerpt.Of(run.Record.Id)}: {what}");
        }
    }

    private string? AddPeak(Run run, int positionColumn, int intensityColumn)
    {
        // An id with neither is how a table says that a spectrum is empty. An m/z that two polarities share may have a peak in one.
        if (table[intensityColumn].IsEmpty && (table[positionColumn].IsEmpty || (sides.Length > 1 && sides[0].Position == sides[1].Position)))
        {
            return null;
        }

        if (!table.TryNumber(positionColumn, out double position) || (position < 0 && !isMass))
        {
            return $"{Excerpt.Of(layout.Headings[positionColumn])} is {Excerpt.Of(table[positionColumn])}; expected a number";
        }

        if (!table.TryNumber(intensityColumn, out double intensity) || (intensity < 0 && isMass))
        {
            return $"the intensity at {Numbers.Format(position)} is {Excerpt.Of(table[intensityColumn])}; expected a number{(isMass ? " of 0 or more" : "")}";
        }

        if (position < 0 && run.Record.Polarity == Polarity.Positive)
        {
            return $"m/z is {Numbers.Format(position)} in a positive spectrum; expected no minus sign";
        }

        if (run.Positions.Count == Limits.Points)
        {
            return PeakBuffer.TooMany;
        }

        if (!run.Falls && run.Positions is [.., var before] && position < before)
        {
            run.Falls = true;
            run.BeginsAnew = borders.Columns[0] < 0 && table.Line > lastLine + 1 && lastLine - run.Record.Line == run.Positions.Count - 1 && run.Positions.Count > 1;
        }

        sorted &= position >= lastPosition;
        lastPosition = position;
        run.Positions.Add(position);
        run.Intensities.Add(intensity);
        return null;
    }

    private PeakList[] Finish(Run run)
    {
        if (run.Problem is not null)
        {
            options.Skip(run.Problem);
            return [];
        }

        var record = run.Record.Polarity is null && (isSigned || layout.Polarity is not null) ? run.Record with { Polarity = layout.Polarity ?? Polarity.Positive } : run.Record;
        if (run.Falls && searchesLeft-- > 0 && (run.BeginsAnew || run.Positions.Distinct().Count() < run.Positions.Count))
        {
            searchesLeft = 0;
            options.Warn($"{table.Path}, line {record.Line}: the m/z of {Excerpt.Of(record.Id)} begin anew, but its rows are read as one spectrum; "
                + "if they are several, tell them apart in a column headed id or polarity");
        }

        var lists = record.SplitBySign(CollectionsMarshal.AsSpan(run.Positions), CollectionsMarshal.AsSpan(run.Intensities));
        foreach (var key in lists.Select(peaks => (run.Key, peaks.Polarity)))
        {
            if (!warnedOfRepeat && (seen.Count < RememberedIds ? !seen.Add(key) : seen.Contains(key)))
            {
                warnedOfRepeat = true;
                options.Warn($"{table.Path}, line {record.Line}: id {Excerpt.Of(record.Id)} comes again and is read as a further spectrum; "
                    + "if its rows belong together, sort the table by id");
            }
        }

        return lists;
    }

    private sealed class Run(PeakRecord record, string key)
    {
        public PeakRecord Record => record;

        public string Key => key;

        /// <summary>Whether some position is below the one before it.</summary>
        public bool Falls { get; set; }

        /// <summary>Whether the first that is follows a blank line or a repeated header, in a table without ids.</summary>
        public bool BeginsAnew { get; set; }

        public List<double> Positions { get; init; } = [];

        public List<double> Intensities { get; init; } = [];

        public InputException? Problem { get; set; }
    }
}
