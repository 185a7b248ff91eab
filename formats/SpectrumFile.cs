using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// Reads spectra from a file or folder of any supported format, which is recognised by content. Files may be gzipped or be
/// pipes, and <c>-</c> is standard input. Reading is lazy: errors are thrown while the result is enumerated.
/// </summary>
public static class SpectrumFile
{
    /// <summary>The format's name, such as <c>edam</c> or <c>mzml</c>; <c>folder</c> for a folder that is no instrument's data set.</summary>
    /// <exception cref="InputException">The file is missing, unreadable or of no known format.</exception>
    public static string Identify(string path)
    {
        using var file = InputFile.Open(path);
        return KnownFormats.Of(file).Name;
    }

    /// <summary>The spectra as the file has them, one at a time.</summary>
    /// <exception cref="InputException">The file cannot be read (any further), or a record is bad and nobody listens for skips.</exception>
    public static IEnumerable<PeakList> ReadPeakLists(string path, ReadOptions? options = null) => ReadPeakLists(path, options ?? new ReadOptions(), null);

    /// <summary>The spectra binned on an axis, by default <see cref="Axis.UnitMass"/>. See <see cref="PeakList.ToSpectrum"/>.</summary>
    /// <exception cref="InputException">As for <see cref="ReadPeakLists(string, ReadOptions?)"/>.</exception>
    public static IEnumerable<Spectrum> Read(string path, Axis? axis = null, ReadOptions? options = null) =>
        Bin(ReadPeakLists(path, options), axis ?? Axis.UnitMass, options ?? new ReadOptions());

    /// <summary>Reads the whole file and counts what it holds.</summary>
    /// <exception cref="InputException">As for <see cref="ReadPeakLists(string, ReadOptions?)"/>; a fault after the first spectrum counts as a skip.</exception>
    public static FileSummary Summarize(string path, ReadOptions? options = null)
    {
        string format = "";
        options ??= new ReadOptions();
        return Summarize(ReadPeakLists(path, options, name => format = name), options) with { Format = format };
    }

    internal static FileSummary Summarize(IEnumerable<PeakList> lists, ReadOptions options)
    {
        var summary = new FileSummary();
        try
        {
            foreach (var peaks in lists)
            {
                summary = summary.Including(peaks);
            }
        }
        catch (InputException problem) when (summary.Spectra > 0)
        {
            options.Skip(problem);
        }

        return summary;
    }

    internal static IEnumerable<Spectrum> Bin(IEnumerable<PeakList> lists, Axis axis, ReadOptions options)
    {
        string? clippedFile = null;
        foreach (var peaks in lists)
        {
            Spectrum spectrum;
            try
            {
                spectrum = peaks.ToSpectrum(axis, options.Polarity);
            }
            catch (InputException problem)
            {
                options.Skip(problem);
                continue;
            }

            if (peaks.Path != clippedFile && peaks.HasNegativeValues)
            {
                clippedFile = peaks.Path;
                options.Warn($"{peaks.Path}: there are negative values, first in {Excerpt.Of(peaks.Id)}; a channel that ends below 0 counts as 0");
            }

            yield return spectrum;
        }
    }

    internal static IEnumerable<PeakList> ReadPeakLists(string path, ReadOptions options, Action<string>? onFormat)
    {
        using var file = InputFile.Open(path, options.Cancellation);
        var format = KnownFormats.Of(file, options);
        onFormat?.Invoke(format.Name);
        foreach (var peaks in file.ReadAs(format, options))
        {
            yield return peaks;
        }
    }
}
