namespace Labeling.Storage;

/// <summary>Gives the records of a table the seals that fit them as they now are.</summary>
internal static class Resealing
{
    /// <returns>The table's last key.</returns>
    public static long Run(Database database, CheckedTable table)
    {
        var wrong = new List<(long? Seal, long Key, long Rank)>();
        var cells = new Cells();
        long key = Seal.NoKey, previousKey = Seal.NoKey, rank = 0;
        long? stored = null;
        ulong hash = 0;
        using (var rows = database.Prepare($"SELECT {string.Join(", ", table.Columns)}, {Seal.Column} FROM {table.Name} ORDER BY {table.Order}"))
        {
            while (rows.NextRow())
            {
                cells.Clear();
                cells.Load(rows, table.Columns.Count);
                bool starts = cells.Integer(0) != key;
                Settle(endsRecord: starts);
                (previousKey, key, hash) = starts ? (key, cells.Integer(0), table.Seed) : (previousKey, key, hash);
                (hash, rank, stored) = (cells.Hash(hash, 0, cells.Count), table.IsRanked ? cells.Integer(1) : 0, rows.OptionalInteger());
            }

            Settle(endsRecord: true);
        }

        using var update = database.Prepare($"UPDATE {table.Name} SET {Seal.Column} = ? WHERE {table.Key} = ? AND {(table.IsRanked ? table.Columns[1] : "0")} = ?");
        wrong.ForEach(row => update.With(row.Seal).With(row.Key).With(row.Rank).Run());
        return key;

        // Only the next row shows whether a row is the last of its record.
        void Settle(bool endsRecord)
        {
            long? seal = endsRecord && key != Seal.NoKey ? Seal.Of(hash, key, previousKey) : null;
            if (seal != stored)
            {
                wrong.Add((seal, key, rank));
            }
        }
    }
}
