using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Labeling.Results;

/// <summary>Gathers UTF-8 text for a stream. Formatting numbers is most of the cost of writing results, so it is done by hand.</summary>
internal sealed class Utf8Buffer(Stream stream, int size = 1 << 16)
{
    /// <summary>Errors and quantities have 9 decimals, the tolerance to which labels are defined.</summary>
    private const long Scale = 1_000_000_000;

    private const int LongestNumber = 40;
    private readonly byte[] bytes = new byte[size];
    private int length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Utf8Buffer Add(char ascii)
    {
        Room(1)[0] = (byte)ascii;
        length++;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Utf8Buffer Add(ReadOnlySpan<byte> text)
    {
        if (text.TryCopyTo(Room(text.Length)))
        {
            length += text.Length;
        }
        else
        {
            stream.Write(text);
        }

        return this;
    }

    public Utf8Buffer Add(string text)
    {
        if (!Encoding.UTF8.TryGetBytes(text, Room(text.Length), out int written))
        {
            return Add(Encoding.UTF8.GetBytes(text));
        }

        length += written;
        return this;
    }

    public Utf8Buffer Add(bool value) => Add(value ? "true"u8 : "false"u8);

    public Utf8Buffer Add(long value)
    {
        int written = Digits.Write(value, Room(LongestNumber));
        length += written;
        return this;
    }

    /// <summary>Adds three texts with one look at the room that is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Utf8Buffer Add(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second, ReadOnlySpan<byte> third)
    {
        var room = bytes.AsSpan(length);
        if (room.Length < first.Length + second.Length + third.Length)
        {
            return Add(first).Add(second).Add(third);
        }

        first.CopyTo(room);
        second.CopyTo(room[first.Length..]);
        third.CopyTo(room[(first.Length + second.Length)..]);
        length += first.Length + second.Length + third.Length;
        return this;
    }

    /// <summary>Adds a number of 0 or more, to 9 decimals and without trailing zeros.</summary>
    public Utf8Buffer Add(double value)
    {
        if (value is not (>= 0 and < Scale))
        {
            return Add(value.ToString(CultureInfo.InvariantCulture));
        }

        var (whole, rest) = Math.DivRem((long)(value * Scale + 0.5), Scale);
        var room = Room(LongestNumber);
        int written = Digits.Write(whole, room);
        length += written + (rest == 0 ? 0 : Digits.WriteDecimals((uint)rest, room[written..]));
        return this;
    }

    /// <summary>Adds ISO 8601 with no zone, since instruments record local time.</summary>
    public Utf8Buffer Add(DateTime time)
    {
        time.TryFormat(Room(LongestNumber), out int written, "yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture);
        length += written;
        return this;
    }

    public void Flush()
    {
        Drain();
        stream.Flush();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int wanted)
    {
        if (wanted > bytes.Length - length)
        {
            Drain();
        }

        return bytes.AsSpan(length);
    }

    private void Drain()
    {
        int count = length;
        length = 0;
        stream.Write(bytes, 0, count);
    }
}
