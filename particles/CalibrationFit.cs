namespace Labeling.Particles;

/// <summary>A peak of known mass.</summary>
/// <param name="Index">The sample at which it arrives, counted from 0.</param>
/// <param name="Mz">Its unsigned m/z.</param>
public readonly record struct CalibrationPoint(double Index, double Mz);

/// <summary>The least-squares line of the root of m/z against the sample index, through peaks of known mass.</summary>
public sealed class CalibrationFit
{
    /// <summary>A peak that the fit misses by more m/z than this was probably taken for the wrong mass.</summary>
    public const double TolerableMiss = 0.3;

    /// <summary>Fits the line.</summary>
    /// <exception cref="ArgumentException">There are not two different masses, or the heavier ions do not arrive later.</exception>
    public CalibrationFit(IEnumerable<CalibrationPoint> points)
    {
        Points = [.. points.OrderBy(point => point.Mz)];
        foreach (var (index, mz) in Points)
        {
            if (index is not (>= 0 and <= int.MaxValue) || mz is not (> 0 and <= RawTrace.HighestMass))
            {
                throw new ArgumentException(FormattableString.Invariant(
                    $"a known peak has m/z {mz} at sample {index}; expected an m/z above 0 and up to {RawTrace.HighestMass}, at a sample of 0 or more"));
            }
        }

        if (Points.Count == 0 || Points[0].Mz == Points[^1].Mz)
        {
            throw new ArgumentException("a calibration needs peaks of at least two different masses");
        }

        double meanIndex = Points.Average(point => point.Index), meanRoot = Points.Average(point => Math.Sqrt(point.Mz));
        double slope = Points.Sum(point => (point.Index - meanIndex) * (Math.Sqrt(point.Mz) - meanRoot)) / Points.Sum(point => Math.Pow(point.Index - meanIndex, 2));
        Calibration = slope > 0
            ? new MassCalibration(slope, meanRoot - slope * meanIndex)
            : throw new ArgumentException("the known peaks do not fit a calibration; expected heavier ions at later samples");
    }

    /// <summary>The known peaks, by rising m/z.</summary>
    public IReadOnlyList<CalibrationPoint> Points { get; }

    /// <summary>The fitted calibration.</summary>
    public MassCalibration Calibration { get; }

    /// <summary>The m/z that the fit gives a peak, less its known m/z.</summary>
    public double MissAt(CalibrationPoint point) => Calibration.MassAt(point.Index) - point.Mz;
}
