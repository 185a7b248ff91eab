using System.Runtime.InteropServices;

namespace Labeling.Storage;

/// <summary>
/// The calls that are made for every value. Each takes a few nanoseconds and never blocks, so it goes straight to the library that
/// SQLitePCL loads: counting references to a handle and leaving managed code would cost several times as much.
/// </summary>
internal static class NativeMethods
{
    private const string Library = "e_sqlite3";

    [DllImport(Library, EntryPoint = "sqlite3_bind_int64"), SuppressGCTransition]
    public static extern int BindInteger(nint statement, int parameter, long value);

    [DllImport(Library, EntryPoint = "sqlite3_bind_double"), SuppressGCTransition]
    public static extern int BindReal(nint statement, int parameter, double value);

    [DllImport(Library, EntryPoint = "sqlite3_bind_null"), SuppressGCTransition]
    public static extern int BindNull(nint statement, int parameter);

    [DllImport(Library, EntryPoint = "sqlite3_column_type"), SuppressGCTransition]
    public static extern ValueKind ColumnKind(nint statement, int column);

    [DllImport(Library, EntryPoint = "sqlite3_column_int64"), SuppressGCTransition]
    public static extern long ColumnInteger(nint statement, int column);

    [DllImport(Library, EntryPoint = "sqlite3_column_double"), SuppressGCTransition]
    public static extern double ColumnReal(nint statement, int column);
}

/// <summary>The types of SQLite's values, by its own numbers.</summary>
internal enum ValueKind
{
    Integer = 1,
    Real = 2,
    Text = 3,
    Blob = 4,
    Null = 5,
}
