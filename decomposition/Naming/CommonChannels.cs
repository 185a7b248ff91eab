using Labeling.Engine;

namespace Labeling.Decomposition;

/// <summary>Brings components and a library onto the same channels, leaving out of both what was not measured.</summary>
internal sealed class CommonChannels
{
    /// <summary>An isotope pattern is hardly ever wider than this many m/z; a compound's fragments nearly always are.</summary>
    private const double WidestIsotopePattern = 20;

    /// <summary>A spectrum with less than this share left would match on a mere trace of itself, so it stays whole and fits nothing.</summary>
    private const double LeastShareLeft = 0.1;

    private readonly ChannelAxis data;
    private readonly HashSet<int> ignored;
    private readonly int first, last;

    public CommonChannels(ChannelAxis data, SignatureLibrary library, IEnumerable<double> ignoredPositions)
    {
        ComponentLabeler.RequireSameUnit(data, library);
        this.data = data;
        Axis = IsCurve ? library.Axis : new Axis(AxisUnit.MassToCharge, Math.Max(library.Axis.BinWidth, Math.Min(data.Spacing, 1)));
        ignored = [.. ignoredPositions.Select(Axis.ChannelOf)];
        (first, last) = (data.Positions.Min(Axis.ChannelOf), data.Positions.Max(Axis.ChannelOf));
        IsCompound = [.. library.Signatures.Select(signature => IsCurve || (signature.Channels[^1] - signature.Channels[0]) * library.Axis.BinWidth > WidestIsotopePattern)];
        Library = new SignatureLibrary(library.Signatures.Select((signature, i) => Fit(signature, library.Axis, IsCompound[i])), Axis) { Substances = library.Substances };
    }

    public Axis Axis { get; }

    /// <summary>The same names in the same order. Compounds are cut to the measured range; isotope patterns are not.</summary>
    public SignatureLibrary Library { get; }

    /// <summary>For each signature, whether it is the spectrum of a compound rather than the pattern of one ion.</summary>
    public bool[] IsCompound { get; }

    public IEnumerable<Polarity> Polarities => Enumerable.Range(0, data.Count).Select(data.PolarityOf).Distinct().Order();

    private bool IsCurve => data.Unit == AxisUnit.Wavenumber;

    /// <summary>The part of a component with one polarity. Negative values count as 0.</summary>
    public Spectrum ToSpectrum(string id, IReadOnlyList<double> values, Polarity polarity)
    {
        var points = Enumerable.Range(0, data.Count).Where(i => data.PolarityOf(i) == polarity).Select(i => (Position: data.Positions[i], Value: Math.Max(values[i], 0)));
        var peaks = (IsCurve ? Resample([.. points.OrderBy(point => point.Position)]) : points.Select(point => (Channel: Axis.ChannelOf(point.Position), point.Value)))
            .Where(peak => !ignored.Contains(peak.Channel))
            .ToList();
        return new Spectrum(id, polarity, [.. peaks.Select(peak => peak.Channel)], [.. peaks.Select(peak => peak.Value)]);
    }

    /// <summary>Values by polarity and channel, read off at the data's own positions.</summary>
    public double[] ToDataAxis(Dictionary<(Polarity, int), double> values) =>
        [.. data.Positions.Select((position, i) => values.GetValueOrDefault((data.PolarityOf(i), Axis.ChannelOf(position))))];

    /// <summary>A curve's mean on each channel, or its interpolated value where it has no point.</summary>
    private IEnumerable<(int Channel, double Value)> Resample((double Position, double Value)[] rising)
    {
        for (int channel = first, next = 0; channel <= last && next < rising.Length; channel++)
        {
            int start = next;
            double sum = 0;
            for (; next < rising.Length && Axis.ChannelOf(rising[next].Position) <= channel; next++)
            {
                sum += rising[next].Value;
            }

            yield return (channel, next > start ? sum / (next - start) : Between(rising[next - 1], rising[next], Axis.PositionOf(channel)));
        }

        static double Between((double Position, double Value) before, (double Position, double Value) after, double position) =>
            double.Lerp(before.Value, after.Value, Math.Clamp((position - before.Position) / (after.Position - before.Position), 0, 1));
    }

    private Signature Fit(Signature signature, Axis own, bool cut)
    {
        int[] channels = Array.ConvertAll(signature.Channels.ToArray(), channel => Axis.ChannelOf(own.PositionOf(channel)));
        double[] left = signature.Abundances.ToArray();
        for (int i = 0; i < channels.Length; i++)
        {
            left[i] = ignored.Contains(channels[i]) || (cut && (channels[i] < first || channels[i] > last)) ? 0 : left[i];
        }

        return new Signature(signature.Name, signature.Polarity, channels, left.Sum() >= LeastShareLeft ? left : signature.Abundances);
    }
}
