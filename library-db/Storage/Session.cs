using System.Globalization;
using Labeling.Common;
using Microsoft.Data.Sqlite;

namespace Labeling.LibraryDb;

/// <summary>One transaction on a library file. SQLite's exceptions end here, as errors in the user's terms.</summary>
internal sealed class Session
{
    /// <summary>How long to wait for another writer.</summary>
    private const int PatienceSeconds = 60;

    private readonly SqliteConnection connection;

    private Session(string path, SqliteConnection connection)
    {
        Path = path;
        this.connection = connection;
    }

    public enum Access
    {
        Read,
        Write,
        Create,
    }

    public string Path { get; }

    /// <summary>Commits what <paramref name="work"/> did, or nothing if it throws. A writer locks before it reads, so writers take turns.</summary>
    public static T Run<T>(string path, Access access, Func<Session, T> work)
    {
        RefuseUnusable(path, access);

        // Readers ask for write access too: only then can SQLite roll back what a killed writer left. A protected file opens read-only.
        using var connection = Connect(System.IO.Path.GetFullPath(path), access == Access.Create ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite);
        var session = new Session(path, connection);
        try
        {
            connection.Open();
            session.Execute(access == Access.Read ? "BEGIN" : "BEGIN IMMEDIATE");
            var result = work(session);
            session.Execute("COMMIT");
            return result;
        }
        catch (SqliteException error)
        {
            throw session.Explain(error);
        }
    }

    /// <summary>Works on a copy in memory, which leaves the file as it is.</summary>
    public T OnCopy<T>(Func<Session, T> work)
    {
        using var copy = Connect(":memory:", SqliteOpenMode.Memory);
        copy.Open();
        connection.BackupDatabase(copy);
        return work(new Session(Path, copy));
    }

    public void Execute(string sql, params object?[] values) => ExecuteEach(sql, [values]);

    /// <summary>Runs one statement, whose parameters are $0, $1, ..., for each set of values.</summary>
    public void ExecuteEach(string sql, IEnumerable<object?[]> valueSets)
    {
        using var command = new SqliteCommand(sql, connection);
        foreach (object?[] values in valueSets)
        {
            Bind(command, values);
            command.ExecuteNonQuery();
        }
    }

    public List<object?[]> Query(string sql, params object?[] values)
    {
        using var command = new SqliteCommand(sql, connection);
        Bind(command, values);
        using var reader = command.ExecuteReader();
        var rows = new List<object?[]>();
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(i => reader.IsDBNull(i) ? null : reader.GetValue(i))]);
        }

        return rows;
    }

    /// <summary>The one whole number that a query gives, or 0 for null.</summary>
    public long Number(string sql) => Query(sql)[0][0] as long? ?? 0;

    public InputException NotALibrary() =>
        new(Path, null, "this is not a library database; make one with 'ionlabel library init'");

    private static SqliteConnection Connect(string source, SqliteOpenMode mode) =>
        new(new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false, DefaultTimeout = PatienceSeconds }.ToString());

    private static void Bind(SqliteCommand command, object?[] values)
    {
        command.Parameters.Clear();
        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters.AddWithValue("$" + i.ToString(CultureInfo.InvariantCulture), values[i] ?? DBNull.Value);
        }
    }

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
        if (access != Access.Read && File.Exists(path) && new FileInfo(RealPath.Of(path)).IsReadOnly)
        {
            throw ReadOnly(path);
        }
    }

    private static InputException ReadOnly(string path) => new(path, null, "the library or its folder is read-only; change a copy, or allow writing");

    private InputException Explain(SqliteException error) => error.SqliteErrorCode switch
    {
        SQLitePCL.raw.SQLITE_NOTADB => NotALibrary(),
        SQLitePCL.raw.SQLITE_READONLY or SQLitePCL.raw.SQLITE_PERM => ReadOnly(Path),
        SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED => new(Path, null, $"another program has kept the library locked for {PatienceSeconds} seconds; nothing was changed", error),
        SQLitePCL.raw.SQLITE_CANTOPEN => new(Path, null, "cannot open the library; expected a folder that exists and allows it", error),
        SQLitePCL.raw.SQLITE_FULL or SQLitePCL.raw.SQLITE_IOERR => new(Path, null, $"the disk is full or failed ({error.Message}); nothing was changed", error),
        _ => new(Path, null, $"the library is damaged ({error.Message})", error),
    };
}
