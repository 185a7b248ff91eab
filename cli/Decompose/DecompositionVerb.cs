using System.CommandLine;
using Labeling.Decomposition;
using Labeling.Engine;

namespace Labeling.Cli.Decompose;

/// <summary>What the three methods share: their inputs, their effort, labeling, and the files that they write.</summary>
internal abstract class DecompositionVerb : Verb
{
    private readonly Option<string> folder = CommonOptions.OutputFolder("The folder for spectra.csv, profiles.csv, summary.json and the plots.");
    private readonly Option<bool> label = new("--label") { Description = "Name the components, with --library or the built-in ions, and write labels.jsonl." };
    private readonly Option<string> ignore = new("--ignore-mz") { Description = "Leave these m/z out when labeling, as in 73-75,147-149.", HelpName = "LIST" };
    private readonly Option<double?> starts, iterations;
    private readonly Option<double?> tolerance;
    private readonly Option<int> seed = CommonOptions.Seed(), threads = CommonOptions.Threads();
    private readonly string[] ownFiles;
    private SeriesOptions series = null!;
    private LibraryOptions library = null!;
    private LabelingOptions labeling = null!;

    /// <param name="name">The method.</param>
    /// <param name="description">What it is for.</param>
    /// <param name="defaults">The method's starts, iterations and tolerance, for the help.</param>
    /// <param name="ownFiles">The files that it writes besides the common ones.</param>
    /// <param name="examples">Whole command lines.</param>
    protected DecompositionVerb(string name, string description, (string Starts, string Iterations, string Tolerance) defaults, string[] ownFiles, params string[] examples)
        : base(name, description, examples)
    {
        this.ownFiles = ownFiles;
        starts = Count("--starts", $"How many starts to try, keeping the best. [default: {defaults.Starts}]");
        iterations = Count("--iterations", $"The most iterations of one start. [default: {defaults.Iterations}]");
        tolerance = CommonOptions.Number("--tolerance", $"Stop when an iteration changes the fit by less than this share. [default: {defaults.Tolerance}]");
    }

    public sealed override void Run(ParseResult arguments, Terminal terminal)
    {
        var output = new OutputFolder(arguments.GetValue(folder)!, ownFiles);
        foreach (string path in output.AllPaths)
        {
            series.Inputs.RefuseOverwrite(arguments, path);
            CommonOptions.RefuseOverwrite(path, library.Path(arguments));
        }

        bool labels = arguments.GetValue(label);
        if (!labels && (library.Path(arguments) ?? arguments.GetValue(ignore)) is not null)
        {
            throw new UsageException("--library and --ignore-mz have no effect without --label");
        }

        var ignored = arguments.GetValue(ignore)?.Split(',').Select(part => NumberRange.Parse(ignore.Name, part, whole: true)).ToList() ?? [];
        var signatures = labels ? library.Load(arguments, terminal) : null;
        var labelOptions = signatures is null ? null : labeling.Read(arguments, terminal, signatures, library.Knowledge(arguments));
        var samples = Read(series, arguments, terminal);
        if (signatures is not null)
        {
            RequireAxis(samples[0].Series.Axis, signatures);
        }

        Outcome outcome;
        using (var progress = new ProgressBar(terminal, "iterations"))
        {
            outcome = series.Blaming(arguments, () => Fit(samples, arguments, step => progress.Report(step.Iterations, step.Fraction), terminal));
        }

        var positions = ignored.SelectMany(range => Enumerable.Range((int)range.From, (int)(range.To - range.From) + 1)).Select(mz => (double)mz);
        var named = signatures is null ? null : ComponentLabeler.Label(outcome.Fit, signatures, labelOptions, positions, terminal.Cancellation);
        if (labels && library.Path(arguments) is null)
        {
            outcome = outcome with { Notes = ["The built-in ions are those of aerosol particles; to name compounds, give their spectra with --library.", .. outcome.Notes] };
        }

        new Findings(Name, samples, outcome, named, arguments.GetValue(seed)).Deliver(output, terminal);
    }

    /// <summary>An option for a whole number of 1 or more, null when left out. Read it with <see cref="CountOf"/>.</summary>
    protected static Option<double?> Count(string name, string description)
    {
        var option = CommonOptions.Number(name, description);
        option.HelpName = "N";
        return option;
    }

    protected static int? CountOf(ParseResult arguments, Option<double?> option) => arguments.GetValue(option) switch
    {
        null => null,
        >= 1 and <= int.MaxValue and var value when double.IsInteger(value) => (int)value,
        var value => throw new UsageException($"{option.Name} is '{value}'; expected a whole number of 1 or more"),
    };

    /// <summary>Adds the method's own options, and after them the shared ones, which is the order of the help.</summary>
    protected void Declare(AxisUnit? unnamedAxis, params Option[] own)
    {
        foreach (var option in own.Prepend(folder).Concat([starts, iterations, tolerance, seed, threads, label, ignore]))
        {
            Add(option);
        }

        library = new LibraryOptions(this);
        labeling = new LabelingOptions(this);
        series = new SeriesOptions(this, unnamedAxis);
    }

    protected T WithEffort<T>(T options, ParseResult arguments)
        where T : FitOptions => (T)((FitOptions)options with
        {
            Starts = CountOf(arguments, starts),
            MaxIterations = CountOf(arguments, iterations),
            Tolerance = arguments.GetValue(tolerance),
            Seed = arguments.GetValue(seed),
            Threads = arguments.GetValue(threads),
        });

    protected virtual IReadOnlyList<Measurement> Read(SeriesOptions inputs, ParseResult arguments, Terminal terminal) => [inputs.ReadJoined(arguments, terminal)];

    protected abstract Outcome Fit(IReadOnlyList<Measurement> samples, ParseResult arguments, Action<FitProgress> progress, Terminal terminal);

    private static void RequireAxis(ChannelAxis axis, SignatureLibrary signatures)
    {
        if (axis.Unit is null)
        {
            throw new UsageException("--label needs to know the axis: give --first-mz for an array, or head a table's first column mz or wavenumber");
        }

        ComponentLabeler.RequireSameUnit(axis, signatures);
    }
}
