using Labeling.Common;

namespace Labeling.Storage;

/// <summary>What a check of a whole file found.</summary>
/// <param name="Kind">Such as "stored run".</param>
/// <param name="Format">The version of its format.</param>
/// <param name="Contents">What it holds, in a few words; null if it is damaged.</param>
/// <param name="Faults">One line for each; none if the file is sound.</param>
internal sealed record Inspection(string Kind, long Format, string? Contents, IReadOnlyList<string> Faults)
{
    public bool HasChecksums => Format >= Layout.FirstSealedVersion;

    /// <summary>Checks SQLite's structures, the definitions of tables and views, and every record.</summary>
    /// <param name="kind">What the file is called.</param>
    /// <param name="file">The file.</param>
    /// <param name="readAll">Decodes all that the file holds, and says what that is.</param>
    public static Inspection Of(string kind, CheckedDatabase file, Func<string> readAll)
    {
        var faults = new List<string>();
        Note(() => faults.AddRange(file.StructureFaults("integrity_check").Select(fault => $"SQLite reports: {fault}")));
        if (!file.IsOutdated)
        {
            Note(() => faults.AddRange(file.Layout.Entries.Except(SchemaEntry.Of(file.Database)).Select(entry => $"the {entry.Type} {entry.Name} is missing or not as ionlabel defines it")));
        }

        foreach (var table in file.Layout.Tables)
        {
            var losses = new List<Loss>();
            int before = faults.Count;
            Note(() => file.Verify(table.Name));
            if (faults.Count > before || !file.IsSealed)
            {
                Note(() => _ = Salvage.Records(file, table, losses).LongCount());
            }

            faults.RemoveRange(before, losses.Count > 0 ? faults.Count - before : 0);
            faults.AddRange(losses.Select(loss => $"damaged or missing in {loss}"));
        }

        string? contents = null;
        if (faults.Count == 0)
        {
            Note(() => contents = readAll());
        }

        return new Inspection(kind, file.Version, contents, [.. faults.Distinct()]);

        void Note(Action check)
        {
            try
            {
                check();
            }
            catch (InputException fault)
            {
                faults.Add(fault.Problem.Split(';')[0]);
            }
        }
    }
}
