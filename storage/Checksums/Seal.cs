namespace Labeling.Storage;

/// <summary>
/// The checksum of a record, which is the rows of a table that share a key. It is the hash of their values plus a multiple of the step
/// from the key before. So a sound record also tells which key precedes it, and no record can go missing unnoticed. Damage turns the
/// step into a random 64-bit number, which is no possible step. It guards against accidents, not forgery.
/// </summary>
internal static class Seal
{
    /// <summary>The last column of every checked table. It is null in all rows of a record but the last.</summary>
    public const string Column = "seal";

    /// <summary>What precedes the first key of a table.</summary>
    public const long NoKey = -1;

    /// <summary>An odd number and its inverse modulo 2^64.</summary>
    private const ulong Odd = 0x9E3779B97F4A7C15, Inverse = 0xF1DE83E19937733D;

    /// <summary>One step of the hash. It is one to one in either argument, so a single changed value always changes the result.</summary>
    public static ulong Mix(ulong hash, ulong word)
    {
        hash = (hash ^ word) * Odd;
        return hash ^ (hash >> 29);
    }

    public static long Of(ulong hash, long key, long previousKey) => (long)(Finished(hash) + (ulong)(key - previousKey) * Odd);

    /// <summary>The key before that of a record, or null if the seal does not fit the record.</summary>
    public static long? PreviousKey(long seal, ulong hash, long key) =>
        ((ulong)seal - Finished(hash)) * Inverse is var step && key >= 0 && step - 1 <= (ulong)key ? key - (long)step : null;

    private static ulong Finished(ulong hash) => Mix(Mix(hash, 0), 0);
}
