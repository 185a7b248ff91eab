using System.Runtime.InteropServices;
using Labeling.Engine;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Labeling.Decomposition;

/// <summary>
/// Sums particles over steps of time as they arrive, in any order and in bounded memory. Each spectrum is scaled to sum 1 first, since how much of a
/// particle the laser ionises varies far more than what it is made of.
/// </summary>
/// <param name="length">The length of a step; null to choose it.</param>
internal sealed class ParticleBinner(TimeSpan? length)
{
    /// <summary>Peaks below this share of a spectrum are near the detection limit, and less sure than counting says.</summary>
    public const double LeastDispersion = 0.01;

    /// <summary>The particles that a reported step should hold, and those that a fitted interval should.</summary>
    private const int EnoughInStep = 100, EnoughInInterval = 3;

    private const int FewestSteps = 24, MostSteps = 2000, MostIntervals = 2500;

    /// <summary>Each divides the next, so that bins can be joined.</summary>
    private static readonly long[] RoundSeconds = [1, 5, 15, 30, 60, 300, 900, 1800, 3600, 10_800, 21_600, 43_200, 86_400];

    /// <summary>The lengths that a bin may have, in ticks.</summary>
    private readonly long[] widths = [.. RoundSeconds.Select(seconds => seconds * TimeSpan.TicksPerSecond).Append(length?.Ticks ?? TimeSpan.TicksPerDay)
        .Where(ticks => (length?.Ticks ?? 0) % ticks == 0).Distinct()];

    private readonly Dictionary<int, (double Sum, double Squares)> channels = [];

    /// <summary>By the tick at which they begin.</summary>
    private Dictionary<long, Bin> bins = [];

    private int level;
    private long untimed;
    private IonSource? source;

    public void Add(Spectrum spectrum, DateTime? time)
    {
        source ??= spectrum.Source;
        untimed += time is null ? 1 : 0;
        if (time is null || spectrum.IsEmpty)
        {
            return;
        }

        var bin = CollectionsMarshal.GetValueRefOrAddDefault(bins, time.Value.Ticks / widths[level] * widths[level], out _) ??= new Bin();
        bin.Spectra[spectrum.Polarity == Polarity.Negative ? 1 : 0]++;
        for (int i = 0; i < spectrum.Channels.Length; i++)
        {
            int key = SeriesAssembly.Key(spectrum.Channels[i], spectrum.Polarity);
            double share = spectrum.Intensities[i] / spectrum.Total;
            CollectionsMarshal.GetValueRefOrAddDefault(bin.Sums, key, out _) += share;
            ref var channel = ref CollectionsMarshal.GetValueRefOrAddDefault(channels, key, out _);
            channel = (channel.Sum + share, channel.Squares + share * share);
        }

        if (bins.Count > MostIntervals && level < widths.Length - 1)
        {
            bins = Joined(widths[++level]).ToDictionary(group => group.Key, Bin.Sum);
        }
    }

    /// <summary>
    /// The steps that have particles. These arrive at random, so the variance of a sum is the sum of their squared shares, and over
    /// the campaign that gives each channel its dispersion.
    /// </summary>
    /// <exception cref="InvalidDataException">Fewer than two steps have particles.</exception>
    public TimeSteps Finish(string name)
    {
        if (bins.Count == 0)
        {
            throw new InvalidDataException("no spectrum has both a time and a peak; expected particles with times");
        }

        long step = length?.Ticks ?? ChooseStep();
        long interval = widths[level..].First(width => width == step || Typical(width) >= EnoughInInterval);
        var steps = Joined(step).ToList();
        if (steps.Count < 2)
        {
            throw new InvalidDataException("all particles fall into one step of time; expected two steps or more");
        }

        var series = SpectrumSeries.FromRuns([Spectra(steps), Spectra(Joined(interval))]);
        var axis = series[0].Axis;
        var dispersions = axis.Positions.Select((mz, m) => channels.TryGetValue(SeriesAssembly.Key(Axis.UnitMass.ChannelOf(Math.Abs(mz)), axis.PolarityOf(m)), out var channel)
            ? Math.Max(channel.Squares / channel.Sum, LeastDispersion)
            : 1);
        long[] starts = [.. steps.Select(group => group.Key)];
        var rows = new Measurement(name, series[0], [.. starts.Select(start => new Stamp(null, new DateTime(start)))]) { Sources = [.. starts.Select(_ => name)], IonSource = source };
        return new TimeSteps(rows, [.. dispersions], series[1], [.. Joined(interval).Select(group => Array.BinarySearch(starts, group.Key / step * step))])
        {
            Length = TimeSpan.FromTicks(step),
            Untimed = untimed,
            Particles = [.. steps.Select(ParticlesIn)],
        };
    }

    /// <summary>A particle has a spectrum of one polarity or both.</summary>
    private static int ParticlesIn(IEnumerable<Bin> step) => Math.Max(step.Sum(bin => bin.Spectra[0]), step.Sum(bin => bin.Spectra[1]));

    private static IEnumerable<Spectrum> Spectra(IEnumerable<IEnumerable<Bin>> steps) => steps.SelectMany((step, index) => new[] { Polarity.Positive, Polarity.Negative }.Select(polarity =>
    {
        var peaks = step.SelectMany(bin => bin.Sums).Where(peak => peak.Key < 0 == (polarity == Polarity.Negative)).ToList();
        return new Spectrum(Invariant($"{index + 1}"), polarity, [.. peaks.Select(peak => peak.Key < 0 ? ~peak.Key : peak.Key)], [.. peaks.Select(peak => peak.Value)]);
    }));

    private IEnumerable<IGrouping<long, Bin>> Joined(long width) => bins.OrderBy(bin => bin.Key).GroupBy(bin => bin.Key / width * width, bin => bin.Value);

    /// <summary>The median number of particles in bins of this length.</summary>
    private double Typical(long width) => Joined(width).Select(step => (double)ParticlesIn(step)).Median();

    /// <summary>The shortest round step with enough particles in most steps, as long as that leaves enough steps.</summary>
    private long ChooseStep()
    {
        long[] allowed = [.. widths[level..].TakeWhile((width, place) => place == 0 || Joined(width).Count() >= FewestSteps)];
        return allowed.FirstOrDefault(width => Joined(width).Count() <= MostSteps && Typical(width) >= EnoughInStep, allowed[^1]);
    }

    private sealed class Bin
    {
        /// <summary>How many positive and negative spectra it has.</summary>
        public int[] Spectra { get; private init; } = new int[2];

        public Dictionary<int, double> Sums { get; private init; } = [];

        public static Bin Sum(IEnumerable<Bin> parts) => new()
        {
            Spectra = [parts.Sum(bin => bin.Spectra[0]), parts.Sum(bin => bin.Spectra[1])],
            Sums = parts.SelectMany(bin => bin.Sums).AggregateBy(peak => peak.Key, 0.0, (sum, peak) => sum + peak.Value).ToDictionary(),
        };
    }
}
