using Labeling.Engine;

namespace Labeling.Decomposition;

/// <summary>A spectrum that a fit holds fixed.</summary>
/// <param name="Name">What it is.</param>
/// <param name="Values">A value of 0 or more for each channel of the data, on any scale.</param>
internal sealed record KnownSpectrum(string Name, double[] Values)
{
    /// <summary>Reads a library off at the channels of the data.</summary>
    /// <exception cref="InvalidDataException">The units differ, or a spectrum has no signal on those channels.</exception>
    public static KnownSpectrum[] From(SignatureLibrary library, ChannelAxis axis)
    {
        RequireComparable(library.Axis.Unit == axis.Unit, axis);
        return [.. library.Signatures.Select(signature => Checked(signature.Name, OnAxis(signature, library.Axis, axis), axis))];
    }

    /// <summary>Takes spectra on an axis of their own, such as those of an earlier decomposition.</summary>
    /// <exception cref="InvalidDataException">The axes cannot be compared, or a spectrum has no signal on the channels of the data.</exception>
    public static KnownSpectrum[] From(ChannelAxis own, IEnumerable<(string Name, IReadOnlyList<double> Values)> spectra, ChannelAxis axis)
    {
        RequireComparable(own.Unit == axis.Unit && (axis.Unit is not null || own.Matches(axis)), axis);
        return [.. spectra.Select(spectrum => Checked(spectrum.Name, ReadOff(own.Positions.Zip(spectrum.Values), axis, axis.Positions), axis))];
    }

    private static void RequireComparable(bool isComparable, ChannelAxis axis)
    {
        if (!isComparable)
        {
            throw new InvalidDataException($"the known spectra are on another kind of axis than the data, which have {axis}; expected m/z, wavenumbers or the same channels in both");
        }
    }

    private static double[] OnAxis(Signature signature, Axis own, ChannelAxis axis)
    {
        var points = signature.Channels.ToArray().Zip(signature.Abundances.ToArray()).ToDictionary();
        if (axis.Unit == AxisUnit.Wavenumber)
        {
            // A signature leaves out the channels where it is 0, and a curve must not be drawn across them.
            var channels = Enumerable.Range(signature.Channels[0], signature.Channels[^1] - signature.Channels[0] + 1);
            return ReadOff(channels.Select(channel => (own.PositionOf(channel), points.GetValueOrDefault(channel))), axis, axis.Positions);
        }

        var polarity = signature.Polarity ?? axis.Polarity;
        return ReadOff(points.Select(point => (own.PositionOf(point.Key), point.Value)), axis, axis.Positions.Select((mz, i) => axis.PolarityOf(i) == polarity ? Math.Abs(mz) : double.NaN));
    }

    /// <summary>Peaks go to the nearest channel within half a step; a curve is interpolated.</summary>
    private static double[] ReadOff(IEnumerable<(double Position, double Value)> points, ChannelAxis axis, IEnumerable<double> positions)
    {
        var rising = points.OrderBy(point => point.Position).ToList();
        double[] places = [.. rising.Select(point => point.Position)];
        double reach = Math.Min(axis.Spacing, 1) / 2;
        int FirstFrom(double position) => Array.BinarySearch(places, position) is var found && found < 0 ? ~found : found;
        double Peaks(double position) => rising[FirstFrom(position - reach)..FirstFrom(position + reach)].Sum(point => point.Value);
        double Curve(double position) => FirstFrom(position) switch
        {
            var next when next == places.Length || (next == 0 && position < places[0]) => 0,
            0 => rising[0].Value,
            var next => double.Lerp(rising[next - 1].Value, rising[next].Value, (position - places[next - 1]) / (places[next] - places[next - 1])),
        };
        return [.. positions.Select(position => double.IsNaN(position) ? 0 : Math.Max(axis.Unit == AxisUnit.MassToCharge ? Peaks(position) : Curve(position), 0))];
    }

    private static KnownSpectrum Checked(string name, double[] values, ChannelAxis axis) => values.Max() is > 0 and var largest
        ? new KnownSpectrum(name, Array.ConvertAll(values, value => value / largest))
        : throw new InvalidDataException($"the known spectrum '{name}' has no signal on the data's {axis}; expected one that was measured there");
}
