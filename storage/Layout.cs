namespace Labeling.Storage;

/// <summary>A table, index or view as SQLite records it.</summary>
internal sealed record SchemaEntry(string Type, string Name, string Table, string Sql)
{
    public static List<SchemaEntry> Of(Database database) => [.. database.Query(
        "SELECT type, name, tbl_name, sql FROM sqlite_schema WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite%'", row => new SchemaEntry(row.Text(), row.Text(), row.Text(), row.Text()))];

    public string Drop => $"DROP {Type} IF EXISTS \"{Name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}

/// <summary>
/// The present format of one kind of file, given as SQL. Checksums, migration, checking and rescue all follow from that text.
/// Each table ends with the column <c>seal INTEGER</c>, and is keyed by a first column <c>INTEGER PRIMARY KEY</c>, by its first two
/// (a whole number and a rank, WITHOUT ROWID), or by its rowid. Keys are 0 or more. Older files read as if a later table were empty
/// and a later column null, so a new column goes just before the seal and allows null.
/// </summary>
/// <param name="applicationId">Tells this kind of file from other databases.</param>
/// <param name="version">The number of the format. Those before <see cref="FirstSealedVersion"/> have no checksums.</param>
/// <param name="sql">Makes the tables, indexes and views.</param>
/// <param name="firstTables">The tables of format 1, which no file may lack.</param>
internal sealed class Layout(int applicationId, int version, string sql, params string[] firstTables)
{
    public const int FirstSealedVersion = 2;

    /// <summary>Holds the last key of each table, without which a table that lost its end would seem whole.</summary>
    public const string Ends = "table_ends";

    private readonly Lazy<(List<SchemaEntry> Entries, List<CheckedTable> Tables)> parts = new(() => Describe(sql));

    public int ApplicationId => applicationId;

    public int Version => version;

    public IReadOnlyList<SchemaEntry> Entries => parts.Value.Entries;

    public IReadOnlyList<CheckedTable> Tables => parts.Value.Tables;

    public CheckedTable this[string name] => Tables.First(table => table.Name == name);

    public bool Requires(string table) => firstTables.Contains(table);

    /// <summary>The columns of a table in a file, each with its place in the primary key or 0. None if there is no such table.</summary>
    public static List<(string Name, long KeyPlace)> ColumnsOf(Database database, string table) =>
        [.. database.Query($"SELECT name, pk FROM pragma_table_info('{table}')", row => (row.Text(), row.Integer()))];

    private static (List<SchemaEntry>, List<CheckedTable>) Describe(string sql)
    {
        using var model = new Database(null, create: true, TimeSpan.Zero, (_, _, detail) => new InvalidOperationException(detail));

        // The text is compared with that in files, so it must not depend on how the source was checked out.
        model.Execute($"{sql.ReplaceLineEndings("\n")}\nCREATE TABLE {Ends} (name TEXT PRIMARY KEY, last_key INTEGER NOT NULL, {Seal.Column} INTEGER NOT NULL) WITHOUT ROWID");
        var entries = SchemaEntry.Of(model);
        return (entries, [.. entries.Where(entry => entry is { Type: "table", Name: not Ends }).Select(entry => TableOf(entry.Name, ColumnsOf(model, entry.Name)))]);
    }

    private static CheckedTable TableOf(string name, List<(string Name, long KeyPlace)> columns)
    {
        int keys = columns.Count(column => column.KeyPlace > 0);
        string[] names = [.. columns.SkipLast(1).Select(column => column.Name)];
        return columns[^1].Name == Seal.Column && keys <= 2 && Enumerable.Range(0, keys).All(place => columns[place].KeyPlace == place + 1)
            ? new CheckedTable(name, keys == 0 ? ["rowid", .. names] : names, IsRanked: keys == 2)
            : throw new InvalidOperationException($"The table {name} must begin with its key and end with {Seal.Column}.");
    }
}
