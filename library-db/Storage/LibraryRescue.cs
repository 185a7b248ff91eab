using Labeling.Common;
using Labeling.Storage;

namespace Labeling.LibraryDb;

/// <summary>Checks a whole library database, and copies what is sound into a new one.</summary>
internal static class LibraryRescue
{
    public static Inspection Check(string path) => Session.Run(path, Session.Access.Salvage, file => Inspection.Of("library database", file, () =>
    {
        // Salvaging passes over faults that would stop a command, so the library is read as commands read it.
        var library = LibraryDatabase.Open(path);
        var (contents, history) = (library.Read(), library.History());
        return contents.Catalog.ToLibrary().Hash == history[^1].Hash
            ? FormattableString.Invariant($"{contents.Catalog.Entries.Count:N0} signatures, {history.Count:N0} change{(history.Count == 1 ? "" : "s")}")
            : throw file.Database.Damaged("its signatures do not have the hash that its history records");
    }));

    /// <summary>Writes the new library, in the present format, into an empty file. The history is kept only if no row is lost.</summary>
    /// <returns>A line for each thing that is lost.</returns>
    public static List<string> Rescue(string path, string emptyFile) => Session.Run(path, Session.Access.Salvage, source => Session.Run(emptyFile, Session.Access.Create, target =>
    {
        target.Create();
        var report = Salvage.Losses(source).ConvertAll(loss => $"lost in {loss}");
        var present = Table.All.SelectMany(table => PresentRows(source, table)).ToList();
        if (report.Count == 0 && TryMake(path, present) is { } whole)
        {
            foreach (var table in Schema.Layout.Tables)
            {
                Salvage.Copy(source, target, table, _ => true);
            }

            target.Flush();
            return whole.Catalog.ToLibrary().Hash == new StateStore(target).History()[^1].Hash ? report : ["some signatures have changed, and format 1 cannot tell which"];
        }

        new StateStore(target).Write(Consistent(path, present, report), $"rescue from {Path.GetFileName(path)}");
        return [.. report, "the history is lost"];
    }));

    /// <summary>The library of as many of the rows as make one. A rule about a lost signature does not, for instance.</summary>
    public static LibraryContents Consistent(string path, List<Row> rows, List<string> report)
    {
        var kept = rows.FindAll(row => row.Table == Table.Axis);
        var contents = TryMake(path, kept) ?? throw new InputException(path, null, "nothing can be rescued: the record of the library's axis is damaged");
        Add([.. rows.Where(row => row.Table != Table.Axis)]);
        return contents;

        void Add(Row[] some)
        {
            if (TryMake(path, [.. kept, .. some]) is { } larger)
            {
                contents = larger;
                kept.AddRange(some);
            }
            else if (some is [var one])
            {
                report.Add($"left out of {one.Table.Name}, as it is unreadable or needs what is lost: {one.Values[0]}");
            }
            else
            {
                Add(some[..(some.Length / 2)]);
                Add(some[(some.Length / 2)..]);
            }
        }
    }

    private static IEnumerable<Row> PresentRows(CheckedDatabase source, Table table) => Salvage.Records(source, Schema.Layout[table.Name], [])
        .Where(record => record.NextRow()).Select(record => StoredRow.Read(table, record)).Where(row => row.RemovedBy is null).OrderBy(row => row.Position).Select(row => row.Row);

    private static LibraryContents? TryMake(string path, List<Row> rows)
    {
        try
        {
            return RowMapping.FromRows(path, table => rows.Where(row => row.Table == table));
        }
        catch (InputException)
        {
            return null;
        }
    }
}
