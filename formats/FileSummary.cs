using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>What a file holds, as read and before any binning.</summary>
public sealed record FileSummary
{
    /// <summary>The name that <see cref="SpectrumFile.Identify"/> gives.</summary>
    public string Format { get; init; } = "";

    /// <summary>The number of spectra, empty ones included.</summary>
    public long Spectra { get; init; }

    /// <summary>The number of spectra with no intensity other than 0.</summary>
    public long EmptySpectra { get; init; }

    /// <summary>The number of spectra that the file marks as positive.</summary>
    public long PositiveSpectra { get; init; }

    /// <summary>The number of spectra that the file marks as negative.</summary>
    public long NegativeSpectra { get; init; }

    /// <summary>The number of points, zeros included.</summary>
    public long Peaks { get; init; }

    /// <summary>The sum of all intensities, in the file's own units.</summary>
    public double IntensitySum { get; init; }

    /// <summary>The unit of the first spectrum's positions: <c>m/z</c>, <c>1/cm</c> or the file's own word.</summary>
    public string? Unit { get; init; }

    /// <summary>The least position, if there are points.</summary>
    public double? LeastPosition { get; init; }

    /// <summary>The greatest position, if there are points.</summary>
    public double? GreatestPosition { get; init; }

    internal FileSummary Including(PeakList peaks)
    {
        double sum = 0, least = LeastPosition ?? double.PositiveInfinity, greatest = GreatestPosition ?? double.NegativeInfinity;
        bool empty = true;
        for (int i = 0; i < peaks.Positions.Length; i++)
        {
            sum += peaks.Intensities[i];
            empty &= peaks.Intensities[i] == 0;
            least = Math.Min(least, peaks.Positions[i]);
            greatest = Math.Max(greatest, peaks.Positions[i]);
        }

        return this with
        {
            Spectra = Spectra + 1,
            EmptySpectra = EmptySpectra + (empty ? 1 : 0),
            PositiveSpectra = PositiveSpectra + (peaks.Polarity == Polarity.Positive ? 1 : 0),
            NegativeSpectra = NegativeSpectra + (peaks.Polarity == Polarity.Negative ? 1 : 0),
            Peaks = Peaks + peaks.Positions.Length,
            IntensitySum = IntensitySum + sum,
            Unit = Unit ?? peaks.ForeignUnit ?? (peaks.Unit == AxisUnit.Wavenumber ? "1/cm" : "m/z"),
            LeastPosition = least <= greatest ? least : null,
            GreatestPosition = least <= greatest ? greatest : null,
        };
    }
}
