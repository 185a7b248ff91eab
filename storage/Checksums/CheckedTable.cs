using System.IO.Hashing;
using System.Text;

namespace Labeling.Storage;

/// <summary>A table whose records carry a <see cref="Seal"/>.</summary>
/// <param name="Name">As in SQL.</param>
/// <param name="Columns">The key, the rank if there is one, and the values; not the seal.</param>
/// <param name="IsRanked">Whether a key may have several rows, which the second column counts from 0.</param>
internal sealed record CheckedTable(string Name, IReadOnlyList<string> Columns, bool IsRanked)
{
    public string Key => Columns[0];

    /// <summary>What a message calls the key.</summary>
    public string KeyWord => Key == "rowid" ? "row" : Key;

    public long FirstKey => Key == "rowid" ? 1 : 0;

    /// <summary>How many columns precede the values.</summary>
    public int KeyColumns => IsRanked ? 2 : 1;

    public string Order => string.Join(", ", Columns.Take(KeyColumns));

    /// <summary>Starts the hash of each record, so that a page which turns up in another table does not pass.</summary>
    public ulong Seed { get; } = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(Name));
}
