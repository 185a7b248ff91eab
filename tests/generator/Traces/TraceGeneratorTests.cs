namespace Labeling.Generator.Tests;

public class TraceGeneratorTests
{
    private static readonly TraceOptions Short = new() { Samples = 8000 };

    [Fact]
    public void AParticleDependsOnItsSeedAndNumberAlone()
    {
        static ushort[] Trace(int seed, int number) => new TraceGenerator(Short with { Seed = seed }).Generate("soot", number).Negative.ToArray();

        Assert.Equal(Trace(1, 7), Trace(1, 7));
        Assert.NotEqual(Trace(1, 7), Trace(1, 8));
        Assert.NotEqual(Trace(1, 7), Trace(2, 7));
    }

    [Fact]
    public void SeaSaltPeaksAtSodiumAndChloride()
    {
        var generator = new TraceGenerator(Short with { Variation = 0 });
        var particle = generator.Generate("Sea-Salt", 1);
        double Tallest(ushort[] samples) => Math.Pow(generator.Slope * Array.IndexOf(samples, samples.Max()), 2);

        Assert.Equal(23, Tallest(particle.Positive.ToArray()), 0.2);
        Assert.Equal(35, Tallest(particle.Negative.ToArray()), 0.2);
    }

    [Fact]
    public void NoiseHasTheStatedSizeAndTheBaselineDrifts()
    {
        static double[] Tail(TraceOptions options) => [.. new TraceGenerator(options).Generate("soot", 3).Positive[6000..].ToArray().Select(sample => sample / 4095.0)];
        double[] noisy = Tail(Short with { Noise = 0.005, Drift = 0 }), drifting = Tail(Short with { Noise = 0, Drift = 0.05 });
        double mean = noisy.Average();

        Assert.Equal(0.005, Math.Sqrt(noisy.Average(level => (level - mean) * (level - mean))), 0.0003);
        Assert.InRange(drifting.Max() - drifting.Min(), 0.001, 0.05);
    }

    [Fact]
    public void StrongPeaksClipAtTheDigitisersFullScale()
    {
        var generator = new TraceGenerator(Short with { Bits = 8 });

        Assert.Equal(255, Enumerable.Range(0, 30).Max(number => generator.Generate("sea-salt", number).Positive.ToArray().Max()));
    }

    [Fact]
    public void AnUnknownTypeIsRefusedWithTheKnownOnes() =>
        Assert.Contains("sea-salt", Assert.Throws<ArgumentException>(() => new TraceGenerator().Generate("pollen", 1)).Message);
}
