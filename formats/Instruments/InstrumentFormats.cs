namespace Labeling.Formats;

/// <summary>The formats that instruments write.</summary>
internal static class InstrumentFormats
{
    public static IReadOnlyList<ISpectrumFormat> All { get; } = [];
}
