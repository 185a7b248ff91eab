namespace Labeling.LibraryDb;

/// <summary>One step in the history of a library database.</summary>
/// <param name="Number">Counted from 1, which is the making of the library.</param>
/// <param name="Time">When it was made, to the second.</param>
/// <param name="Description">What was done.</param>
/// <param name="Hash">The content hash of the enabled signatures afterwards, as results state it.</param>
public sealed record LibraryChange(long Number, DateTimeOffset Time, string Description, string Hash)
{
    /// <summary>The number of the change that this one took back, if it is an undo.</summary>
    public long? Undoes { get; init; }

    /// <summary>Whether a later change took this one back.</summary>
    public bool IsUndone { get; init; }
}
