using System.Runtime.CompilerServices;

namespace Labeling.Engine;

/// <summary>What positions in a spectrum measure.</summary>
public enum AxisUnit
{
    /// <summary>Unsigned m/z.</summary>
    MassToCharge,

    /// <summary>Reciprocal centimetres.</summary>
    Wavenumber,
}

/// <summary>Cuts positions into integer channels. Channel k is centred on k bin widths.</summary>
public sealed record Axis
{
    /// <summary>The highest channel that a spectrum or signature may use.</summary>
    public const int MaxChannel = 10_000_000;

    private double[]? listed;

    /// <summary>Makes an axis with bins of a positive, finite width, given in <paramref name="unit"/>.</summary>
    public Axis(AxisUnit unit, double binWidth)
    {
        if (!double.IsFinite(binWidth) || binWidth <= 0)
        {
            throw new ArgumentException(FormattableString.Invariant($"the bin width is {binWidth}; expected a number above 0"));
        }

        Unit = unit;
        BinWidth = binWidth;
    }

    /// <summary>One channel for each integer m/z.</summary>
    public static Axis UnitMass { get; } = new(AxisUnit.MassToCharge, 1);

    /// <summary>What positions measure.</summary>
    public AxisUnit Unit { get; }

    /// <summary>The width of one channel.</summary>
    public double BinWidth { get; }

    /// <summary>The nearest channel, whatever the sign; a position halfway between two goes to the higher.</summary>
    /// <exception cref="ArgumentException">The position is not finite or lies beyond <see cref="MaxChannel"/>.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ChannelOf(double position)
    {
        double channel = Math.Floor(Math.Abs(position) / BinWidth + 0.5);
        return channel <= MaxChannel ? double.ConvertToIntegerNative<int>(channel) : throw TooFar(position);
    }

    /// <summary>The centre of a channel.</summary>
    public double PositionOf(int channel) => listed is not null ? listed[channel] : BinWidth == 1 ? channel : Math.Round(channel * BinWidth, 9);

    /// <summary>The axis of one spectrum's exact masses, whose channels only number their positions.</summary>
    internal static Axis Listing(double[] positions) => new(AxisUnit.MassToCharge, 1) { listed = positions };

    private ArgumentException TooFar(double position) => new(FormattableString.Invariant($"a peak lies at {position}; expected at most {MaxChannel * BinWidth}"));
}
