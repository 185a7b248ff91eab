namespace Labeling.Formats;

/// <summary>The formats, in the order in which they are tried: those with a sure mark before those known only by their shape.</summary>
internal static class KnownFormats
{
    public static ISpectrumFormat Of(InputFile file) => Find(file) ?? throw file.HeadFault ?? file.Error(null, WhyUnknown(file));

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

    public static bool IsMzXml(InputFile file) => file.Head.IndexOf("<mzXML"u8) >= 0;

    private static IEnumerable<ISpectrumFormat> Candidates()
    {
        yield return new NpyFormat();
        yield return new AndiFormat();
        yield return new ArffSpectraFormat();
        yield return new EdamFormat(wellFormed: true);
        yield return new MzMLFormat();
        yield return new JcampFormat();
        yield return new MassBankFormat();
        yield return new MgfFormat();
        yield return new MspFormat();
        foreach (var format in InstrumentFormats.All)
        {
            yield return format;
        }

        yield return new FolderFormat();
        yield return new ExcelFormat();
        yield return new PeakTableFormat(withHeader: true);
        yield return new EdamFormat(wellFormed: false);
        yield return new PeakTableFormat(withHeader: false);
    }

    private static string WhyUnknown(InputFile file)
    {
        const string Expected = "expected EDAM text, a table of m/z and intensity, an instrument's files, mzML, MGF, MSP, MassBank, JCAMP-DX, ANDI, .npy or Excel";
        return file.Head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..] ? "the file is HDF5 or netCDF-4; save it as classic netCDF (nccopy -k classic) or as mzML"
            : IsMzXml(file) ? "the file is mzXML; convert it to mzML, for example with msconvert"
            : !file.IsText && !file.Head.IsEmpty ? $"the file is binary and of no known format; {Expected}"
            : file.HeadLines.Count == 0 ? "the file is empty"
            : $"no known format begins with {Excerpt.Of(file.HeadLines[0])}; {PeakTableFormat.WhyRefused(file) ?? Expected}";
    }
}
