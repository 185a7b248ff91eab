namespace Labeling.Formats;

/// <summary>The rows of a delimited text or of a worksheet.</summary>
internal interface IRowSource
{
    /// <summary>What parts the cells: a space for any white space, or NUL in a worksheet.</summary>
    char Separator { get; }

    /// <summary>Adds the next row's cells to an empty row and sets its line and comments; false at the end.</summary>
    bool Read(Row row);
}
