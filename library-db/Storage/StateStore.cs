using System.Globalization;
using Labeling.Storage;

namespace Labeling.LibraryDb;

/// <summary>Reads and appends the states of a library within one transaction.</summary>
internal sealed class StateStore(CheckedDatabase file)
{
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss'Z'";

    public long LastChange => file.Rows("changes", row => row.Key).LastOrDefault();

    public List<LibraryChange> History()
    {
        var changes = file.Rows("changes", row => new LibraryChange(row.Key, ParseTime(row.Text()), row.Text(), row.Text()) { Undoes = row.OptionalInteger() }).ToList();
        var undone = changes.Select(change => change.Undoes).ToHashSet();
        return changes.ConvertAll(change => change with { IsUndone = undone.Contains(change.Number) });
    }

    /// <summary>The library as it was just after a change.</summary>
    public LibraryContents Read(long change) => RowMapping.FromRows(file.Database.Path, table => Stored(table, change).Select(stored => stored.Row));

    /// <summary>Makes <paramref name="contents"/> the present state, writing only the rows that differ. Null if none does.</summary>
    public LibraryChange? Write(LibraryContents contents, string description, long? undoes = null)
    {
        long last = LastChange, number = last + 1;
        var rows = RowMapping.ToRows(contents).ToLookup(row => row.Table);
        var plans = Table.All.Select(table => (Table: table, Plan: Plan(Stored(table, last), rows[table]))).ToList();
        if (undoes is null && plans.TrueForAll(each => each.Plan.Retired.Count + each.Plan.Added.Count == 0))
        {
            return null;
        }

        string time = DateTime.UtcNow.ToString(TimeFormat, CultureInfo.InvariantCulture), hash = contents.Catalog.ToLibrary().Hash;
        file.Writer("changes").Row(number).With(time).With(description).With(hash).With(undoes);
        foreach (var (table, (retired, added)) in plans)
        {
            file.Edit(table.Name, database =>
            {
                using var retire = database.Prepare($"UPDATE {table.Name} SET removed_by = ? WHERE rowid = ?");
                retired.ForEach(id => retire.With(number).With(id).Run());
                using var insert = database.Prepare(
                    $"INSERT INTO {table.Name} ({string.Join(", ", table.Columns)}, position, added_by) VALUES ({string.Concat(table.Columns.Select(_ => "?, "))}?, ?)");
                added.ForEach(each => each.Row.Values.Aggregate(insert, (_, value) => insert.WithValue(value)).With(each.Position).With(number).Run());
            });
        }

        return new LibraryChange(number, ParseTime(time), description, hash) { Undoes = undoes };
    }

    private static DateTimeOffset ParseTime(string text) => DateTimeOffset.ParseExact(text, TimeFormat, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    /// <summary>
    /// Keeps each stored row that is still wanted and still in order. A new row takes the position after its predecessor's,
    /// which for an edited row is the gap that the old one leaves.
    /// </summary>
    private static (List<long> Retired, List<(Row Row, long Position)> Added) Plan(List<StoredRow> stored, IEnumerable<Row> wanted)
    {
        var candidates = stored.ToLookup(each => each.Row);
        var kept = new HashSet<long>();
        var added = new List<(Row, long)>();
        long position = 0;
        foreach (var row in wanted)
        {
            if (candidates[row].FirstOrDefault(each => each.Position > position) is { } same)
            {
                kept.Add(same.Id);
                position = same.Position;
            }
            else
            {
                added.Add((row, ++position));
            }
        }

        return ([.. stored.Select(each => each.Id).Except(kept)], added);
    }

    private List<StoredRow> Stored(Table table, long change) =>
        [.. file.Rows(table.Name, row => StoredRow.Read(table, row)).Where(row => row.AddedBy <= change && !(row.RemovedBy <= change)).OrderBy(row => row.Position)];
}

/// <summary>A row with its place in the library and in the history.</summary>
internal sealed record StoredRow(long Id, Row Row, long Position, long AddedBy, long? RemovedBy)
{
    public static StoredRow Read(Table table, CheckedReader reader) => new(
        reader.Key, new Row(table, [.. table.Columns.Select(_ => reader.Value())]), reader.Value() as long? ?? 0, reader.Value() as long? ?? 0, reader.Value() as long?);
}
