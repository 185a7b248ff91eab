using Labeling.Common;

namespace Labeling.Engine;

/// <summary>How labeling a spectrum ended.</summary>
public enum LabelStatus
{
    /// <summary>There is at least one label.</summary>
    Labeled,

    /// <summary>The best error is above the bound. The best fit is still given, with every ion of it uncertain.</summary>
    NoLabel,

    /// <summary>The spectrum has no signal.</summary>
    Empty,
}

/// <summary>All that is known about one spectrum. Errors and quantities are fractions of its total intensity.</summary>
public sealed record LabelResult
{
    /// <summary>How labeling ended.</summary>
    public required LabelStatus Status { get; init; }

    /// <summary>The least error of any mixture; null for an empty spectrum.</summary>
    public double? BestError { get; init; }

    /// <summary>The bound that labels meet; null for an empty spectrum.</summary>
    public double? ErrorBound { get; init; }

    /// <summary>The size of the whole label set; when not <see cref="Complete"/>, the number of labels proven so far.</summary>
    public long LabelCount { get; init; }

    /// <summary>False when the work limit was hit. Listed labels are then true labels, but better ones may be missing.</summary>
    public bool Complete { get; init; } = true;

    /// <summary>Every present, uncertain or minor ion, largest quantity first. An ion that is not listed is absent.</summary>
    public IReadOnlyList<IonResult> Ions { get; init; } = [];

    /// <summary>Every peak of at least 0.5 %, by rising position, with its likely ions. Null unless <see cref="LabelOptions.Names"/> was on.</summary>
    public IReadOnlyList<NamedPeak>? Peaks { get; init; }

    /// <summary>The substances behind the names, largest first.</summary>
    public IReadOnlyList<SubstanceShare> Substances { get; init; } = [];

    /// <summary>Under a mass tolerance, how far the sure peaks lie above their ions' exact m/z, in Da. Null if none is sure, or without names.</summary>
    public double? MassOffset { get; init; }

    /// <summary>The peaks at their exact masses, if the result is about those.</summary>
    internal ExactFit? Exact { get; init; }

    /// <summary>The labels with least error, best first.</summary>
    public IReadOnlyList<Label> Labels { get; init; } = [];

    /// <summary>The signal that the best fit leaves over, largest first.</summary>
    public IReadOnlyList<UnexplainedPeak> Unexplained { get; init; } = [];

    /// <summary>The answer to <see cref="LabelOptions.CheckUniqueness"/>, if it was asked.</summary>
    public Uniqueness? Uniqueness { get; init; }

    /// <summary>What the best fit moved between channels, largest first; null unless drift is allowed.</summary>
    public IReadOnlyList<DriftMove>? Moves { get; init; }

    /// <summary>The uncertain ions that the first label holds, each with a reason. They are likely, not proven. Null when ranking by error.</summary>
    public IReadOnlyList<LikelyIon>? Likely { get; init; }

    /// <summary>How many linear programs were solved.</summary>
    public long LpCalls { get; init; }

    /// <summary>The sum of an ion's fractions over <see cref="Peaks"/>.</summary>
    public double LikelyShare(string ion) => Named(ion).Share;

    /// <summary>The chance that an ion gives most of the peak to which it gives most; 0 if no peak lists it.</summary>
    internal double ProbabilityOf(string ion) => Named(ion).Probability;

    /// <summary>Both in one pass.</summary>
    internal (double Share, double Probability) Named(string ion)
    {
        double share = 0;
        PeakIon main = default;
        foreach (var peak in Lists.SpanOf(Peaks ?? []))
        {
            foreach (ref readonly var part in Lists.SpanOf(peak.Ions))
            {
                if (part.Name == ion)
                {
                    share += part.Fraction;
                    main = part.Fraction >= main.Fraction ? part : main;
                }
            }
        }

        return (share, main.Probability);
    }
}

/// <summary>Signal that the best fit does not account for.</summary>
/// <param name="Position">The unsigned m/z, or the wavenumber.</param>
/// <param name="Fraction">Measured minus fitted intensity, as a share of the spectrum.</param>
public readonly record struct UnexplainedPeak(double Position, double Fraction);

/// <summary>Intensity that a fit takes to belong to a neighbouring channel.</summary>
/// <param name="From">The position where it was measured.</param>
/// <param name="To">The position where it is explained.</param>
/// <param name="Fraction">How much, as a share of the spectrum.</param>
public readonly record struct DriftMove(double From, double To, double Fraction)
{
    /// <summary>A spectrum with these moves made.</summary>
    internal static Spectrum Apply(IReadOnlyList<DriftMove>? moves, Spectrum spectrum, Axis axis)
    {
        var heights = spectrum.Channels.ToArray().Zip(spectrum.Intensities.ToArray()).ToDictionary();
        foreach (var (from, to, fraction) in moves ?? [])
        {
            heights[axis.ChannelOf(from)] = heights.GetValueOrDefault(axis.ChannelOf(from)) - fraction * spectrum.Total;
            heights[axis.ChannelOf(to)] = heights.GetValueOrDefault(axis.ChannelOf(to)) + fraction * spectrum.Total;
        }

        double[] left = [.. heights.Values.Select(height => height > 1e-6 * spectrum.Total ? height : 0)];
        return new Spectrum(spectrum.Id, spectrum.Polarity, [.. heights.Keys], left) { Source = spectrum.Source, Headroom = spectrum.Headroom };
    }
}

/// <summary>An ion that the ranking prefers to its rivals.</summary>
/// <param name="Name">The signature's name.</param>
/// <param name="Reason">Why, in words, such as "m/z 41 supports K+".</param>
public readonly record struct LikelyIon(string Name, string Reason);
