using Labeling.Common;

namespace Labeling.LibraryDb;

/// <summary>
/// A library in one SQLite file, with its whole history. Each call is one transaction and holds nothing open afterwards, so
/// any number of threads and programs may share the file. A file that cannot be used gives an <see cref="InputException"/>.
/// </summary>
public sealed class LibraryDatabase
{
    private LibraryDatabase(string path) => Path = path;

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>Opens an existing library. One with an older schema is upgraded by the first change made to it.</summary>
    public static LibraryDatabase Open(string path)
    {
        Session.Run(path, Session.Access.Read, file => file.Version);
        return new LibraryDatabase(path);
    }

    /// <summary>Makes a new library. It never replaces a file.</summary>
    public static LibraryDatabase Create(string path, LibraryContents contents, string description = "create") =>
        TryCreate(path, contents, description)
            ? new LibraryDatabase(path)
            : throw new InputException(path, null, "the file already exists; choose another name or delete it first");

    /// <summary>Opens a library, first making it with <paramref name="initial"/> if there is no such file.</summary>
    public static LibraryDatabase OpenOrCreate(string path, LibraryContents initial)
    {
        TryCreate(path, initial, "create");
        return Open(path);
    }

    /// <summary>The library as it is now.</summary>
    public LibraryContents Read() => Reading(store => store.Read(store.LastChange));

    /// <summary>The library as it was just after the change with this number.</summary>
    /// <exception cref="ArgumentException">There is no such change.</exception>
    public LibraryContents ReadAfter(long change) => Reading(store => StateAfter(store, change));

    /// <summary>All changes, oldest first.</summary>
    public IReadOnlyList<LibraryChange> History() => Reading(store => store.History());

    /// <summary>
    /// Replaces the contents by what <paramref name="edit"/> makes of them, and records that. No other writer comes in
    /// between, and if the edit throws, nothing changes.
    /// </summary>
    /// <returns>The record, or null if the edit changed nothing.</returns>
    public LibraryChange? Change(string description, Func<LibraryContents, LibraryContents> edit) =>
        Writing(store => store.Write(edit(store.Read(store.LastChange)), description));

    /// <summary>Takes back the latest change that still stands, and records that. Each further call goes one change further back.</summary>
    /// <exception cref="InputException">Only the making of the library is left.</exception>
    public LibraryChange Undo() => Writing(store =>
    {
        var last = store.History().FindLast(change => change is { Number: > 1, Undoes: null, IsUndone: false })
            ?? throw new InputException(Path, null, "there is nothing to undo");
        return store.Write(store.Read(last.Number - 1), $"undo {last.Description}", last.Number)!;
    });

    /// <summary>Brings back the state just after any earlier change, an undone one too, as a new change.</summary>
    /// <returns>The record, or null if that is the present state.</returns>
    /// <exception cref="ArgumentException">There is no such change.</exception>
    public LibraryChange? Restore(long change) =>
        Writing(store => store.Write(StateAfter(store, change), FormattableString.Invariant($"restore the state after change {change}")));

    private static LibraryContents StateAfter(StateStore store, long change) => change >= 1 && change <= store.LastChange
        ? store.Read(change)
        : throw new ArgumentException(FormattableString.Invariant($"the library has no change {change}; expected 1 to {store.LastChange}"));

    /// <summary>An empty file counts as none, since that is what an interrupted creation leaves.</summary>
    private static bool TryCreate(string path, LibraryContents contents, string description) =>
        !RealPath.HasContent(path) && Session.Run(path, Session.Access.Create, file =>
        {
            // Another program may have made it between the look at its length and the lock.
            if (file.Database.Integer("SELECT count(*) FROM sqlite_schema") > 0)
            {
                return false;
            }

            file.Create();
            new StateStore(file).Write(contents, description);
            return true;
        });

    private T Reading<T>(Func<StateStore, T> read) => Session.Run(Path, Session.Access.Read, file => read(new StateStore(file)));

    private T Writing<T>(Func<StateStore, T> write) => Session.Run(Path, Session.Access.Write, file =>
    {
        file.PrepareToWrite();
        return write(new StateStore(file));
    });
}
