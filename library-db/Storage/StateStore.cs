using System.Globalization;
using Labeling.Common;

namespace Labeling.LibraryDb;

/// <summary>Reads and appends the states of a library within one transaction.</summary>
internal sealed class StateStore(Session session)
{
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss'Z'";

    public long LastChange => session.Number("SELECT max(number) FROM changes");

    public List<LibraryChange> History()
    {
        var changes = session.Query("SELECT number, time, description, hash, undoes FROM changes ORDER BY number").ConvertAll(ChangeOf);
        var undone = changes.Select(change => change.Undoes).ToHashSet();
        return changes.ConvertAll(change => change with { IsUndone = undone.Contains(change.Number) });
    }

    /// <summary>The library as it was just after a change.</summary>
    public LibraryContents Read(long change) => RowMapping.FromRows(session.Path, table => Stored(table, change).Select(stored => stored.Row));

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

        object?[] change = [number, DateTime.UtcNow.ToString(TimeFormat, CultureInfo.InvariantCulture), description, contents.Catalog.ToLibrary().Hash, undoes];
        session.Execute("INSERT INTO changes (number, time, description, hash, undoes) VALUES ($0, $1, $2, $3, $4)", change);
        foreach (var (table, (retired, added)) in plans)
        {
            string parameters = string.Join(", ", Enumerable.Range(0, table.Columns.Length + 2).Select(i => FormattableString.Invariant($"${i}")));
            session.ExecuteEach($"UPDATE {table.Name} SET removed_by = $0 WHERE rowid = $1", retired.Select(id => new object?[] { number, id }));
            session.ExecuteEach(
                $"INSERT INTO {table.Name} ({string.Join(", ", table.Columns)}, position, added_by) VALUES ({parameters})",
                added.Select(each => (object?[])[.. each.Row.Values, each.Position, number]));
        }

        return ChangeOf(change);
    }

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

    private List<StoredRow> Stored(Table table, long change) => session
        .Query(
            $"SELECT rowid, CAST(position AS INTEGER), {string.Join(", ", table.Columns)} FROM {table.Name} WHERE added_by <= $0 AND (removed_by IS NULL OR removed_by > $0) ORDER BY position",
            change)
        .ConvertAll(values => new StoredRow((long)values[0]!, (long)values[1]!, new Row(table, values[2..])));

    private LibraryChange ChangeOf(object?[] values) =>
        values is [long number, string time, string description, string hash, var undoes]
        && DateTimeOffset.TryParseExact(time, TimeFormat, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var when)
            ? new LibraryChange(number, when, description, hash) { Undoes = undoes as long? }
            : throw new InputException(session.Path, null, $"the library is damaged: change {values[0]} of its history cannot be read");

    private sealed record StoredRow(long Id, long Position, Row Row);
}
