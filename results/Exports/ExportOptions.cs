namespace Labeling.Results;

/// <summary>The file format of an export.</summary>
public enum ExportFormat
{
    /// <summary>Comma-separated text with a header.</summary>
    Csv,

    /// <summary>One JSON object a line.</summary>
    JsonLines,

    /// <summary>Apache Parquet, with typed columns.</summary>
    Parquet,
}

/// <summary>What an export holds.</summary>
public enum ExportTable
{
    /// <summary>What labeling itself writes: a row for each ion of each spectrum, or in JSON Lines each spectrum's whole result.</summary>
    Results,

    /// <summary>A row for each particle and a column for each ion.</summary>
    Matrix,

    /// <summary>A row for each step of time and ion, with counts and the mean quantity. Steps with no particle are left out.</summary>
    TimeSeries,
}

/// <summary>What the cells of a matrix hold.</summary>
public enum MatrixValue
{
    /// <summary>The ion's quantity in the best fit.</summary>
    Quantity,

    /// <summary>The word present, uncertain, minor or absent.</summary>
    Presence,
}

/// <summary>The settings of <see cref="RunExport"/>.</summary>
public sealed record ExportOptions
{
    /// <summary>What to write.</summary>
    public ExportTable Table { get; init; }

    /// <summary>Which particles.</summary>
    public ParticleFilter Filter { get; init; } = new();

    /// <summary>The ions that get rows or columns; null means all. Labels always stay whole.</summary>
    public IReadOnlyList<string>? Ions { get; init => field = value is null ? null : [.. value]; }

    /// <summary>What the cells of a matrix hold.</summary>
    public MatrixValue Values { get; init; }

    /// <summary>The length of a time series' steps. Steps that divide a day start at midnight, and weeks on a Monday.</summary>
    public TimeSpan Step { get; init => field = value > TimeSpan.Zero ? value : throw new ArgumentException("the time step is not above 0; expected a length such as 1h"); } = TimeSpan.FromHours(1);
}

/// <summary>What an export took in.</summary>
/// <param name="Count">The spectra in a table of results, or the particles in a matrix or time series.</param>
/// <param name="WithoutTime">The particles that a time series left out because they have no time.</param>
public sealed record ExportSummary(long Count, long WithoutTime = 0);
