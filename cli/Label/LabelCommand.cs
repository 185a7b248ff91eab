using System.CommandLine;
using Labeling.Engine;

namespace Labeling.Cli;

/// <summary>The main job: spectra in, ions out.</summary>
internal sealed class LabelCommand : Verb
{
    private readonly InputOptions inputs;
    private readonly LibraryOptions libraries;
    private readonly LabelingOptions labeling;
    private readonly Option<string> output = CommonOptions.OutputFile("Write to a .csv, .jsonl or .parquet file, or store the run in a .db file.");
    private readonly Option<ResultFormat?> format = LabelOutput.FormatOption();
    private readonly Option<int> threads = CommonOptions.Threads();

    public LabelCommand()
        : base(
            "label",
            "Name the ions in each spectrum, with every explanation that fits.",
            "ionlabel label spectra.txt",
            "ionlabel label campaign/ -o labels.csv",
            "ionlabel label spectra.txt --library pion-sigs.txt --error 0.02 --max-labels all -o labels.jsonl")
    {
        Add(output);
        Add(format);
        libraries = new LibraryOptions(this);
        labeling = new LabelingOptions(this);
        Add(threads);
        inputs = new InputOptions(this);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string? path = arguments.GetValue(output);
        var form = LabelOutput.FormatOf(path, arguments.GetValue(format));
        inputs.RefuseOverwrite(arguments, path);
        CommonOptions.RefuseOverwrite(path, libraries.Path(arguments));
        var library = libraries.Load(arguments, terminal);
        var options = labeling.Read(arguments, library);
        using var labeler = new Labeler(library, options);
        using var writer = new LabelOutput(path, form, false, terminal, library);
        var summary = new LabelSummary();
        using (var progress = new ProgressBar(terminal, "spectra"))
        {
            foreach (var labeled in labeler.LabelAll(inputs.ReadSpectra(arguments, terminal, library.Axis), arguments.GetValue(threads)))
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                writer.Write(labeled);
                summary.Add(labeled.Result);
                progress.Report(summary.Count, inputs.Fraction);
            }
        }

        writer.Complete();
        summary.Print(terminal, options);
    }
}
