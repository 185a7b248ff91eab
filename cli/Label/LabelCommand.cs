using System.CommandLine;
using Labeling.Common;
using Labeling.Engine;
using Labeling.Results;

namespace Labeling.Cli;

/// <summary>The main job: spectra in, ions out.</summary>
internal sealed class LabelCommand : Verb
{
    private readonly InputOptions inputs;
    private readonly LibraryOptions libraries;
    private readonly LabelingOptions labeling;
    private readonly PriorLearning learning;
    private readonly RunOptions runs;
    private readonly WatchOptions watch;
    private readonly Option<string> output = CommonOptions.OutputFile("Write to a .csv, .jsonl or .parquet file, or store the run in a .db file.");
    private readonly Option<ResultFormat?> format = LabelOutput.FormatOption();
    private readonly Option<bool> labels = new("--labels") { Description = "In a table, also show the exact answer in full: each ion's presence, and the best labels." };
    private readonly Option<int> threads = CommonOptions.Threads();

    public LabelCommand()
        : base(
            "label",
            "Name the peaks of each spectrum, and find every explanation that fits.",
            "ionlabel label spectra.txt",
            "ionlabel label campaign/ -o labels.csv",
            "ionlabel label spectra.txt --library pion-sigs.txt --error 0.02 --max-labels all -o labels.jsonl")
    {
        Add(output);
        Add(format);
        Add(labels);
        libraries = new LibraryOptions(this);
        labeling = new LabelingOptions(this);
        Add(threads);
        runs = new RunOptions(this);
        inputs = new InputOptions(this);
        learning = new PriorLearning(this, inputs);
        watch = new WatchOptions(this, inputs);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string? path = arguments.GetValue(output);
        var form = LabelOutput.FormatOf(path, arguments.GetValue(format));
        bool watching = watch.IsOn(arguments);
        CheckUsage(arguments, form, watching);
        var (library, options) = ReadOptions(arguments, terminal, libraries.Load(arguments, terminal));
        using var labeler = new Labeler(library, options);
        var batches = watching ? watch.ReadSpectra(arguments, terminal, library.Axis, path) : null;
        using var writer = (IResultWriter?)runs.OpenWriter(arguments, terminal, path, inputs, library, options) ?? new LabelOutput(path, form, watching, terminal, library, options, ShowsLabels(arguments, options));
        var summary = new LabelSummary();
        using var progress = new ProgressBar(terminal, "spectra");
        if (batches is null)
        {
            Label(runs.Pending(arguments, writer, inputs.ReadSpectra(arguments, terminal, library.Axis)), terminal.Cancellation);
        }

        foreach (var batch in batches ?? [])
        {
            long first = summary.Count;
            Label(batch.Select((spectrum, place) => (first + place, spectrum)), CancellationToken.None);
            writer.Complete();
        }

        writer.Complete();
        summary.Print(terminal, options, library);

        void Label(IEnumerable<(long, Spectrum)> spectra, CancellationToken cancellation)
        {
            foreach (var labeled in labeler.LabelAll(spectra, arguments.GetValue(threads)))
            {
                cancellation.ThrowIfCancellationRequested();
                writer.Write(labeled);
                summary.Add(labeled);
                if (path is not null || !terminal.OutIsInteractive)
                {
                    progress.Report(summary.Count, inputs.Fraction);
                }
            }
        }
    }

    /// <summary>Whoever sets how labels are listed or ranked wants to see them.</summary>
    private bool ShowsLabels(ParseResult arguments, LabelOptions options) =>
        arguments.GetValue(labels) || options.Ions is not null || arguments.GetValue<string>("--max-labels") is not null || labeling.Knowledge.StatedRanking(arguments) is not null;

    private void CheckUsage(ParseResult arguments, ResultFormat form, bool watching)
    {
        string[] outputs = [.. learning.Outputs(arguments).Prepend(arguments.GetValue(output)).OfType<string>()];
        foreach (string written in outputs)
        {
            inputs.RefuseOverwrite(arguments, written);
            CommonOptions.RefuseOverwrite(written, [libraries.Path(arguments), libraries.SubstancesPath(arguments), .. labeling.Knowledge.Files(arguments)]);
        }

        string? problem =
            outputs.Index().Any(one => outputs.Take(one.Index).Any(other => RealPath.Same(one.Item, other))) ? "two of -o, --save-priors and --save-substances name the same file"
            : !watching ? null
            : form is ResultFormat.Parquet or ResultFormat.StoredRun ? "--watch writes a table, CSV or JSON Lines, which can be read while they grow"
            : learning.IsOn(arguments) ? "--watch cannot learn priors ahead; give --priors from an earlier run"
            : arguments.GetValue<string>("--shard") is not null ? "--shard cannot be used with --watch"
            : null;
        if (problem is not null)
        {
            throw new UsageException(problem);
        }
    }

    private (SignatureLibrary, LabelOptions) ReadOptions(ParseResult arguments, Terminal terminal, SignatureLibrary library)
    {
        var options = labeling.Read(arguments, terminal, library, libraries.Knowledge(arguments));
        if (learning.IsOn(arguments))
        {
            (library, options) = learning.Learn(options, arguments, terminal, library, arguments.GetValue(threads));
            return (library, options with { Ranking = labeling.Knowledge.StatedRanking(arguments) ?? Ranking.Priors });
        }

        if (options is { Ranking: Ranking.Priors, Knowledge.Priors.Count: 0 })
        {
            terminal.Warn("there are no priors, so all ions weigh the same; see --priors and --learn-priors");
        }

        return (library, options);
    }
}
