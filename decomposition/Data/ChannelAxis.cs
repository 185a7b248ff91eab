using Labeling.Engine;
using static System.FormattableString;

namespace Labeling.Decomposition;

/// <summary>Where the channels of a <see cref="SpectrumSeries"/> lie. Immutable.</summary>
public sealed class ChannelAxis
{
    private readonly double[] positions;

    /// <summary>Makes an axis from positions that rise or fall throughout.</summary>
    /// <param name="unit">What the positions measure; null if they only number the channels.</param>
    /// <param name="positions">One for each channel. A negative m/z marks a channel of negative ions.</param>
    /// <param name="polarity">The polarity of the channels whose m/z is not negative.</param>
    /// <exception cref="InvalidDataException">There is no position, or one is not finite or out of order.</exception>
    public ChannelAxis(AxisUnit? unit, IEnumerable<double> positions, Polarity polarity = Polarity.Positive)
    {
        this.positions = [.. positions];
        Unit = unit;
        Polarity = polarity;
        if (this.positions.Length == 0)
        {
            throw new InvalidDataException("the data have no channels; expected at least one");
        }

        double direction = Math.CopySign(1, this.positions[^1] - this.positions[0]);
        for (int i = 0; i < Count; i++)
        {
            if (!double.IsFinite(this.positions[i]) || (i > 0 && !(direction * (this.positions[i] - this.positions[i - 1]) > 0)))
            {
                throw new InvalidDataException(Invariant($"point {i + 1} of the axis is {this.positions[i]}; expected numbers that rise or fall throughout"));
            }
        }
    }

    /// <summary>What the positions measure; null if they only number the channels.</summary>
    public AxisUnit? Unit { get; }

    /// <summary>The polarity of the channels whose m/z is not negative.</summary>
    public Polarity Polarity { get; }

    /// <summary>The position of each channel.</summary>
    public IReadOnlyList<double> Positions => Array.AsReadOnly(positions);

    /// <summary>The number of channels.</summary>
    public int Count => positions.Length;

    /// <summary>The mean distance between neighbouring channels; 1 for a single channel.</summary>
    internal double Spacing => Count == 1 ? 1 : Math.Abs(positions[^1] - positions[0]) / (Count - 1);

    /// <summary>Consecutive integer m/z.</summary>
    public static ChannelAxis UnitMass(int firstMz, int count, Polarity polarity = Polarity.Positive) =>
        new(AxisUnit.MassToCharge, Enumerable.Range(0, count).Select(i => (double)firstMz + i), polarity);

    /// <summary>Channels numbered from 1, for data whose axis is not known. Such components cannot be labeled.</summary>
    public static ChannelAxis Numbered(int count) => new(null, Enumerable.Range(1, count).Select(i => (double)i));

    /// <summary>Whether both have the same channels, to within a twentieth of their spacing.</summary>
    public bool Matches(ChannelAxis other) =>
        Unit == other.Unit && Polarity == other.Polarity && Count == other.Count && positions.Zip(other.positions).All(pair => Math.Abs(pair.First - pair.Second) <= Spacing / 20);

    /// <summary>The extent in words, such as "451 channels, m/z 50 to 500".</summary>
    public override string ToString() => Unit switch
    {
        AxisUnit.MassToCharge => Invariant($"{Count} channels, m/z {positions[0]:G7} to {positions[^1]:G7}{(Polarity == Polarity.Negative ? " (negative ions)" : "")}"),
        AxisUnit.Wavenumber => Invariant($"{Count} channels, {positions[0]:G7} to {positions[^1]:G7} cm-1"),
        _ => Invariant($"{Count} channels"),
    };

    /// <summary>A row as a unit-mass spectrum for each polarity. Negative and missing values count as 0.</summary>
    internal IEnumerable<Spectrum> ToSpectra(string id, double[] row) => Unit != AxisUnit.MassToCharge
        ? throw new InvalidDataException($"the data have {this}; expected mass spectra with times")
        : Enumerable.Range(0, Count).Where(i => row[i] > 0).GroupBy(PolarityOf)
            .Select(part => new Spectrum(id, part.Key, [.. part.Select(i => Axis.UnitMass.ChannelOf(Math.Abs(positions[i])))], [.. part.Select(i => row[i])]));

    internal Polarity PolarityOf(int channel) => Unit == AxisUnit.MassToCharge && positions[channel] < 0 ? Polarity.Negative : Polarity;
}
