namespace Labeling.Formats;

/// <summary>The rows of a delimited text or of a worksheet.</summary>
internal interface IRowSource
{
    /// <summary>What parts the cells: a space for any white space, or NUL in a worksheet.</summary>
    char Separator { get; }

    /// <summary>The comment lines at the top, without their mark.</summary>
    IReadOnlyList<string> Comments => [];

    /// <summary>Adds the next row's cells to an empty row and sets its line; false at the end.</summary>
    bool Read(Row row);
}
