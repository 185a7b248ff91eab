using Labeling.Common;

namespace Labeling.Storage;

/// <summary>The records of a table whose keys lie above <paramref name="After"/> and up to <paramref name="Through"/> cannot be trusted.</summary>
internal sealed record Loss(CheckedTable Table, long After, long Through)
{
    public bool Covers(long key) => key > After && key <= Through;

    public override string ToString()
    {
        long first = Math.Max(After + 1, Table.FirstKey);
        return Through == Salvage.AnyKey ? FormattableString.Invariant($"{Table.Name}: from {Table.KeyWord} {first} on")
            : Through == first ? FormattableString.Invariant($"{Table.Name}: {Table.KeyWord} {Through}")
            : FormattableString.Invariant($"{Table.Name}: {Table.KeyWord} {first} to {Through}");
    }
}

/// <summary>Reads the sound records of a damaged table, by looking up ever later keys until it is past each damaged stretch.</summary>
internal static class Salvage
{
    /// <summary>Above every real key, yet low enough that a seal still proves something.</summary>
    public const long AnyKey = 1L << 40;

    /// <summary>Lets SQLite open a file that is cut short, or whose description of some table is damaged.</summary>
    public const string Lenient = "PRAGMA writable_schema = ON; PRAGMA cell_size_check = ON";

    /// <summary>Stops at each sound record, and adds the stretches between them that are lost to <paramref name="losses"/>.</summary>
    public static IEnumerable<CheckedReader> Records(CheckedDatabase file, CheckedTable table, List<Loss> losses)
    {
        long end = AnyKey, last = Seal.NoKey, from = 0, failures = 0;
        _ = file.IsSealed && Try(() => (end = file.LastKey(table)) >= 0) is not null;

        // Without seals nothing tells where a record ends, so those on both sides of a gap are in doubt.
        int margin = table.IsRanked && !file.IsSealed ? 1 : 0;
        using var reader = file.OpenReader(table, end);
        for (bool seek = true; from <= end && last < end;)
        {
            bool? found = Try(() => (seek ? reader.Seek(from) : reader).NextRecord());
            if (found == false && end == AnyKey)
            {
                break;
            }

            seek = found != true || reader.PreviousKey is not { } previous || reader.Key <= last - margin || (previous != last && previous >= from);
            if (seek)
            {
                // The steps grow slowly: a long stretch is soon crossed, and little is passed over at its end.
                (from, failures) = (Math.Max(from, last) + 1 + Math.Max(from - last, 0) / 32, failures + 1);
                continue;
            }

            long lostThrough = file.IsSealed ? reader.PreviousKey!.Value : failures > 0 ? reader.Key - 1 + margin : last;
            if (lostThrough > last)
            {
                losses.Add(new Loss(table, last - margin, lostThrough));
            }

            (last, failures) = (reader.Key, 0);
            yield return reader;
        }

        if (last < end && (end != AnyKey || failures > 0))
        {
            losses.Add(new Loss(table, Math.Max(last - margin, Seal.NoKey), end));
        }
    }

    public static List<Loss> Losses(CheckedDatabase file)
    {
        var losses = new List<Loss>();
        foreach (var table in file.Layout.Tables)
        {
            _ = Records(file, table, losses).LongCount();
        }

        return losses;
    }

    /// <summary>Appends the sound records of a table to another file.</summary>
    public static void Copy(CheckedDatabase source, CheckedDatabase target, CheckedTable table, Func<long, bool> wanted)
    {
        foreach (var record in Records(source, table, []).Where(record => wanted(record.Key)))
        {
            record.CopyTo(target.Writer(table.Name));
        }
    }

    private static bool? Try(Func<bool> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            return null;
        }
    }
}
