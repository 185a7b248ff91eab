using System.Text;
using Labeling.Common;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Labeling.Formats;

/// <summary>Decodes an <c>.ams</c> file of the Prather laboratory, which holds one polarity of one particle.</summary>
internal static class PratherSpectrum
{
    public const int Version = 160;

    private const int SampleCountAt = 2, ScatterDelayAt = 8, SpeedAt = 10, PolarityAt = 18, TimeAt = 30, HeaderBytes = 1165, TrailerBytes = 2;

    /// <summary>FATES calls anything over 7500 clipped. The tops are not flat, so the level has to be known.</summary>
    private const ushort ClipLevel = 7501;

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= TimeAt && ReadUInt16LittleEndian(head) == Version && ReadInt16LittleEndian(head[SampleCountAt..]) > 0 && ReadUInt16LittleEndian(head[PolarityAt..]) <= 1;

    public static ParticleFile Decode(string path, ReadOnlySpan<byte> bytes, SampleRoom room)
    {
        if (bytes.Length < HeaderBytes)
        {
            throw new InputException(path, null, $"the spectrum is cut off after {bytes.Length} bytes, within its header");
        }

        int count = ReadUInt16LittleEndian(bytes[SampleCountAt..]), polarity = ReadUInt16LittleEndian(bytes[PolarityAt..]), end = HeaderBytes + 2 * count;
        if (count == 0 || bytes.Length < end || bytes.Length > end + TrailerBytes)
        {
            throw new InputException(path, null, $"the spectrum is {(bytes.Length < end ? "cut off" : "damaged")}: it has {bytes.Length} bytes; expected {end + TrailerBytes} for {count} samples");
        }

        if (polarity > 1)
        {
            throw new InputException(path, null, $"the header gives the polarity {polarity}; expected 0 for positive or 1 for negative");
        }

        ushort[] samples = room.KeepSigned(bytes[HeaderBytes..end]);
        var flight = Flight.OfPrather(ReadUInt16LittleEndian(bytes[ScatterDelayAt..]), ReadSingleLittleEndian(bytes[SpeedAt..]));
        return new ParticleFile(polarity == 0 ? samples : null, polarity == 1 ? samples : null, flight) { Time = TimeOf(bytes), ClipLevel = ClipLevel };
    }

    /// <summary>The instrument's program writes the year 2015 as 1915.</summary>
    private static DateTime? TimeOf(ReadOnlySpan<byte> bytes) =>
        Fields.LoneTime(Encoding.Latin1.GetString(bytes.Slice(TimeAt, 20))) is { } time ? time.AddYears(time.Year < 1990 ? 100 : 0) : null;
}
