namespace Labeling.Workflows;

/// <summary>The forms that a library can be written in.</summary>
public enum LibraryFormat
{
    /// <summary>Everything but the history, as text that suits version control.</summary>
    Json,

    /// <summary>The same as a new database.</summary>
    Db,

    /// <summary>A CSV row for each peak, with all that is known of each signature.</summary>
    Table,

    /// <summary>MSP records, with all that is known of each signature.</summary>
    Msp,

    /// <summary>A table of formulas.</summary>
    Formulas,

    /// <summary>A table with a column for each signature.</summary>
    Columns,

    /// <summary>The 2004 program's signature file, which has no polarity.</summary>
    Edam,

    /// <summary>The 2004 program's list of compounds.</summary>
    Compounds,
}
