namespace Labeling.Formats;

/// <summary>The formats, in the order in which they are tried: those with a sure mark before those known only by their shape.</summary>
internal static class KnownFormats
{
    public static ISpectrumFormat Of(InputFile file) => Find(file) ?? throw file.Error(null, WhyUnknown(file));

    public static ISpectrumFormat? Find(InputFile file)
    {
        foreach (var format in Candidates())
        {
            if (format.Recognises(file))
            {
                return format;
            }
        }

        return null;
    }

    private static IEnumerable<ISpectrumFormat> Candidates()
    {
        yield return new NpyFormat();
        yield return new EdamFormat(wellFormed: true);
        foreach (var format in InstrumentFormats.All)
        {
            yield return format;
        }

        yield return new FolderFormat();
        yield return new PeakTableFormat(withHeader: true);
        yield return new EdamFormat(wellFormed: false);
        yield return new PeakTableFormat(withHeader: false);
    }

    private static string WhyUnknown(InputFile file)
    {
        const string Expected = "expected EDAM text, a table with m/z and intensity columns, an instrument's files, mzML, MGF, MSP, MassBank, JCAMP-DX, ANDI, .npy or Excel";
        return file.Head.StartsWith("\u0089HDF"u8[1..]) ? "the file is HDF5 or netCDF-4; save it as classic netCDF (nccopy -k classic) or as mzML"
            : !file.IsText && !file.Head.IsEmpty ? $"the file is binary and of no known format; {Expected}"
            : file.HeadLines.Count == 0 ? "the file is empty"
            : $"no known format begins with {Excerpt.Of(file.HeadLines[0])}; {Expected}";
    }
}
