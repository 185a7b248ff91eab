using Labeling.Common;
using Labeling.Particles;
using static System.FormattableString;

namespace Labeling.Formats;

/// <summary>The mass calibration of both sides of an instrument. A FATES file may hold only one.</summary>
/// <param name="Positive">For cations.</param>
/// <param name="Negative">For anions.</param>
public sealed record InstrumentCalibration(MassCalibration? Positive, MassCalibration? Negative)
{
    /// <summary>Reads a TSI file, a file of FATES's viewer, or one of calibFATES. A <c>.pcal</c> file brings the <c>.ncal</c> beside it, and the reverse.</summary>
    /// <exception cref="InputException">The file is missing or is no calibration.</exception>
    public static InstrumentCalibration Read(string path) => CalibrationFile.Read(path);

    /// <summary>The known peaks in a list of <c>sample index, m/z</c> lines, such as the end of a TSI file. Anions have negative m/z there.</summary>
    /// <exception cref="InputException">The file is missing, or a row below the headings is no peak.</exception>
    public static (IReadOnlyList<CalibrationPoint> Positive, IReadOnlyList<CalibrationPoint> Negative) ReadPoints(string path) => CalibrationFile.ReadPoints(path);

    /// <summary>
    /// Writes a TSI file, which Enchilada reads too, with the peaks it was fitted to. That layout needs both polarities; a name
    /// that ends in <c>.pcal</c> or <c>.ncal</c> gets that one polarity as calibFATES writes it.
    /// </summary>
    /// <exception cref="ArgumentException">A polarity that the file needs is missing, or no instrument could have the calibration.</exception>
    public void Write(string path, IEnumerable<CalibrationPoint>? positivePoints = null, IEnumerable<CalibrationPoint>? negativePoints = null)
    {
        if (Array.Find([Positive, Negative], side => side is not null && CalibrationFile.Plausible(side.Slope, side.Intercept) is null) is { } absurd)
        {
            throw new ArgumentException(Invariant($"no instrument has the slope {absurd.Slope:G4} and intercept {absurd.Intercept:G4}; expected about 0.0014 and 0, so check the peaks' sample indexes"));
        }

        string[] lines = (CalibrationFile.PolarityOfExtension(path), Positive, Negative) switch
        {
            (Engine.Polarity.Positive, { } only, _) => AsFates(only),
            (Engine.Polarity.Negative, _, { } only) => AsFates(only),
            (null, { } positive, { } negative) =>
            [
                .. new[] { positive.Slope, positive.Intercept, negative.Slope, negative.Intercept }.Select(Numbers.Format),
                .. (positivePoints ?? []).Select(point => Invariant($"{point.Index:F0},{point.Mz:F3}")),
                .. (negativePoints ?? []).Select(point => Invariant($"{point.Index:F0},{-point.Mz:F3}")),
            ],
            _ => throw new ArgumentException(
                $"{path} cannot be written without a calibration of the {(Positive is null ? "positive" : "negative")} ions; to write one polarity alone, end the name in {(Positive is null ? ".ncal" : ".pcal")}"),
        };
        AtomicFile.WriteText(path, text => Array.ForEach(lines, text.WriteLine));
    }

    private static string[] AsFates(MassCalibration calibration) =>
        [Numbers.Format(calibration.Slope * calibration.Slope), Numbers.Format(1 - calibration.Intercept / calibration.Slope)];
}
