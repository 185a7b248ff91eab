namespace Labeling.Engine;

/// <summary>
/// How far one ion source's peaks stray from what is expected. A height is log-logistic about its expectation: the chance that it
/// is under 1/r of that is 1 / (1 + r^steepness), and on top of this an ion may be missing altogether.
/// </summary>
/// <param name="Steepness">Of ions about their profile. At 2, half of them lie within a factor of 1.7.</param>
/// <param name="Missing">The chance that an ion of a substance, other than its largest, does not show.</param>
/// <param name="MissingIsotope">The chance that a small isotope peak is not recorded.</param>
/// <param name="Weight">What one channel's evidence for a substance counts. It is under 1, since the ions of a profile stray together.</param>
/// <param name="Stray">How often a channel holds something that the library lacks, for each factor of e in height.</param>
/// <param name="HasTails">Whether a strong peak spills onto the channels beside it.</param>
internal sealed record Scatter(float Steepness, float Missing, float MissingIsotope, float Weight, float Stray, bool HasTails)
{
    public static Scatter Of(IonSource source) => source == IonSource.Laser
        ? new(Steepness: 2, Missing: 0.05f, MissingIsotope: 0.04f, Weight: 0.9f, Stray: 0.001f, HasTails: true)
        : new(Steepness: Env("K", 2), Missing: Env("M", 0.05f), MissingIsotope: 0.4f, Weight: Env("W", 0.3f), Stray: Env("S", 0.001f), HasTails: false);

    internal static float Env(string n, float d) => Environment.GetEnvironmentVariable("X" + n) is { } v ? float.Parse(v, System.Globalization.CultureInfo.InvariantCulture) : d;
}
