using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;
using Labeling.Results;

namespace Labeling.Workflows;

/// <summary>Writes spectra in another format, and tells what that format has no place for.</summary>
public sealed class Conversion
{
    private readonly IPeakListWriter writer;
    private readonly Polarity fallback;
    private readonly Polarity? only;

    /// <param name="text">Takes the output.</param>
    /// <param name="target">Its format.</param>
    /// <param name="stated">The polarity of spectra whose file gives none.</param>
    /// <param name="only">The one polarity to write.</param>
    /// <param name="keep">Further columns for a CSV.</param>
    internal Conversion(TextWriter text, ConversionTarget target, Polarity? stated, Polarity? only, string[]? keep)
    {
        (fallback, this.only, Losses) = (stated ?? Polarity.Positive, only, new ConversionLosses(target));
        writer = (target, keep) switch
        {
            (ConversionTarget.Csv, null) => new PeakTableWriter(text, fallback),
            (ConversionTarget.Csv, _) => new DescribedPeakTableWriter(text, fallback, keep),
            (_, not null) => throw new ArgumentException("--keep adds columns, so it needs CSV as the format"),
            (ConversionTarget.Msp, _) => new MspWriter(text, stated),
            (ConversionTarget.Mgf, _) => new MgfWriter(text, stated),
            _ => new EdamWriter(text),
        };
    }

    internal ConversionLosses Losses { get; }

    /// <summary>Converts a file, a folder or a stored run, and gives the number of spectra written.</summary>
    /// <param name="input">The spectra.</param>
    /// <param name="output">A .csv, .msp, .mgf or .txt (EDAM) file, written whole or not at all.</param>
    /// <param name="options">How to read. Its <see cref="ReadOptions.OnWarning"/> also hears what the output has no place for.</param>
    /// <param name="only">The one polarity to write.</param>
    /// <param name="keep">Further columns for a CSV: time, size, retention, the name of an attribute, or all.</param>
    /// <exception cref="ArgumentException">The output is the input, or its name gives no format.</exception>
    public static long Run(string input, string output, ReadOptions? options = null, Polarity? only = null, IEnumerable<string>? keep = null)
    {
        if (RealPath.Same(input, output))
        {
            throw new ArgumentException($"the output {output} would overwrite the input; choose another name");
        }

        options ??= new ReadOptions();
        long written = 0;
        AtomicFile.WriteText(output, text =>
        {
            var stated = options.StatesPolarity || options.Polarity != Polarity.Positive ? options.Polarity : (Polarity?)null;
            var conversion = new Conversion(text, TargetOf(output), stated, only, keep?.ToArray());
            written = conversion.Copy(input, options, null).LongCount(conversion.IsWanted);
            conversion.Complete(options.OnWarning);
        });
        return written;
    }

    internal static ConversionTarget TargetOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".csv" => ConversionTarget.Csv,
        ".msp" => ConversionTarget.Msp,
        ".mgf" => ConversionTarget.Mgf,
        ".txt" or ".edam" => ConversionTarget.Edam,
        _ => throw new ArgumentException($"the name {path} does not say which format to write; end it in .csv, .msp, .mgf or .txt, or give --format"),
    };

    /// <summary>Writes the wanted spectra as the result is enumerated. One that cannot be written is skipped as one that cannot be read is.</summary>
    internal IEnumerable<PeakList> Copy(string path, ReadOptions options, ParticleFilter? filter) =>
        RunAsInput.ReadPeakLists(path, options, filter).Where(peaks => !IsWanted(peaks) || TryWrite(peaks, options));

    internal void Complete(Action<string>? onLoss)
    {
        foreach (string loss in ((writer as DescribedPeakTableWriter)?.Complete() ?? []).Concat(Losses.Describe()))
        {
            onLoss?.Invoke(loss);
        }
    }

    private bool IsWanted(PeakList peaks) => only is null || (peaks.Polarity ?? fallback) == only;

    private bool TryWrite(PeakList peaks, ReadOptions options)
    {
        try
        {
            writer.Write(peaks);
        }
        catch (InputException problem) when (options.OnSkipped is not null)
        {
            options.OnSkipped(problem);
            return false;
        }

        Losses.Note(peaks, peaks.Polarity ?? fallback);
        return true;
    }
}
