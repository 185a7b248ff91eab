namespace Labeling.Formats;

/// <summary>How a particle crossed the sizing lasers, which is what its diameter is worked out from.</summary>
/// <param name="ScatterDelay">The time between the two lasers, in the instrument's ticks; 0 if the particle was not sized.</param>
/// <param name="Speed">In metres a second.</param>
/// <param name="SpeedColumn">What FATES takes for the speed: for a TSI set, that is the delay.</param>
internal readonly record struct Flight(double ScatterDelay, double Speed, double SpeedColumn)
{
    /// <summary>6 cm between the lasers, at 20 million ticks a second.</summary>
    private const double SpeedTimesDelay = 1_200_000;

    public static Flight OfTsi(double scatterDelay) => new(scatterDelay, SpeedTimesDelay / scatterDelay, scatterDelay);

    public static Flight OfPrather(double scatterDelay, double speed) => new(scatterDelay, speed, speed);
}
