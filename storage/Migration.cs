namespace Labeling.Storage;

/// <summary>Brings the tables of an older file into the present layout, within the caller's transaction.</summary>
internal static class Migration
{
    /// <summary>Keeps every value, and the tables, views and indexes that a user added. The seals are left to the caller.</summary>
    public static void Rebuild(Database database, Layout layout)
    {
        var ours = layout.Entries.Select(entry => entry.Name).ToHashSet();
        var found = SchemaEntry.Of(database);

        // Otherwise a renamed table would take along every view and reference that names it.
        database.Execute("PRAGMA legacy_alter_table = ON");
        foreach (var entry in layout.Entries)
        {
            if (entry.Type == "table" && (layout.Requires(entry.Name) || found.Exists(old => old is { Type: "table" } && old.Name == entry.Name)))
            {
                MoveRows(database, entry, layout);
                continue;
            }

            database.Execute(entry.Type == "table" ? entry.Sql : $"{entry.Drop}; {entry.Sql}");
        }

        foreach (var added in found.Where(entry => !ours.Contains(entry.Name) && ours.Contains(entry.Table)))
        {
            database.Execute($"{added.Drop}; {added.Sql}");
        }
    }

    private static void MoveRows(Database database, SchemaEntry table, Layout layout)
    {
        const string Old = "before_migration";
        var kept = layout.Tables.FirstOrDefault(each => each.Name == table.Name)?.Columns
            .Intersect(Layout.ColumnsOf(database, table.Name).Select(column => column.Name).Append("rowid"));
        string columns = string.Join(", ", kept ?? []);
        string copy = kept is null ? "" : $"INSERT INTO {table.Name} ({columns}) SELECT {columns} FROM {Old};";
        database.Execute($"ALTER TABLE {table.Name} RENAME TO {Old}; {table.Sql}; {copy} DROP TABLE {Old}");
    }
}
