using System.CommandLine;
using Labeling.Common;
using Labeling.Engine;
using Labeling.LibraryDb;
using Labeling.Particles;

namespace Labeling.Cli;

internal sealed class ClusterCommand : Verb
{
    private static readonly ClusterOptions Usual = new();
    private readonly Option<string> folder = CommonOptions.OutputFolder("The folder for members.csv, clusters.csv, spectra.csv, labels.jsonl and the plots.");
    private readonly Option<double?> vigilance = CommonOptions.Number("--vigilance", "The least cosine between a particle and its cluster. Higher gives more clusters. Default: 0.8.");
    private readonly Option<double?> rate = CommonOptions.Number("--learning-rate", "How far a cluster moves towards each particle that joins it. Default: 0.05.");
    private readonly Option<int> iterations = CommonOptions.Integer("--iterations", "The most passes over the particles.", Usual.Iterations, 1, int.MaxValue);
    private readonly Option<double?> merge = CommonOptions.Number("--merge", "Merge clusters with at least this cosine; 1 merges only equal ones. Default: halfway from the vigilance to 1.");
    private readonly Option<double?> power = CommonOptions.Number("--power", "Raise intensities to this power first; 0.5 lets small peaks count for more. Default: 1.");
    private readonly Choice<Polarity?> use = new("--use", "The polarities to compare. Default: both.", ("both", null), ("positive", Polarity.Positive), ("negative", Polarity.Negative));
    private readonly Option<int> maxClusters = CommonOptions.Integer("--max-clusters", "The most clusters; particles that then fit none stay unclustered.", Usual.MaxClusters, 1, 100_000);
    private readonly Option<int> plots = CommonOptions.Integer("--plots", "How many of the largest clusters to plot.", 50, 0, int.MaxValue);

    private readonly Option<string[]> save = new("--save")
    {
        Description = "Save clusters as a particle type in the --library database, which is made if need be: 1=sea-salt, 2,5=dust, or all=NAME for a sample of one type. Repeatable.",
        HelpName = "CLUSTERS=NAME",
    };

    private readonly Option<int> seed = CommonOptions.Seed(), threads = CommonOptions.Threads();
    private readonly InputOptions inputs;
    private readonly LibraryOptions library;
    private readonly LabelingOptions labeling;

    public ClusterCommand()
        : base(
            "cluster",
            "Sort particles into clusters with ART-2a and name the ions of each.",
            "ionlabel cluster campaign --out clusters",
            "ionlabel cluster campaign --out clusters --library types.db --save 1=sea-salt --save 2,5=dust")
    {
        Array.ForEach<Option>([folder, vigilance, rate, iterations, merge, power, use, maxClusters, plots, save, seed, threads], Add);
        library = new LibraryOptions(this);
        labeling = new LabelingOptions(this);
        inputs = new InputOptions(this);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var options = ReadOptions(arguments);
        TypeAssignment[] assignments = [.. (arguments.GetValue(save) ?? []).Select(TypeAssignment.Parse)];
        string output = CheckedFolder(arguments);
        var (ions, knowledge) = LoadIons(arguments, terminal, saving: assignments.Length > 0);
        using var labeler = new Labeler(ions, labeling.Read(arguments, terminal, ions, knowledge));

        var result = Cluster(arguments, terminal, ions.Axis, options);
        var report = new ClusterReport(result, LabelMeans(result, labeler, options.Threads, terminal), ions);
        Directory.CreateDirectory(output);
        report.WriteTables(output);
        report.WritePlots(output, arguments.GetValue(plots), terminal);
        report.Print(terminal.Out);
        Summarize(result, output, terminal);
        if (assignments.Length > 0)
        {
            Save([.. assignments.Select(assignment => assignment.ToType(result))], library.Path(arguments)!, ions.Axis, terminal);
        }
    }

    private static List<LabeledSpectrum> LabelMeans(ClusterResult result, Labeler labeler, int threads, Terminal terminal)
    {
        Spectrum[] means = [.. result.Clusters.SelectMany(cluster => cluster.Spectra)];
        using var progress = new ProgressBar(terminal, "mean spectra labeled");
        List<LabeledSpectrum> labels = [];
        foreach (var item in labeler.LabelAll(means, threads))
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            labels.Add(item);
            progress.Report(labels.Count, (double)labels.Count / means.Length);
        }

        return labels;
    }

    private static void Summarize(ClusterResult result, string output, Terminal terminal)
    {
        if (result.Unplaced > 0)
        {
            terminal.Warn($"{result.Unplaced:N0} particles fitted no cluster when no more could be made, and are in cluster 0; lower --vigilance or raise --max-clusters");
        }

        terminal.Note($"{result.Members.Count:N0} particles in {result.Clusters.Count:N0} clusters after {result.Iterations} iterations"
            + (result.MovedInLastIteration > 0 ? $" ({result.MovedInLastIteration:N0} moved in the last)" : "")
            + (result.Empty > 0 ? $"; {result.Empty:N0} without signal are in cluster 0" : "")
            + $"; results are in {output}");
    }

    private static void Save(ParticleType[] types, string path, Axis axis, Terminal terminal)
    {
        string names = string.Join(", ", types.Select(type => type.Name).Distinct());
        var change = LibraryDatabase.OpenOrCreate(path, new LibraryContents(BuiltInIons.Catalog)).Change($"save clusters as {names}", contents => contents.Axis == axis
            ? contents.AddParticleTypes(types)
            : throw new InputException(path, null, "the library lies on another axis than the clusters; no type was saved"));
        terminal.Note(change is null ? $"{path} already has these patterns of {names}" : $"saved {names} in {path}");
    }

    private ClusterOptions ReadOptions(ParseResult arguments) => new()
    {
        Vigilance = arguments.GetValue(vigilance) ?? Usual.Vigilance,
        LearningRate = arguments.GetValue(rate) ?? Usual.LearningRate,
        Iterations = arguments.GetValue(iterations),
        MergeAbove = arguments.GetValue(merge),
        Power = arguments.GetValue(power) ?? Usual.Power,
        Polarity = arguments.GetValue(use),
        MaxClusters = arguments.GetValue(maxClusters),
        Seed = arguments.GetValue(seed),
        Threads = arguments.GetValue(threads),
    };

    private string CheckedFolder(ParseResult arguments)
    {
        string output = arguments.GetRequiredValue(folder);
        if (string.IsNullOrWhiteSpace(output) || File.Exists(output))
        {
            throw new UsageException($"--out is '{output}'; expected the name of a folder");
        }

        foreach (string path in ClusterReport.FileNames.Select(name => Path.Combine(output, name)))
        {
            inputs.RefuseOverwrite(arguments, path);
            CommonOptions.RefuseOverwrite(path, library.Path(arguments));
        }

        return output;
    }

    /// <summary>A library that is yet to be made, or that holds only particle types, leaves the naming to the built-in ions.</summary>
    private (SignatureLibrary Ions, DomainKnowledge Knowledge) LoadIons(ParseResult arguments, Terminal terminal, bool saving)
    {
        string? path = library.Path(arguments);
        if (saving && !Path.Exists(path ?? throw new UsageException("--save needs --library, the database to save the types in")))
        {
            return Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
                ? (BuiltInIons.Library, DomainKnowledge.None)
                : throw new InputException(path, null, "its folder does not exist");
        }

        var contents = saving ? LibraryDatabase.Open(path!).Read() : path is null ? null : LibraryFile.TryRead(path);
        return contents is { Catalog.Entries.Count: 0 } && contents.Axis == Axis.UnitMass
            ? (BuiltInIons.Library, DomainKnowledge.None)
            : (library.Load(arguments, terminal), library.Knowledge(arguments));
    }

    private ClusterResult Cluster(ParseResult arguments, Terminal terminal, Axis axis, ClusterOptions options)
    {
        using var progress = new ProgressBar(terminal, "particles");
        var particles = new PolarityPairing(terminal.Warn).Pair(inputs.ReadSpectra(arguments, terminal, axis)).Select((particle, index) =>
        {
            progress.Report(index + 1, inputs.Fraction);
            return particle;
        });
        return Art2a.Cluster(particles, options, pass => terminal.ShowStatus($"iteration {pass} of at most {options.Iterations}"), terminal.Cancellation);
    }
}
