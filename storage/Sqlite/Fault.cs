namespace Labeling.Storage;

/// <summary>Why a database cannot be used. Each kind of file puts these in its own words.</summary>
internal enum Fault
{
    DiskFull,
    DiskFailed,
    Busy,
    ReadOnly,
    CannotOpen,
    NotADatabase,
    Damaged,
}

/// <summary>The error for a user, given the file and SQLite's or our own detail.</summary>
internal delegate Exception FaultWording(Database database, Fault fault, string detail);
