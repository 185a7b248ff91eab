using Labeling.Common;
using Labeling.Storage;

namespace Labeling.LibraryDb;

/// <summary>One transaction on a library file, whose failures are errors in the user's terms.</summary>
internal static class Session
{
    /// <summary>How long to wait for another writer.</summary>
    private const int PatienceSeconds = 60;

    public enum Access
    {
        Read,

        /// <summary>Reading as much as a damaged file allows.</summary>
        Salvage,
        Write,
        Create,
    }

    /// <summary>Commits what <paramref name="work"/> did, or nothing if it throws. A writer locks before it reads, so writers take turns.</summary>
    public static T Run<T>(string path, Access access, Func<CheckedDatabase, T> work)
    {
        RefuseUnusable(path, access);
        using var database = new Database(path, access == Access.Create, TimeSpan.FromSeconds(PatienceSeconds), Explain);
        database.Execute(access switch { Access.Read => "BEGIN", Access.Salvage => $"{Salvage.Lenient}; BEGIN", _ => "BEGIN IMMEDIATE" });
        using var file = new CheckedDatabase(database, Schema.Layout);
        if (access != Access.Create)
        {
            Schema.RequireLibrary(file);
        }

        var result = work(file);
        if (access >= Access.Write)
        {
            file.Flush();
            database.Execute("COMMIT");
        }

        return result;
    }

    public static InputException NotALibrary(string path) =>
        new(path, null, "this is not a library database; make one with 'ionlabel library init'");

    private static void RefuseUnusable(string path, Access access)
    {
        if (Directory.Exists(path))
        {
            throw new InputException(path, null, "this is a folder; expected a library database");
        }

        if (access != Access.Create && !File.Exists(path))
        {
            throw new InputException(path, null, "no such file; expected a library database, which 'ionlabel library init' makes");
        }

        // SQLite would let an administrator write to a file that was marked read-only to protect it.
        if (access >= Access.Write && File.Exists(path) && new FileInfo(RealPath.Of(path)).IsReadOnly)
        {
            throw ReadOnly(path);
        }
    }

    private static InputException ReadOnly(string path) => new(path, null, "the library or its folder is read-only; change a copy, or allow writing");

    private static InputException Explain(Database database, Fault fault, string detail) => fault switch
    {
        Fault.NotADatabase => NotALibrary(database.Path),
        Fault.ReadOnly => ReadOnly(database.Path),
        Fault.Busy => new(database.Path, null, $"another program has kept the library locked for {PatienceSeconds} seconds; nothing was changed"),
        Fault.CannotOpen => new(database.Path, null, "cannot open the library; expected a folder that exists and allows it"),
        Fault.DiskFull or Fault.DiskFailed => new(database.Path, null, $"the disk is full or failed, or a size limit is reached ({detail}); nothing was changed"),
        _ => new(database.Path, null, $"the library is damaged ({detail}); 'ionlabel check FILE --rescue NEW.db' saves the sound part"),
    };
}
