using System.Runtime.CompilerServices;
using System.Text;
using SQLitePCL;

namespace Labeling.Storage;

/// <summary>A prepared statement. Parameters are given, and the columns of a row are read, in order from the left.</summary>
internal sealed class Statement(Database database, sqlite3_stmt handle) : IDisposable
{
    private nint pointer = handle.DangerousGetHandle();
    private int parameter, column;

    /// <summary>The type of the column that is read next.</summary>
    public ValueKind NextKind => NativeMethods.ColumnKind(pointer, column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Statement With(long? value) =>
        Bound(value is { } number ? NativeMethods.BindInteger(pointer, ++parameter, number) : NativeMethods.BindNull(pointer, ++parameter));

    public Statement WithReal(double? value) =>
        Bound(value is { } number ? NativeMethods.BindReal(pointer, ++parameter, number) : NativeMethods.BindNull(pointer, ++parameter));

    public Statement With(string? text) => text is null ? With((long?)null) : WithUtf8(Encoding.UTF8.GetBytes(text));

    public Statement WithUtf8(ReadOnlySpan<byte> text) => Bound(raw.sqlite3_bind_text(handle, ++parameter, text));

    public Statement WithBlob(ReadOnlySpan<byte> bytes) => Bound(raw.sqlite3_bind_blob(handle, ++parameter, bytes));

    /// <summary>Takes a string, a long, a double or null.</summary>
    public Statement WithValue(object? value) => value switch
    {
        string text => With(text),
        double number => WithReal(number),
        _ => With((long?)value),
    };

    /// <summary>Runs a statement that gives no rows, and makes it ready for new parameters.</summary>
    public void Run() => NextRow();

    /// <summary>Moves to the next row. After the last, the statement is ready for new parameters.</summary>
    public bool NextRow()
    {
        column = 0;
        int code = raw.sqlite3_step(handle);
        if (code == raw.SQLITE_ROW)
        {
            return true;
        }

        var failure = code == raw.SQLITE_DONE ? null : database.Failure(code);
        Reset();
        return failure is null ? false : throw failure;
    }

    public Statement Reset()
    {
        raw.sqlite3_reset(handle);
        parameter = 0;
        return this;
    }

    public long Integer() => NativeMethods.ColumnInteger(pointer, column++);

    public long? OptionalInteger() => SkipNull() ? null : Integer();

    public double Real() => NativeMethods.ColumnReal(pointer, column++);

    public double? OptionalReal() => SkipNull() ? null : Real();

    public string Text() => Encoding.UTF8.GetString(Bytes());

    public string? OptionalText() => SkipNull() ? null : Text();

    /// <summary>A blob, or text as UTF-8. It is valid until the next row.</summary>
    public ReadOnlySpan<byte> Bytes() => raw.sqlite3_column_blob(handle, column++);

    public void Skip() => column++;

    public void Dispose()
    {
        // SQLite answers calls on a null statement harmlessly.
        pointer = 0;
        handle.Dispose();
        database.Forget(this);
    }

    private bool SkipNull()
    {
        bool isNull = NextKind == ValueKind.Null;
        column += isNull ? 1 : 0;
        return isNull;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Statement Bound(int code)
    {
        if (code != raw.SQLITE_OK)
        {
            database.Check(code);
        }

        return this;
    }
}
