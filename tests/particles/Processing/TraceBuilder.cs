namespace Labeling.Particles.Tests.Processing;

/// <summary>Draws a trace whose true content is known: a sloping baseline, noise, Gaussian peaks and damped oscillations.</summary>
internal sealed class TraceBuilder
{
    public static readonly MassCalibration Nominal = new(0.00137, -0.1);

    /// <summary>The standard deviation of a peak, in samples.</summary>
    private const double Spread = 2.5;

    private readonly double[] values = new double[20_000];
    private readonly MassCalibration truth;

    public TraceBuilder(int seed = 1, MassCalibration? truth = null, double baseline = 80, double drift = 0, double noise = 2)
    {
        this.truth = truth ?? Nominal;
        var random = new Random(seed);
        for (int i = 0; i < values.Length; i++)
        {
            double normal = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
            values[i] = baseline + drift * i / values.Length + noise * normal;
        }
    }

    public static double AreaOf(double height) => height * Spread * Math.Sqrt(2 * Math.PI);

    /// <summary>The calibration under which every m/z is <paramref name="fraction"/> higher than under <see cref="Nominal"/>.</summary>
    public static MassCalibration Stretched(double fraction) => new(Nominal.Slope * Math.Sqrt(1 + fraction), Nominal.Intercept * Math.Sqrt(1 + fraction));

    public TraceBuilder Peaks(double height, params double[] masses)
    {
        foreach (double centre in masses.Select(truth.IndexOf))
        {
            Add(centre - 20, 40, i => height * Math.Exp(-0.5 * Math.Pow((i - centre) / Spread, 2)));
        }

        return this;
    }

    /// <summary>An oscillation that sets in, downwards, just after the ion of this mass.</summary>
    public TraceBuilder Oscillation(double mass, double amplitude, double period = 20)
    {
        double start = truth.IndexOf(mass) + 8;
        return Add(start, 2000, i => -amplitude * Math.Exp((start - i) / 150) * Math.Sin(2 * Math.PI * (i - start) / period));
    }

    /// <summary>The slow recovery of a detector after the ion of this mass.</summary>
    public TraceBuilder Tail(double mass, double height)
    {
        double start = truth.IndexOf(mass);
        return Add(start, 3000, i => height * Math.Exp((start - i) / 250));
    }

    /// <summary>The trace, cut off at 0 and at <paramref name="ceiling"/>, with the nominal calibration whatever the true one.</summary>
    public RawTrace Build(int ceiling = ushort.MaxValue) => new(values.Select(value => (ushort)Math.Clamp(Math.Round(value), 0, ceiling)).ToArray(), Nominal);

    private TraceBuilder Add(double from, int length, Func<int, double> shape)
    {
        for (int i = (int)Math.Ceiling(from); i < Math.Min(from + length, values.Length); i++)
        {
            values[i] += shape(i);
        }

        return this;
    }
}
