using System.Text;
using Labeling.Common;
using Labeling.Particles;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Labeling.Formats;

/// <summary>Decodes a TSI <c>.ams</c> file, which is also the content of an <c>.amz</c> archive.</summary>
internal static class TsiSpectrum
{
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= TsiLayout.CounterAt && TsiLayout.Of(ReadUInt16LittleEndian(head)) is not null
        && ReadInt32LittleEndian(head[TsiLayout.SampleCountAt..]) is > 0 and <= TsiLayout.MostSamples;

    public static ParticleFile Decode(string path, ReadOnlySpan<byte> bytes, TsiLayout layout, SampleRoom room)
    {
        if (bytes.Length < layout.HeaderBytes)
        {
            throw new InputException(path, null, $"the spectrum is cut off after {bytes.Length} bytes, within its header");
        }

        int count = ReadInt32LittleEndian(bytes[TsiLayout.SampleCountAt..]);
        if (count is < 1 or > TsiLayout.MostSamples)
        {
            throw new InputException(path, null, $"the header declares {count} samples; expected 1 to {TsiLayout.MostSamples}");
        }

        int traceBytes = count * layout.SampleBytes, expected = layout.HeaderBytes + 2 * traceBytes;
        if (bytes.Length != expected)
        {
            throw new InputException(path, null, $"the spectrum is {(bytes.Length < expected ? "cut off" : "damaged")}: it has {bytes.Length} bytes; expected {expected} for {count} samples");
        }

        float diameter = ReadSingleLittleEndian(bytes[TsiLayout.DiameterAt..]), rate = ReadSingleLittleEndian(bytes[layout.SamplingRateAt..]);
        var file = new ParticleFile(
            room.Keep(bytes.Slice(layout.HeaderBytes, traceBytes), layout.SampleBytes),
            room.Keep(bytes[^traceBytes..], layout.SampleBytes),
            Flight.OfTsi(ReadInt32LittleEndian(bytes[TsiLayout.ScatterDelayAt..])))
        {
            Time = TimeOf(bytes, layout),

            // By way of decimal, so that 0.7532049 does not become 0.7532048821449280.
            StoredDiameter = diameter > 0 && diameter < SizeCalibration.LargestDiameter ? (double)(decimal)diameter : null,
            StoredCalibration = CalibrationAt(bytes[layout.PositiveCalibrationAt..]) is { } positive && CalibrationAt(bytes[layout.NegativeCalibrationAt..]) is { } negative
                ? new InstrumentCalibration(positive, negative)
                : null,
        };
        return float.IsNormal(rate) && rate > 0 ? file with { SamplingRateHertz = rate } : file;
    }

    /// <summary>The local time where the header has it; the newer versions keep only UTC.</summary>
    private static DateTime? TimeOf(ReadOnlySpan<byte> bytes, TsiLayout layout) =>
        (layout.LocalTimeAt is { } at ? Fields.LoneTime(Encoding.Latin1.GetString(bytes.Slice(at, 20).TrimEnd((byte)0))) : null)
        ?? (ReadInt32LittleEndian(bytes[layout.UnixTimeAt..]) is > 0 and var seconds ? new DateTime(1970, 1, 1).AddSeconds(seconds) : null);

    private static MassCalibration? CalibrationAt(ReadOnlySpan<byte> bytes) => CalibrationFile.Plausible(ReadDoubleLittleEndian(bytes), ReadDoubleLittleEndian(bytes[8..]));
}
