using Labeling.Common;
using Labeling.Particles;
using Labeling.Storage;

namespace Labeling.Results;

/// <summary>What an analysis does with labeled particles.</summary>
internal sealed record AnalysisOptions
{
    public TypeLibrary Types { get; init; } = TypeLibrary.None;

    public ClusterOptions Clusters { get; init; } = new();

    public GridOptions Grid { get; init; } = new();

    /// <summary>The hits and misses of the instrument; none keeps those that the run has.</summary>
    public IEnumerable<SizedParticle> Sized { get; init; } = [];

    /// <summary>The report's heading.</summary>
    public string? Title { get; init; }
}

/// <summary>What an analysis found, for its closing words.</summary>
internal sealed record AnalysisOutcome(TypeSummary Types, HitCount? Hits, CounterScaling? Scaling);

/// <summary>The folder that an analysis fills: a run, its report and its tables, which replace those of an earlier analysis all together or not at all.</summary>
internal sealed class AnalysisFolder : IDisposable
{
    public const string RunFile = "run.db", ReportFile = "report.html";

    private const string ParticlesFile = "particles.csv", WorkFile = "unfinished.db", TitleSetting = "title";

    /// <summary>Half the usual sample, since the page also holds the types.</summary>
    private const int BrowsedParticles = 500;

    /// <summary>Every large campaign has some particles like no other, so up to this share outside all clusters is worth no warning.</summary>
    private const double FewUnplaced = 0.02;

    private static readonly (string Name, ExportTable Table, Func<TypeSummary, bool> Applies)[] Tables =
    [
        ("types.csv", ExportTable.Types, _ => true),
        ("clusters.csv", ExportTable.Clusters, _ => true),
        ("type-spectra.csv", ExportTable.TypeSpectra, _ => true),
        ("mixing-state.csv", ExportTable.MixingState, summary => summary.Markers.Count > 0),
        ("types-by-time.csv", ExportTable.TypesByTime, summary => summary.Census.Earliest is not null),
        ("types-by-hour.csv", ExportTable.TypesByHour, summary => summary.Census.Earliest is not null),
        ("types-by-size.csv", ExportTable.TypesBySize, summary => summary.Census.Smallest is not null),
        ("hit-rate-by-time.csv", ExportTable.HitRateByTime, summary => summary.Run.Types.HasSized),
        ("hit-rate-by-size.csv", ExportTable.HitRateBySize, summary => summary.Run.Types.Sized().Any(particle => !float.IsNaN(particle.DiameterMicrometres))),
        ("concentrations.csv", ExportTable.Concentrations, summary => summary.Options.Counter is not null),
    ];

    private readonly AtomicFolder folder;
    private readonly string root;
    private readonly CancellationToken cancellation;

    /// <param name="path">The folder, which is made if need be.</param>
    /// <param name="inputs">Files that must not be replaced.</param>
    /// <param name="cancellation">Stops the work and leaves the earlier results as they were.</param>
    public AnalysisFolder(string path, IEnumerable<string?> inputs, CancellationToken cancellation)
    {
        (root, this.cancellation) = (path, cancellation);
        folder = new AtomicFolder(path, Tables.Select(table => table.Name)) { Inputs = inputs };
    }

    public static IEnumerable<string> FileNames => [RunFile, WorkFile, ReportFile, ParticlesFile, .. Tables.Select(table => table.Name)];

    /// <summary>Hears what is being done, and the share of it that is.</summary>
    public Action<string, double>? OnProgress { get; init; }

    public Action<string>? OnWarning { get; init; }

    /// <summary>The folder of an analysis, given that folder or its run; null for anything else.</summary>
    public static string? Holding(string path)
    {
        string folder = Directory.Exists(path) ? path : Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        return File.Exists(Path.Join(folder, RunFile)) && (folder == path || (Path.GetFileName(path) == RunFile && File.Exists(Path.Join(folder, ParticlesFile)) && File.Exists(Path.Join(folder, ReportFile)))) ? folder : null;
    }

    /// <summary>Makes ready to label, and returns the run to write. It lies beside the earlier results and outlasts a failure, so that the labeling can be resumed.</summary>
    public string StartLabeling(bool resume)
    {
        var (work, finished) = (Path.Join(root, WorkFile), Path.Join(root, RunFile));
        if (resume && !File.Exists(work) && File.Exists(finished))
        {
            Copy(finished, work);
        }
        else if (!resume && File.Exists(work) && IsUnfinished(work))
        {
            throw new InputException(root, null, $"an interrupted analysis left its work here; repeat its command with --resume, or delete {work}");
        }

        return work;
    }

    /// <summary>Analyses what was labeled after <see cref="StartLabeling"/>.</summary>
    public AnalysisOutcome AnalyzeLabeled(AnalysisOptions options) => Analyze(Path.Join(root, WorkFile), options, afresh: true);

    /// <summary>Analyses a copy of a finished run, or all shards of one.</summary>
    public AnalysisOutcome AnalyzeRuns(IReadOnlyList<string> runs, AnalysisOptions options)
    {
        string staged = folder.PathOf(RunFile);
        if (runs is not [var only])
        {
            RunMerger.Merge(runs, staged, cancellation);
            return Analyze(staged, options, afresh: false);
        }

        Copy(only, staged);
        try
        {
            return Analyze(staged, options, afresh: false);
        }
        catch (InputException fault) when (fault.Path == staged)
        {
            // What is wrong with the copy is wrong with the user's run.
            throw new InputException(only, null, fault.Problem, fault);
        }
    }

    /// <summary>Applies the names that a report saved to the folder's run, and writes everything anew.</summary>
    public AnalysisOutcome Rename(string typeFile)
    {
        string earlier = Path.Join(root, RunFile), staged = folder.PathOf(RunFile);
        Copy(earlier, staged);
        new RunTyping(staged, cancellation).Rename(typeFile);
        return Publish(staged);
    }

    public void Dispose() => folder.Dispose();

    private static bool IsUnfinished(string path)
    {
        try
        {
            using var run = StoredRun.Open(path);
            return !run.IsFinished;
        }
        catch (InputException)
        {
            // The writer starts afresh on an empty run, and names any other fault.
            return false;
        }
    }

    /// <summary>Opening the run undoes what a killed writer left, and keeps others from writing meanwhile.</summary>
    private static void Copy(string run, string to)
    {
        using var held = StoredRun.Open(run);
        using var source = HeldFile.OpenRead(run);
        AtomicFile.Write(to, source.CopyTo);
    }

    /// <summary>A run that was given as the input keeps its counter, misses and grid unless the options have others. One that was resumed does not.</summary>
    private AnalysisOutcome Analyze(string run, AnalysisOptions options, bool afresh)
    {
        var result = new RunTyping(run, cancellation) { OnProgress = OnProgress, OnWarning = OnWarning, AlsoWrite = WriteMeasurements }.Sort(options.Types, options.Clusters);
        if (result.Unplaced > FewUnplaced * result.Members.Count)
        {
            OnWarning?.Invoke(FormattableString.Invariant($"{result.Unplaced:N0} particles fitted no cluster when no more could be made, and are in cluster 0; they have their types all the same"));
        }

        return Publish(run);

        void WriteMeasurements(CheckedDatabase file)
        {
            if (afresh)
            {
                RunTypes.ForgetMeasurements(file);
            }

            RunTypes.WriteSized(file, options.Sized);
            RunTypes.WriteSettings(file, options.Grid.Describe().Append((Name: TitleSetting, Value: options.Title)).Where(setting => setting.Value is not null));
            if (options.Grid.Counter is var (_, counts))
            {
                RunTypes.WriteCounter(file, counts);
            }
        }
    }

    private AnalysisOutcome Publish(string path)
    {
        AnalysisOutcome outcome;
        using (var run = StoredRun.Open(path))
        {
            var options = new ReportOptions { SampleSize = BrowsedParticles, Title = run.Types.Settings.GetValueOrDefault(TitleSetting) ?? Path.GetFileName(RealPath.Of(root)) };
            var summary = Summarize(run, options);
            var types = summary.Types;
            outcome = new(types, types.HitRates(types.Grid)?.Total, types.Scaling(types.Grid));
            foreach (var (name, table, _) in Tables.Where(table => table.Applies(types)))
            {
                AtomicFile.Write(folder.PathOf(name), stream => new TypeExports(types, columns => TableSink.For(ExportFormat.Csv, stream, columns)).Write(table));
            }

            OnProgress?.Invoke("writing the report", 0);
            AtomicFile.Write(folder.PathOf(ReportFile), stream => RunReport.Write(summary, stream, options, cancellation));
        }

        cancellation.ThrowIfCancellationRequested();
        if (path != folder.PathOf(RunFile))
        {
            File.Move(path, folder.PathOf(RunFile));
        }

        folder.Commit();
        return outcome;
    }

    private CampaignSummary Summarize(StoredRun run, ReportOptions options)
    {
        using var file = new AtomicFile(folder.PathOf(ParticlesFile));
        var columns = new ParticleColumns(run, withReason: true);
        CampaignSummary summary;
        using (var table = TableSink.For(ExportFormat.Csv, file.Stream, columns.All))
        {
            summary = new CampaignSummary(run, options, cancellation, particle =>
            {
                columns.Write(table, particle).EndRow();
                OnProgress?.Invoke("counting", (particle.Number + 1.0) / run.SpectrumCount);
            });
            table.Complete();
        }

        file.Commit();
        return summary;
    }
}
