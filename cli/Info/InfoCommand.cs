using System.CommandLine;
using System.Text.Json;
using Labeling.Common;
using Labeling.Formats;

namespace Labeling.Cli;

/// <summary>Says what a file holds.</summary>
internal sealed class InfoCommand : Verb
{
    private readonly InputOptions inputs;
    private readonly Option<bool> json = new("--json") { Description = "Print one JSON object." };

    public InfoCommand()
        : base("info", "Name the format of a file or folder and count its spectra and peaks, as read and before any binning.", "ionlabel info run.mzML --json")
    {
        Add(json);
        inputs = new InputOptions(this, ArgumentArity.ExactlyOne);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var summary = inputs.ReadAll(arguments, terminal, Summarize).ToList()[0];
        if (!double.IsFinite(summary.IntensitySum))
        {
            throw new InputException(inputs.Paths(arguments)[0], null, "the intensities are too large to add up; expected a sum below 1e308");
        }

        if (arguments.GetValue(json))
        {
            WriteJson(summary, terminal.OutStream);
        }
        else
        {
            WriteText(summary, terminal.Out);
        }
    }

    /// <summary>A sound file without spectra has a summary; one whose every record is bad has none.</summary>
    private static IEnumerable<FileSummary> Summarize(string path, ReadOptions options)
    {
        bool anySkipped = false;
        var summary = SpectrumFile.Summarize(path, options with { OnSkipped = options.OnSkipped + (_ => anySkipped = true) });
        if (summary.Spectra > 0 || !anySkipped)
        {
            yield return summary;
        }
    }

    private static void WriteJson(FileSummary summary, Stream stream)
    {
        using (var writer = new Utf8JsonWriter(stream))
        {
            writer.WriteStartObject();
            writer.WriteString("format", summary.Format);
            writer.WriteNumber("spectra", summary.Spectra);
            writer.WriteNumber("peaks", summary.Peaks);
            writer.WriteNumber("intensity_sum", summary.IntensitySum);
            writer.WriteNumber("empty_spectra", summary.EmptySpectra);
            writer.WriteNumber("positive_spectra", summary.PositiveSpectra);
            writer.WriteNumber("negative_spectra", summary.NegativeSpectra);
            if (summary is { LeastPosition: { } least, GreatestPosition: { } greatest })
            {
                writer.WriteString("unit", summary.Unit);
                writer.WriteNumber("least_position", least);
                writer.WriteNumber("greatest_position", greatest);
            }

            writer.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    private static void WriteText(FileSummary summary, TextWriter text)
    {
        (long Count, string Word)[] kinds =
        [
            (summary.PositiveSpectra, "positive"),
            (summary.NegativeSpectra, "negative"),
            (summary.Spectra - summary.PositiveSpectra - summary.NegativeSpectra, "not stated"),
        ];
        text.WriteLine($"format         {summary.Format}");
        text.WriteLine($"spectra        {summary.Spectra}{(summary.EmptySpectra > 0 ? $" ({summary.EmptySpectra} empty)" : "")}");
        text.WriteLine($"peaks          {summary.Peaks}");
        text.WriteLine($"intensity sum  {summary.IntensitySum:G12}");
        if (summary.Peaks > 0)
        {
            text.WriteLine($"polarity       {string.Join(", ", kinds.Where(kind => kind.Count > 0).Select(kind => $"{kind.Count} {kind.Word}"))}");
            text.WriteLine($"range          {summary.LeastPosition:G7} to {summary.GreatestPosition:G7} {Terminal.Printable(summary.Unit ?? "")}");
        }
    }
}
