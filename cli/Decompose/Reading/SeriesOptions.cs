using System.CommandLine;
using Labeling.Common;
using Labeling.Decomposition;
using Labeling.Engine;
using Labeling.Particles;

namespace Labeling.Cli.Decompose;

/// <summary>The inputs of a decomposition, and the options that choose a stretch of them.</summary>
internal sealed class SeriesOptions
{
    /// <summary>So many scans show whether an input holds particles or sums of them.</summary>
    private const int TellingScans = 200;

    private readonly Option<string> window = new("--window") { Description = "Use only the scans with a retention time in this range, in seconds.", HelpName = "FROM-TO" };
    private readonly Option<string> scans = new("--scans") { Description = "Use only these scans of each run, counted from 1.", HelpName = "FROM-TO" };
    private readonly Option<bool> transmittance = new("--transmittance") { Description = "The table or array holds transmittances, as fractions or in percent; convert them to absorbance." };
    private readonly AxisUnit? unnamedAxis;

    /// <param name="command">Gets the argument and the options.</param>
    /// <param name="unnamedAxis">What the first column of a table without headings measures.</param>
    public SeriesOptions(Command command, AxisUnit? unnamedAxis = null)
    {
        this.unnamedAxis = unnamedAxis;
        Inputs = new InputOptions(command);
        command.Add(window);
        command.Add(scans);
        command.Add(transmittance);
    }

    public InputOptions Inputs { get; }

    /// <summary>Whether any option beyond those of <see cref="Inputs"/> is given.</summary>
    public bool Selects(ParseResult arguments) => (arguments.GetValue(window) ?? arguments.GetValue(scans)) is not null || arguments.GetValue(transmittance);

    /// <summary>Runs a step that may find fault with the data, and puts the inputs' names before what it says.</summary>
    public T Blaming<T>(ParseResult arguments, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidDataException problem)
        {
            var paths = Inputs.Paths(arguments);
            throw new InputException(paths.Count == 1 ? paths[0] : $"{paths[0]} and {paths.Count - 1} more", null, problem.Message, problem);
        }
    }

    /// <summary>The chosen scans as they arrive, each with the number of its run: a file, or one of the samples in a file.</summary>
    public IEnumerable<(int Run, Scan Scan)> ReadScans(ParseResult arguments, Terminal terminal)
    {
        NumberRange? seconds = arguments.GetValue(window) is { } times ? NumberRange.Parse(window.Name, times, whole: false) : null;
        NumberRange? places = arguments.GetValue(scans) is { } numbers ? NumberRange.Parse(scans.Name, numbers, whole: true) : null;
        var source = new ScanSource(unnamedAxis, arguments.GetValue(transmittance)) { Filter = Inputs.Filter(arguments) };

        // A table need not keep the scans of a sample together, so all runs of a file stay open until it ends.
        var open = new Dictionary<string, Run>();
        int runs = 0;
        string? file = null;
        foreach (var (index, scan) in Inputs.ReadAll(arguments, terminal, (path, options) => source.Read(path, options).Index()))
        {
            if (index == 0 || file != scan.Path)
            {
                RefuseIfNothingKept();
                open.Clear();
                file = scan.Path;
            }

            if (!open.TryGetValue(scan.Sample ?? "", out var run))
            {
                open[scan.Sample ?? ""] = run = new Run(++runs, scan);
            }

            // The two polarities of a particle count as one scan.
            run.Place += run.Place > 0 && run.Last.Id == scan.Id && run.Last.Peaks?.Polarity != scan.Peaks?.Polarity ? 0 : 1;
            run.Last = scan;
            if (seconds is not null && scan.Stamp.RetentionSeconds is null)
            {
                throw new InputException(scan.Path, null, "there are no retention times for --window; choose scans with --scans");
            }

            if (places?.Contains(run.Place) != false && seconds?.Contains(scan.Stamp.RetentionSeconds!.Value) != false)
            {
                run.AnyKept = true;
                yield return (run.Number, scan);
            }
        }

        RefuseIfNothingKept();

        void RefuseIfNothingKept()
        {
            if (open.Values.FirstOrDefault(run => !run.AnyKept) is { Last: var last, Place: var place })
            {
                string end = last.Stamp.RetentionSeconds is { } time ? $", the last at {time:G6} s" : "";
                throw new InputException(last.Path, null, $"no scan lies in the chosen range; there are {place}{end}");
            }
        }
    }

    /// <summary>All inputs as one series.</summary>
    public Measurement ReadJoined(ParseResult arguments, Terminal terminal) => Blaming(arguments, () => Gather(ReadShowingProgress(arguments, terminal), _ => 0))[0];

    /// <summary>Each file, or each sample of a three-way array or a table, as a series of its own.</summary>
    public IReadOnlyList<Measurement> ReadSamples(ParseResult arguments, Terminal terminal) => Blaming(arguments, () => Gather(ReadShowingProgress(arguments, terminal), run => run));

    /// <summary>Particles, summed over time as they are read; or rows that are such sums already, if no <paramref name="step"/> is given.</summary>
    public TimeSteps ReadCampaign(ParseResult arguments, Terminal terminal, TimeSpan? step) => Blaming(arguments, () =>
    {
        var first = new List<(int Run, Scan Scan)>();
        using var cursor = ReadShowingProgress(arguments, terminal).GetEnumerator();
        first.AddRange(Rest().Take(TellingScans));
        bool sized = first.Exists(entry => entry.Scan is { Peaks.Particle.DiameterMicrometres: not null, Stamp.Time: not null });
        if (step is null && !sized && TimeSteps.AreSummed(first.ConvertAll(entry => entry.Scan.Stamp)))
        {
            return TimeSteps.OfSums(Gather(first.Concat(Rest()), _ => 0)[0]);
        }

        var binner = new ParticleBinner(step);
        foreach (var (_, scan) in first.Concat(Rest()))
        {
            foreach (var spectrum in scan.Peaks is { } peaks ? [peaks] : scan.Axis!.ToSpectra(scan.Id, scan.Values.ToArray()))
            {
                binner.Add(spectrum, scan.Stamp.Time);
            }
        }

        return binner.Finish(Inputs.Paths(arguments)[0]);

        IEnumerable<(int Run, Scan Scan)> Rest()
        {
            while (cursor.MoveNext())
            {
                yield return cursor.Current;
            }
        }
    });

    /// <summary>Names a scan's sample as briefly as tells it from the others.</summary>
    private static Func<Scan, string> Namer(IEnumerable<Scan> all)
    {
        var paths = all.Select(scan => scan.Path).Distinct().ToList();
        bool stemsDiffer = paths.DistinctBy(Path.GetFileNameWithoutExtension).Count() == paths.Count;
        return scan => scan.Sample is { } sample && paths.Count == 1
            ? sample
            : (stemsDiffer ? Path.GetFileNameWithoutExtension(scan.Path) : scan.Path) + (scan.Sample is null ? "" : $":{scan.Sample}");
    }

    /// <summary>Neighbours become one row, and a particle's polarities may have come from two files.</summary>
    private static List<Scan> WithPartnersAdjacent(List<Scan> scans)
    {
        if (scans.Exists(scan => scan.Peaks is null))
        {
            return scans;
        }

        var scanOf = scans.ToDictionary(scan => scan.Peaks!);
        var particles = new PolarityPairing(mostHeld: long.MaxValue).Pair(scans.Select(scan => scan.Peaks!));
        return [.. particles.SelectMany(particle => new[] { particle.Positive, particle.Negative }).OfType<Spectrum>().Select(peaks => scanOf[peaks])];
    }

    private static void RequireOneAxis(List<Scan> all)
    {
        var first = all[0];
        if (all.Find(scan => scan.Axis != first.Axis && (scan.Axis is null || first.Axis is null || !scan.Axis.Matches(first.Axis))) is { } odd)
        {
            throw new InputException(odd.Path, null, $"the axes differ: '{odd.Id}' has {Describe(odd)}, and '{first.Id}' of {first.Path} has {Describe(first)}; expected the same channels");
        }

        static string Describe(Scan scan) => scan.Axis?.ToString() ?? "a list of mass peaks";
    }

    private static SpectrumSeries Stack(List<Scan> rows, ChannelAxis axis)
    {
        var values = new double[checked(rows.Count * axis.Count)];
        for (int row = 0; row < rows.Count; row++)
        {
            rows[row].Values.CopyTo(values.AsMemory(row * axis.Count));
        }

        return SpectrumSeries.WithGaps(values, axis, rows.Select(scan => scan.Id));
    }

    private IEnumerable<(int Run, Scan Scan)> ReadShowingProgress(ParseResult arguments, Terminal terminal)
    {
        using var progress = new ProgressBar(terminal, "spectra read");
        foreach (var (done, entry) in ReadScans(arguments, terminal).Index())
        {
            progress.Report(done, Inputs.Fraction);
            yield return entry;
        }
    }

    private static List<Measurement> Gather(IEnumerable<(int Run, Scan Scan)> entries, Func<int, int> group)
    {
        var runs = entries
            .GroupBy(entry => group(entry.Run), entry => entry.Scan)
            .Select(run => WithPartnersAdjacent([.. run]))
            .ToList();
        if (runs.Count == 0)
        {
            throw new InvalidDataException("there are no spectra; expected at least one");
        }

        List<Scan> all = [.. runs.SelectMany(run => run)];
        RequireOneAxis(all);
        var listed = all.SelectMany(scan => scan.Listed is var (first, last) ? new[] { (first, scan.Peaks!.Polarity), (last, scan.Peaks.Polarity) } : []);
        var series = all[0].Axis is { } axis
            ? [.. runs.Select(run => Stack(run, axis))]
            : SeriesAssembly.Assemble(runs.Select(run => run.Select(scan => scan.Peaks!)), Axis.UnitMass, listed);
        var nameOf = Namer(all);
        return runs.Select((run, k) => new Measurement(nameOf(run[0]), series[k], [.. series[k].Origins.Select(origin => run[origin].Stamp)])
        {
            IonSource = run[0].Peaks?.Source,
            Sources = [.. series[k].Origins.Select(origin => nameOf(run[origin]))],
        }).ToList();
    }

    /// <summary>How far the reading of one run has come.</summary>
    private sealed class Run(int number, Scan first)
    {
        public int Number => number;

        public Scan Last { get; set; } = first;

        public int Place { get; set; }

        public bool AnyKept { get; set; }
    }
}
