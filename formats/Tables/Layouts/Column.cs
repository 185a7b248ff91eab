using Labeling.Engine;

namespace Labeling.Formats;

internal enum Role
{
    /// <summary>Left out.</summary>
    None,

    /// <summary>Tells records apart, alone or with others.</summary>
    Id,
    Axis,
    Intensity,
    Polarity,

    /// <summary>The day, or its year, month or day.</summary>
    Date,

    /// <summary>The time with or without its day, or its hour, minute or second.</summary>
    Time,

    /// <summary>The time since the start.</summary>
    Retention,
    Size,
    Attribute,

    /// <summary>Says what each row measures. Only the rows that have the column's <see cref="Column.Name"/> are read.</summary>
    Quantity,
}

/// <summary>How the cells of a column state a polarity.</summary>
internal enum PolarityStyle
{
    /// <summary>pos, negative, +, -1, ESI-; or 1 and 0, or true and false.</summary>
    Words,

    /// <summary>A number whose sign counts, and 0 for unknown.</summary>
    Charges,

    /// <summary>Names such as NO2-.</summary>
    Ions,
}

/// <summary>One column of a <see cref="TableLayout"/>.</summary>
internal sealed record Column(int Index, Heading Heading, Role Role = Role.None)
{
    /// <summary>Why it is left out; null if there is nothing in it that anybody would miss.</summary>
    public string? Reason { get; init; }

    /// <summary>For intensities, the column of their positions; -1 if they all lie at <see cref="Position"/>.</summary>
    public int Axis { get; init; } = -1;

    public double Position { get; init; }

    /// <summary>For intensities, the id of their spectrum; empty if the rows give it. For a quantity, the one that is read.</summary>
    public string Name { get; init; } = "";

    /// <summary>For intensities, what the header states. For polarities, what 1 or true means, if that is known.</summary>
    public Polarity? Polarity { get; init; }

    public PolarityStyle Style { get; init; }

    /// <summary>The seconds in a unit of retention time or of the time of day, or the units of size in a micrometre; null if no unit is given.</summary>
    public double? Scale { get; init; }

    /// <summary>For a time that is a number, what it counts.</summary>
    public DateScale? DateScale { get; init; }
}
