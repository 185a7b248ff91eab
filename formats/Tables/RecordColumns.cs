using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>The columns of a long or wide table that describe a whole spectrum: polarity, time, size and other text.</summary>
internal sealed class RecordColumns
{
    /// <summary>No aerosol inlet passes larger particles, so a size above this is likely in nm.</summary>
    private const double LargestMicrometres = 50;

    private readonly TableReader table;
    private readonly ReadOptions options;
    private readonly string[] headings;
    private readonly TimeColumn time;
    private readonly int retention, diameter;
    private readonly double secondsPerUnit, unitsPerMicrometre;
    private readonly int[] others;
    private readonly HashSet<int> warned = [];
    private readonly PeakRecord template;
    private bool sizeUnitInDoubt;

    public RecordColumns(TableReader table, TableLayout layout, ReadOptions options, IEnumerable<int> taken)
    {
        (this.table, this.options, headings) = (table, options, layout.Headings);
        Polarity = new PolarityColumn(table, layout, options);
        retention = ColumnNames.Find(layout.Keys, ColumnNames.Retention);
        time = new TimeColumn(table, layout, options, hasRetention: retention >= 0);
        retention = Math.Max(retention, time.ElapsedIndex);
        diameter = ColumnNames.Find(layout.Keys, ColumnNames.Diameter);
        bool HasUnit(int column, params string[] units) => column >= 0
            && units.Any(unit => Words.Key(headings[column] + layout.Units.ElementAtOrDefault(column)).EndsWith(unit, StringComparison.Ordinal));
        secondsPerUnit = HasUnit(retention, "min", "mins", "minutes") ? 60 : HasUnit(retention, "ms") ? 1e-3 : HasUnit(retention, "h", "hours") ? 3600 : 1;
        unitsPerMicrometre = HasUnit(diameter, "nm") ? 1000 : 1;
        sizeUnitInDoubt = !HasUnit(diameter, "nm", "um", "µm", "μm");

        // Numbers in further columns of a long table belong to single peaks.
        others = [.. Enumerable.Range(0, headings.Length).Except([.. taken, Polarity.Index, .. Measured])
            .Where(column => headings[column].Length > 0 && (layout.Shape == TableShape.Wide || layout.Sample(table, column).Any(IsText)))
            .Take(Limits.Fields)];
        template = new PeakRecord("", table.Path, null)
        {
            Unit = layout.Unit,
            IsProfile = layout.Unit == AxisUnit.Wavenumber,
            IsTransmittance = layout.Peaks is [var peaks] && layout.Keys[peaks.Intensity] == "transmittance",
        };
    }

    public PolarityColumn Polarity { get; }

    /// <summary>The column that names spectra when there is no id, or -1.</summary>
    public int TimeIndex => retention >= 0 ? retention : time.Index;

    /// <summary>The columns of times and sizes, of which a spectrum has one each.</summary>
    public IEnumerable<int> Measured => new[] { time.Index, time.DateIndex, retention, diameter }.Where(column => column >= 0);

    /// <param name="id">The record's id.</param>
    /// <param name="sample">The sample, file or run that it belongs to, if the table has a column for that.</param>
    public PeakRecord Describe(string id, string? sample = null)
    {
        var when = Time();
        double? size = Size();
        return template with
        {
            Id = id,
            Line = table.Line,
            Particle = when is null && size is null ? null : new ParticleInfo(when, size),
            RetentionSeconds = Number(retention) * secondsPerUnit,
            Metadata = others.Length == 0 && sample is null ? template.Metadata : Metadata(sample),
        };
    }

    private bool IsText(string cell) => cell.Length > 0 && table.Number(cell) is null;

    private Dictionary<string, string> Metadata(string? sample)
    {
        Dictionary<string, string> fields = sample is null ? [] : new() { ["sample"] = sample };
        foreach (int column in others.Where(column => !table[column].IsEmpty))
        {
            fields.TryAdd(headings[column].ToLowerInvariant(), table.Text(column));
        }

        return fields;
    }

    /// <summary>Instruments write 0 or -999 for a particle that was not sized.</summary>
    private double? Size()
    {
        double? size = Number(diameter) / unitsPerMicrometre;
        if (sizeUnitInDoubt && size > LargestMicrometres)
        {
            sizeUnitInDoubt = false;
            options.Warn(table.Error($"the size {Excerpt.Of(table[diameter])} is read as µm; if it is in nm, head the column 'size (nm)'").Message);
        }

        return size > 0 ? size : null;
    }

    private double? Number(int column)
    {
        double? value = table[column].IsEmpty ? null : table.Number(table[column]);
        if (value is null && !table[column].IsEmpty)
        {
            LeaveOut(column, "a number");
        }

        return value;
    }

    private DateTime? Time()
    {
        var value = table[time.Index].IsEmpty ? null : time.Read();
        if (value is null && !table[time.Index].IsEmpty)
        {
            LeaveOut(time.Index, "a date such as 2004-08-31 15:39:13");
        }

        return value;
    }

    private void LeaveOut(int column, string expected)
    {
        if (warned.Add(column))
        {
            options.Warn(table.Error($"{Excerpt.Of(headings[column])} is {Excerpt.Of(table[column])}; expected {expected}, so such values are left out").Message);
        }
    }
}
