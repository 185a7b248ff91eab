namespace Labeling.Formats;

/// <summary>The formats that instruments write.</summary>
internal static class InstrumentFormats
{
    public static IReadOnlyList<ISpectrumFormat> All { get; } =
    [
        new RawFormat("tsi"), new RawFormat("prather"), new CompanionFormat(),
        new IgorFormat(), new SpassFormat(), new MsAnalyzeFormat(), new FatesPeaksFormat(), new PeakMatrixFormat(),
    ];
}
