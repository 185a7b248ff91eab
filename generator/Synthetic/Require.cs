namespace Labeling.Generator;

/// <summary>Range checks whose messages are meant for the user.</summary>
internal static class Require
{
    public static int Between(int value, int least, int most, string what) => value >= least && value <= most
        ? value
        : throw new ArgumentException(FormattableString.Invariant($"{what} is {value}; expected {least} to {most}"));

    public static double Fraction(double value, string what) => value is >= 0 and <= 1
        ? value
        : throw new ArgumentException(FormattableString.Invariant($"{what} is {value}; expected a fraction from 0 to 1"));
}
