namespace Labeling.Formats;

/// <summary>
/// A file that accompanies a set and holds no spectra. Several are bare columns of numbers, which would otherwise pass for a
/// peak table, so the name decides here; a file with a heading is left to the other formats.
/// </summary>
internal sealed class CompanionFormat : ISpectrumFormat
{
    public string Name => "instrument-settings";

    public bool Recognises(InputFile file) => Purpose(file) is not null;

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        options.Warn($"{file.Path}: this is {Purpose(file)}");
        return [];
    }

    private static string? Purpose(InputFile file) => (Path.GetExtension(file.Path).ToUpperInvariant(), file.HeadLines) switch
    {
        (".CAL" or ".PCAL" or ".NCAL", [_, var second, ..]) when Fields.LoneNumber(second) is not null => "a mass calibration; name the data as the input, and this with --cal",
        (".NOZ" or ".INST", var lines) when lines.Any(line => line.Contains('=', StringComparison.Ordinal)) => "a size calibration; name the data as the input, and this with --size-cal",
        (".SEM", [var first, ..]) when Fields.Of(first).Whole(0) is not null => "a list of the particles that gave no spectrum; name the set's folder instead",
        (".POL", [var first, ..]) when Fields.Of(first).Whole(0) is not null => "a list of the polarities of a set's particles; name the set's folder instead",
        _ => null,
    };
}
