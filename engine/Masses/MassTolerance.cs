using System.Globalization;

namespace Labeling.Engine;

/// <summary>How far a measured m/z may lie from an ion's, as a fixed width or as a share of the m/z.</summary>
public sealed class MassTolerance
{
    /// <summary>Past this a tolerance takes in the next whole mass.</summary>
    private const double Widest = 0.3, WidestPpm = 5000, Narrowest = 1e-6, NarrowestPpm = 0.01;

    private readonly double daltons, ppm;

    private MassTolerance(double daltons, double ppm) => (this.daltons, this.ppm) = (daltons, ppm);

    /// <summary>Reads a number with its unit: <c>5mDa</c>, <c>0.005Da</c> or <c>10ppm</c>. It may be at most 300 mDa or 5000 ppm.</summary>
    /// <exception cref="ArgumentException">It is not that.</exception>
    public static MassTolerance Parse(string text)
    {
        string trimmed = text.Trim(), number = string.Concat(trimmed.Reverse().SkipWhile(char.IsLetter).Reverse());
        bool read = double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        var tolerance = trimmed[number.Length..].ToUpperInvariant() switch
        {
            "MDA" or "MU" or "MMU" or "MTH" when read => new MassTolerance(value / 1000, 0),
            "DA" or "U" or "TH" when read => new MassTolerance(value, 0),
            "PPM" when read => new MassTolerance(0, value),
            _ => throw new ArgumentException($"the mass tolerance is '{text}'; expected a number with its unit, such as 5mDa or 10ppm"),
        };
        return tolerance is { daltons: >= Narrowest and <= Widest } or { ppm: >= NarrowestPpm and <= WidestPpm }
            ? tolerance
            : throw new ArgumentException($"the mass tolerance is '{text}'; expected 0.001 to 300 mDa, or 0.01 to 5000 ppm. For unit mass, leave it out");
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => ppm > 0 ? FormattableString.Invariant($"{ppm}ppm") : FormattableString.Invariant($"{Math.Round(daltons * 1000, 9)}mDa");

    internal MassTolerance Times(double factor) => new(daltons * factor, ppm * factor);

    /// <summary>In Da, at an m/z.</summary>
    internal double At(double mz) => Math.Min(daltons + ppm * 1e-6 * mz, Widest);
}
