using System.Runtime.CompilerServices;
using System.Text;

namespace Labeling.Storage;

/// <summary>Appends rows to a table in the order of their keys, sealing each record and inserting many rows at a time.</summary>
internal sealed class CheckedWriter(Database database, CheckedTable table, long lastKey) : IDisposable
{
    private const int BatchRows = 32, HeldRows = 32 * BatchRows, HeldBytes = 1 << 18;
    private readonly int width = table.Columns.Count + 1;
    private readonly Cells cells = new();
    private Statement? one, batch;
    private long previousKey;
    private int rows, rank;
    private ulong hash;

    public long LastKey { get; private set; } = lastKey;

    /// <summary>Starts a row, whose values follow in the order of their columns. In a ranked table a key may repeat, and the rank is filled in.</summary>
    public CheckedWriter Row(long key)
    {
        if (table.IsRanked && rows > 0 && key == LastKey)
        {
            EndRow();
            rank++;
        }
        else
        {
            if (key <= LastKey)
            {
                throw new InvalidOperationException($"Key {key} of {table.Name} comes after {LastKey}.");
            }

            if (rows >= HeldRows || cells.ByteCount >= HeldBytes)
            {
                Flush();
            }

            EndRecord();
            (previousKey, LastKey, rank, hash) = (LastKey, key, 0, table.Seed);
        }

        rows++;
        With(key);
        return table.IsRanked ? With(rank) : this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CheckedWriter With(long? value)
    {
        cells.Add(value);
        return this;
    }

    public CheckedWriter WithReal(double? value)
    {
        cells.AddReal(value);
        return this;
    }

    public CheckedWriter With(string? text) => text is null ? With((long?)null) : WithUtf8(Encoding.UTF8.GetBytes(text));

    public CheckedWriter WithUtf8(ReadOnlySpan<byte> text)
    {
        cells.Add(ValueKind.Text, text);
        return this;
    }

    public CheckedWriter WithBlob(ReadOnlySpan<byte> bytes)
    {
        cells.Add(ValueKind.Blob, bytes);
        return this;
    }

    /// <summary>Gives the row a value as it was read.</summary>
    public void With(Cells source, int place) => cells.Add(source, place);

    /// <summary>Ends the present record and hands all rows to SQLite.</summary>
    public void Flush()
    {
        EndRecord();
        for (int done = 0, count; done < rows; done += count)
        {
            count = rows - done >= BatchRows ? BatchRows : 1;
            var insert = count == 1 ? one ??= Insert(count) : batch ??= Insert(count);
            cells.Bind(insert, done * width, count * width);
            insert.Run();
        }

        rows = 0;
        cells.Clear();
    }

    /// <summary>Takes note that the table, with nothing left to flush, was changed by other means.</summary>
    public void ContinueAfter(long key) => LastKey = key;

    public void Dispose()
    {
        one?.Dispose();
        batch?.Dispose();
    }

    /// <summary>OR FAIL spares SQLite a journal for the statement. A failure ends the whole transaction anyway.</summary>
    private Statement Insert(int count) => database.Prepare($"INSERT OR FAIL INTO {table.Name} ({string.Join(", ", table.Columns)}, {Seal.Column}) VALUES "
        + string.Join(", ", Enumerable.Repeat($"({string.Join(", ", Enumerable.Repeat('?', width))})", count)));

    private void EndRow()
    {
        cells.Add(null);
        hash = cells.Count == rows * width
            ? cells.Hash(hash, cells.Count - width, width - 1)
            : throw new InvalidOperationException($"A row of {table.Name} needs {table.Columns.Count - table.KeyColumns} values.");
    }

    private void EndRecord()
    {
        if (rows > 0)
        {
            EndRow();
            cells.Set(cells.Count - 1, Seal.Of(hash, LastKey, previousKey));
        }
    }
}
