using System.Text.RegularExpressions;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Tells the waves that are saved beside spectra and are none: their errors, their times, and other series over those times.</summary>
internal sealed partial class IgorCompanions
{
    /// <summary>Igor counts seconds from 1904. These are about 1990 and 2050.</summary>
    private const double Earliest = 2.71e9, Latest = 4.61e9;

    private static readonly DateTime Epoch = new(1904, 1, 1);
    private readonly List<IgorWave> times;
    private readonly bool hasMatrix, hasValues;

    public IgorCompanions(IReadOnlyList<IgorWave> waves)
    {
        hasMatrix = waves.Any(wave => wave.Columns > 1);
        hasValues = waves.Any(wave => !ErrorName().IsMatch(wave.Name));
        times = [.. waves.Where(wave => waves.Count > 1 && wave is { Columns: 1, Rows: > 0 } && TimeName().IsMatch(wave.Name)
            && wave.Values.Exists(double.IsFinite) && wave.Values.TrueForAll(value => value is double.NaN or (> Earliest and < Latest)))];
    }

    /// <summary>Whether the file is of an aerosol mass spectrometer with electron ionisation: an AMS or ACSM, or their spectral database.</summary>
    public static bool AreOfAms(IEnumerable<string> waveNames) => waveNames.Any(AmsName().IsMatch);

    public bool IsTime(IgorWave wave) => times.Contains(wave);

    /// <param name="wave">A wave that is neither m/z nor time.</param>
    /// <param name="hasAxis">Whether an m/z wave has its length.</param>
    public bool IsLeftOut(IgorWave wave, bool hasAxis) =>
        (hasValues && ErrorName().IsMatch(wave.Name)) || (hasMatrix && wave.Columns == 1 && !hasAxis && times.Exists(time => time.Rows == wave.Rows));

    /// <summary>The time of one of so many spectra, from the first wave of times that has as many.</summary>
    public ParticleInfo? TimeOf(int spectrum, int count) => times.Find(time => time.Rows == count)?.Values[spectrum] is { } seconds && double.IsFinite(seconds)
        ? new ParticleInfo(Epoch.AddMilliseconds(Math.Round(1000 * seconds)), null)
        : null;

    [GeneratedRegex("(?i:(^|_)(errs?|errors?|sdev|stdev|unc)(_|$))|[a-z]Err(ors?)?$")]
    private static partial Regex ErrorName();

    [GeneratedRegex("time|date|utc|^t(_|$|series|wave|start|base)", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex("^[AL]_[A-Z]+_[A-Z]+_[0-9]{3}|^DBInfo|(?i:(^|_)(ams|acsm|amus)(_|$)|^org_?(specs|mx))")]
    private static partial Regex AmsName();
}
