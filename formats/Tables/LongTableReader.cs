using System.Runtime.InteropServices;
using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Reads a table with a row for each peak. Neighbouring rows of one id and one stated polarity make a record.</summary>
internal sealed class LongTableReader
{
    /// <summary>How many ids are remembered in order to notice rows that lie apart. It keeps memory flat.</summary>
    private const int RememberedIds = 10_000;

    private readonly TableReader table;
    private readonly TableLayout layout;
    private readonly string defaultId;
    private readonly ReadOptions options;
    private readonly RecordColumns description;
    private readonly int idColumn, positionColumn, intensityColumn;
    private readonly bool isMass, isSigned;
    private readonly HashSet<(string, Polarity?)> seen = [];
    private bool warnedOfRepeat;

    /// <summary>Whether no position so far was below the one before it.</summary>
    private bool sorted = true;
    private double lastPosition = double.NegativeInfinity;

    public LongTableReader(TableReader table, TableLayout layout, string defaultId, ReadOptions options)
    {
        (this.table, this.layout, this.defaultId, this.options) = (table, layout, defaultId, options);
        positionColumn = layout.AxisColumn;
        intensityColumn = ColumnNames.Find(layout.Keys, ColumnNames.Intensity);
        isMass = layout.Unit == AxisUnit.MassToCharge;
        isSigned = table.Preview.Skip(layout.FirstRow).Any(row => table.Number(row.ElementAtOrDefault(positionColumn)) < 0);
        idColumn = FindIdColumn();
        description = new RecordColumns(table, layout, options, [idColumn, positionColumn, intensityColumn]);
        idColumn = idColumn >= 0 ? idColumn : description.TimeColumn;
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
        var groups = runs.GroupBy(run => (run.Record.Id, run.Record.Polarity)).ToList();

        // An m/z that comes twice under one id shows that the id is simply used twice.
        if (groups.SelectMany(group => group.Zip(group.Skip(1)))
            .Any(pair => pair.First.Positions is [.., var last] && pair.Second.Positions is [var first, ..] && last == first))
        {
            return runs;
        }

        return groups.Select(group => new Run(group.First().Record)
        {
            Positions = [.. group.SelectMany(run => run.Positions)],
            Intensities = [.. group.SelectMany(run => run.Intensities)],
            Problem = group.Select(run => run.Problem).FirstOrDefault(problem => problem is not null),
        });
    }

    /// <summary>A column with a known heading, or else a first column whose values repeat from row to row as ids do.</summary>
    private int FindIdColumn()
    {
        string[] firstCells = [.. table.Preview.Skip(layout.FirstRow).Select(row => row[0])];
        int named = ColumnNames.Find(layout.Keys, ColumnNames.Id);
        bool isFree = positionColumn != 0 && !ColumnNames.Intensity.Concat(ColumnNames.Polarity).Contains(layout.Keys[0]) && layout.Keys[0] != "date";
        return named < 0 && isFree && firstCells.Zip(firstCells.Skip(1)).Any(pair => pair.First == pair.Second && pair.First.Length > 0) ? 0 : named;
    }

    private IEnumerable<Run> ReadRuns()
    {
        List<Run> open = [];
        string? idCell = null;
        while (table.Next())
        {
            if (IsNoData())
            {
                continue;
            }

            // An id that is written only on a spectrum's first row, as merged cells leave it, holds for the rows below.
            if (idCell is null || (!table[idColumn].IsEmpty && !table[idColumn].SequenceEqual(idCell) && !IsCutOffId(idCell)))
            {
                foreach (var run in open)
                {
                    yield return run;
                }

                open.Clear();
                idCell = table[idColumn].ToString();
            }

            AddRow(open);
        }

        foreach (var run in open)
        {
            yield return run;
        }
    }

    /// <summary>A row that breaks off inside its id still spoils the record it belongs to.</summary>
    private bool IsCutOffId(string idCell) => table.Count == idColumn + 1 && table.Count < layout.Headings.Length && idCell.AsSpan().StartsWith(table[idColumn]);

    private bool IsNoData()
    {
        if (TableLayout.IsTotal(table[0]))
        {
            options.Warn(table.Error("a row of totals is left out").Message);
            return true;
        }

        // Tables that were joined end to end repeat their header.
        return table[positionColumn].SequenceEqual(layout.Headings[positionColumn]) && table[intensityColumn].SequenceEqual(layout.Headings[intensityColumn]);
    }

    private void AddRow(List<Run> open)
    {
        string? problem = description.ReadPolarity(out var polarity);
        problem = layout.CheckLength(table, Math.Max(Math.Max(positionColumn, intensityColumn), Math.Max(idColumn, description.PolarityColumn)) + 1) ?? problem;

        // A row without a readable polarity goes with the rows above it. A bad one at the top takes the rows below with it.
        var run = open.Count > 0 && (polarity is null || open[^1] is { Record.Polarity: null, Problem: not null })
            ? open[^1]
            : open.Find(other => other.Record.Polarity == polarity);
        if (run is null)
        {
            string id = open.Count > 0 ? open[0].Record.Id : table[idColumn].IsEmpty ? defaultId : table.Text(idColumn);
            run = new Run(description.Describe(id) with { Polarity = polarity });
            open.Add(run);
        }

        if ((problem ?? AddPeak(run)) is { } what)
        {
            run.Problem ??= table.Error($"record {Excerpt.Of(run.Record.Id)}: {what}");
        }
    }

    private string? AddPeak(Run run)
    {
        // An id with neither is how a table says that a spectrum is empty.
        if (table[positionColumn].IsEmpty && table[intensityColumn].IsEmpty)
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

        var record = isSigned && run.Record.Polarity is null ? run.Record with { Polarity = Polarity.Positive } : run.Record;
        var lists = record.SplitBySign(CollectionsMarshal.AsSpan(run.Positions), CollectionsMarshal.AsSpan(run.Intensities));
        foreach (var key in lists.Select(peaks => (peaks.Id, peaks.Polarity)))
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

    private sealed class Run(PeakRecord record)
    {
        public PeakRecord Record => record;

        public List<double> Positions { get; init; } = [];

        public List<double> Intensities { get; init; } = [];

        public InputException? Problem { get; set; }
    }
}
