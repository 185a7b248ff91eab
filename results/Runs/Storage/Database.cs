using Labeling.Common;
using SQLitePCL;

namespace Labeling.Results;

/// <summary>
/// One SQLite file, used by one thread at a time, whose failures come out in a user's words. It calls SQLite directly, since a run
/// inserts some twenty rows a spectrum and ADO.NET's parameters would cost more than the rows.
/// </summary>
internal sealed class Database : IDisposable
{
    private const int LockPatienceMilliseconds = 2000;
    private readonly sqlite3 handle;

    static Database() => Batteries_V2.Init();

    /// <summary>Even a reader asks for write access, which it needs to undo what a killed writer left half done.</summary>
    public Database(string path, bool create)
    {
        Path = path;
        int flags = raw.SQLITE_OPEN_READWRITE | raw.SQLITE_OPEN_NOMUTEX | (create ? raw.SQLITE_OPEN_CREATE : 0);
        int code = raw.sqlite3_open_v2(System.IO.Path.GetFullPath(path), out handle, flags, null);
        if (code != raw.SQLITE_OK)
        {
            using (handle)
            {
                throw Failure(code);
            }
        }

        raw.sqlite3_busy_timeout(handle, LockPatienceMilliseconds);
    }

    public string Path { get; }

    /// <summary>What to add to the message of a failed write.</summary>
    public string Advice { get; set; } = "";

    public void Execute(string sql) => Check(raw.sqlite3_exec(handle, sql));

    public Statement Prepare(string sql)
    {
        Check(raw.sqlite3_prepare_v2(handle, sql, out var statement));
        return new Statement(this, statement);
    }

    public IEnumerable<T> Query<T>(string sql, Func<Statement, T> readRow)
    {
        using var rows = Prepare(sql);
        while (rows.NextRow())
        {
            yield return readRow(rows);
        }
    }

    public long Integer(string sql) => Query(sql, row => row.Integer()).First();

    public void Check(int code)
    {
        if (code != raw.SQLITE_OK)
        {
            throw Failure(code);
        }
    }

    public Exception Failure(int code)
    {
        string detail = raw.sqlite3_errmsg(handle).utf8_to_string();
        return (code & 0xFF) switch
        {
            raw.SQLITE_FULL => new IOException($"cannot write {Path}: the disk is full{Advice}"),
            raw.SQLITE_IOERR => new IOException($"cannot use {Path}: the disk failed, is full, or a quota is used up{Advice}"),
            raw.SQLITE_BUSY or raw.SQLITE_LOCKED => new IOException($"{Path} is in use by another program; wait for it to end"),
            raw.SQLITE_READONLY or raw.SQLITE_PERM => new IOException($"cannot write {Path}: permission denied"),
            raw.SQLITE_CANTOPEN => new IOException($"cannot open {Path}: check that its folder exists and that you have permission"),
            raw.SQLITE_NOMEM => new InsufficientMemoryException(),
            _ => Damaged(detail),
        };
    }

    public InputException Damaged(string detail, Exception? cause = null) =>
        new(Path, null, $"the run is damaged ({detail}); expected it as 'ionlabel label' wrote it", cause);

    public void Dispose() => handle.Dispose();
}
