using System.Buffers.Binary;

namespace Labeling.Formats;

/// <summary>The <c>PEAKMAT</c> file of a FATES study. It has no header: each peak is nine floats, an instrument's number and the values of a <c>.pkl</c> row.</summary>
internal sealed class PeakMatrixFormat : ISpectrumFormat
{
    private const int RecordBytes = (1 + FatesPeaks.Values) * sizeof(float);

    public string Name => "fates-peakmat";

    public bool Recognises(InputFile file)
    {
        double[] row = new double[FatesPeaks.Values];
        int records = Math.Min(file.Head.Length / RecordBytes, 20), peaks = 0;
        for (int i = 0; i < records; i++)
        {
            peaks += Parse(file.Head[(i * RecordBytes)..], row) is not null && FatesPeaks.IsPeak(row) && row[2] >= 1 && double.IsInteger(row[2]) ? 1 : 0;
        }

        return 2 * peaks > records;
    }

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var spectra = new FatesPeaks(file.Path, options, _ => null);
        var stream = new BufferedStream(file.OpenStream(), 1 << 16);
        byte[] record = new byte[RecordBytes];
        double[] row = new double[FatesPeaks.Values];
        long offset = 0;
        int? firstInstrument = null;
        Func<string> shown = () => $"the peak at byte {offset} is damaged";
        int length;
        for (; (length = stream.ReadAtLeast(record, RecordBytes, throwOnEndOfStream: false)) == RecordBytes; offset += RecordBytes)
        {
            // Particles are numbered anew for each instrument of a study.
            int? instrument = Parse(record, row);
            firstInstrument ??= instrument;
            row[0] = instrument is null ? double.NaN : row[0];
            if (spectra.Add(row, null, shown, instrument == firstInstrument ? "" : $"{instrument}-") is { } ended)
            {
                yield return ended;
            }
        }

        if (length > 0)
        {
            options.Skip(file.Error(null, $"the file is cut off within the peak at byte {offset}, so its last spectrum is incomplete"));
        }
        else if (spectra.Complete() is { } last)
        {
            yield return last;
        }
    }

    /// <summary>Fills the row and returns the instrument's number, if that is one.</summary>
    private static int? Parse(ReadOnlySpan<byte> record, double[] row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = BinaryPrimitives.ReadSingleLittleEndian(record[((i + 1) * sizeof(float))..]);
        }

        return BinaryPrimitives.ReadSingleLittleEndian(record) is >= 0 and <= 1e6f and var instrument && float.IsInteger(instrument) ? (int)instrument : null;
    }
}
