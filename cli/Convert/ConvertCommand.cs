using System.CommandLine;
using Labeling.Common;
using Labeling.Engine;
using Labeling.Formats;

namespace Labeling.Cli;

/// <summary>Writes spectra in another format.</summary>
internal sealed class ConvertCommand : Verb
{
    private readonly InputOptions inputs;
    private readonly Option<string> output = CommonOptions.OutputFile("The file to write: .csv, .msp, .mgf, or .txt for EDAM text. Default: CSV on standard output.");

    private readonly Choice<ConversionTarget?> format = new(
        "--format",
        "The format to write, whatever the file is called.",
        ("csv", ConversionTarget.Csv), ("msp", ConversionTarget.Msp), ("mgf", ConversionTarget.Mgf), ("edam", ConversionTarget.Edam));

    private readonly Choice<Polarity?> only = new(
        "--only", "Write only the spectra of this polarity.", ("positive", Polarity.Positive), ("negative", Polarity.Negative));

    private readonly Option<string> keep = new("--keep")
    {
        Description = "Further columns for a CSV: time, size, retention, the name of an attribute, or all; parted by commas.",
        HelpName = "NAMES",
    };

    public ConvertCommand()
        : base(
            "convert",
            "Write spectra as a table of unit-mass peaks, as EDAM text, or as MSP or MGF with exact m/z.",
            "ionlabel convert run.mzML -o peaks.csv",
            "ionlabel convert campaign/ --keep time,size -o peaks.csv",
            "ionlabel convert particles/ --only negative -o spc_negative.txt")
    {
        Add(output);
        Add(format);
        Add(only);
        Add(keep);
        inputs = new InputOptions(this);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string? path = arguments.GetValue(output) is not "-" and var named ? named : null;
        var target = arguments.GetValue(format) ?? (path is null ? ConversionTarget.Csv : TargetOf(path));
        inputs.RefuseOverwrite(arguments, path);
        if (arguments.GetValue(keep) is not null && target != ConversionTarget.Csv)
        {
            throw new UsageException("--keep adds columns, so it needs CSV as the format");
        }

        var losses = new ConversionLosses(target);
        if (path is null)
        {
            Write(arguments, terminal, target, terminal.Out, losses);
        }
        else
        {
            AtomicFile.WriteText(path, text => Write(arguments, terminal, target, text, losses));
        }

        foreach (string loss in losses.Describe())
        {
            terminal.Warn(loss);
        }

        terminal.Note($"converted {losses.Spectra} {(losses.Spectra == 1 ? "spectrum" : "spectra")}{(path is null ? "" : $" to {path}")}"
            + (target == ConversionTarget.Csv && losses.AnyDescribed && arguments.GetValue(keep) is null ? "; --keep all would add their times, sizes and attributes" : ""));
    }

    private static ConversionTarget TargetOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".csv" => ConversionTarget.Csv,
        ".msp" => ConversionTarget.Msp,
        ".mgf" => ConversionTarget.Mgf,
        ".txt" or ".edam" => ConversionTarget.Edam,
        _ => throw new UsageException($"the name {path} does not say which format to write; end it in .csv, .msp, .mgf or .txt, or give --format"),
    };

    private static bool TryWrite(IPeakListWriter writer, PeakList peaks, ReadOptions options)
    {
        try
        {
            writer.Write(peaks);
            return true;
        }
        catch (InputException problem)
        {
            options.OnSkipped?.Invoke(problem);
            return false;
        }
    }

    private void Write(ParseResult arguments, Terminal terminal, ConversionTarget target, TextWriter text, ConversionLosses losses)
    {
        var (stated, wanted) = (inputs.StatedPolarity(arguments), arguments.GetValue(only));
        var fallback = stated ?? Polarity.Positive;
        var table = target == ConversionTarget.Csv && arguments.GetValue(keep) is { } names ? new DescribedPeakTableWriter(text, fallback, names.Split(',', StringSplitOptions.TrimEntries)) : null;
        IPeakListWriter writer = target switch
        {
            ConversionTarget.Csv => (IPeakListWriter?)table ?? new PeakTableWriter(text, fallback),
            ConversionTarget.Msp => new MspWriter(text, stated),
            ConversionTarget.Mgf => new MgfWriter(text, stated),
            _ => new EdamWriter(text),
        };
        bool IsWanted(PeakList peaks) => wanted is null || (peaks.Polarity ?? fallback) == wanted;

        // A spectrum that cannot be written is skipped as one that cannot be read is.
        using var progress = new ProgressBar(terminal, "spectra");
        var written = inputs.ReadAll(arguments, terminal, (path, options) =>
            RunAsInput.ReadPeakLists(path, options, inputs.Filter(arguments)).Where(peaks => !IsWanted(peaks) || TryWrite(writer, peaks, options)));
        foreach (var peaks in written.Where(IsWanted))
        {
            losses.Note(peaks, peaks.Polarity ?? fallback);
            progress.Report(losses.Spectra, inputs.Fraction);
        }

        foreach (string loss in table?.Complete() ?? [])
        {
            terminal.Warn(loss);
        }
    }
}
