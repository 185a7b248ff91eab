using Labeling.Engine;
using static Labeling.Particles.Tests.Sketch;

namespace Labeling.Particles.Tests;

public class ParticleClassifierTests
{
    private static readonly ParticleType Salt = Type("salt", (23, 1), (-35, 1)), Smoke = Type("smoke", (39, 1), (-26, 1));

    [Fact]
    public void ScoresAreCosinesAndTheRunnerUpIsNamed()
    {
        var result = new ParticleClassifier([Salt, Smoke]).Classify(Particle((23, 4), (39, 3), (-35, 12), (-26, 5)));

        Assert.Equal(("salt", RecognitionStatus.BothPolarities), (result.Type, result.Status));
        AssertScore("salt", 4 / 5.0, 12 / 13.0, result.Match);
        AssertScore("smoke", 3 / 5.0, 5 / 13.0, result.RunnerUp);
        Assert.Equal([result.Match!.Value, result.RunnerUp!.Value], result.Scores);
    }

    [Fact]
    public void PeaksThatNoPatternHasLowerTheScore()
    {
        var result = new ParticleClassifier([Salt]).Classify(Particle((23, 3), (900, 4), (-35, 1)));

        Assert.Equal(("unknown", RecognitionStatus.NoMatch), (result.Type, result.Status));
        AssertScore("salt", 0.6, 1, result.RunnerUp);
    }

    [Fact]
    public void ATypeScoresAsItsNearestPatternAndTakesOnePlaceInTheLists()
    {
        var many = new ParticleType("many", [.. Enumerable.Range(0, 4).SelectMany(i => Type("t", (23, 1), (24, 0.1 * i), (-62, 1)).Patterns)]);
        var result = new ParticleClassifier([many, Type("salt", (23, 4), (39, 3), (-35, 1))]).Classify(Particle((23, 1), (-35, 1)));

        Assert.Equal("salt", result.Type);
        AssertScore("many", 1, 0, result.Scores[0]);
    }

    [Theory]
    [InlineData(23, RecognitionStatus.PositiveOnly)]
    [InlineData(-35, RecognitionStatus.NegativeOnly)]
    public void AParticleWithOnePolarityMatchesOnItUnlessBothAreRequired(int mz, RecognitionStatus expected)
    {
        var result = new ParticleClassifier([Smoke, Salt]).Classify(Particle((mz, 1)));
        var strict = new ParticleClassifier([Smoke, Salt], new() { RequireBothPolarities = true }).Classify(Particle((mz, 1)));

        Assert.Equal(("salt", expected), (result.Type, result.Status));
        Assert.Equal(("unknown", "salt"), (strict.Type, strict.RunnerUp?.Type));
    }

    [Fact]
    public void AnEmptySpectrumCountsAsMissing()
    {
        var classifier = new ParticleClassifier([Salt]);

        Assert.Equal(RecognitionStatus.PositiveOnly, classifier.Classify(Particle((23, 1), (-35, 0))).Status);
        Assert.Equal(RecognitionStatus.Empty, classifier.Classify(Particle((23, 0))).Status);
    }

    [Fact]
    public void ATypeWithOnePolarityIsTriedOnlyAfterTheRuleTree()
    {
        var classifier = new ParticleClassifier([Type("sodium", (23, 4), (39, 3)), Salt]);

        Assert.Equal("salt", classifier.Classify(Particle((23, 4), (39, 3), (-35, 1))).Type);
        Assert.Equal("sodium", classifier.Classify(Particle((23, 4), (39, 3), (-62, 1))).Type);
    }

    [Theory]
    [InlineData(0.8, "salt")]
    [InlineData(0.801, "unknown")]
    public void TheThresholdItselfMatches(double threshold, string expected) =>
        Assert.Equal(expected, new ParticleClassifier([Salt], new() { Threshold = threshold }).Classify(Particle((23, 4), (39, 3), (-35, 1))).Type);

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e300)]
    public void TheScaleOfASpectrumDoesNotMatter(double scale) =>
        AssertScore("salt", 0.8, null, new ParticleClassifier([Salt]).Classify(Particle((23, 4 * scale), (39, 3 * scale))).Match);

    [Fact]
    public void VectorScoresEqualPlainCosinesWithAnyNumberOfThreads()
    {
        var random = new Random(3);
        (int, double)[] Peaks() => [.. Enumerable.Range(0, 40).Select(_ => ((1 + random.Next(60)) * (2 * random.Next(2) - 1), random.NextDouble()))];
        ParticleType[] types = [.. Enumerable.Range(0, 70).Select(i => Type($"t{i}", Peaks()))];
        ParticleSpectra[] particles = [.. Enumerable.Range(0, 150).Select(i => Particle($"p{i}", Peaks()))];

        foreach (var (particle, result) in particles.Zip(new ParticleClassifier(types).ClassifyAll(particles, threads: 3)))
        {
            Assert.Equal(particle.Id, result.Id);
            foreach (var (type, score) in types.Zip(result.Scores))
            {
                AssertScore(type.Name, Cosine(particle.Positive!, type), Cosine(particle.Negative!, type), score);
            }
        }
    }

    [Fact]
    public void ThePipelineReadsOnlyALittleAhead()
    {
        int read = 0;
        var endless = Enumerable.InfiniteSequence(0, 1).Select(_ => Particle((23, ++read)));

        Assert.Equal(10, new ParticleClassifier([Salt]).ClassifyAll(endless, threads: 2).Take(10).Count());
        Assert.InRange(read, 10, 1000);
    }

    [Fact]
    public void NoTypesRepeatedNamesAndRawSamplesOnAnotherAxisAreRefused()
    {
        Assert.Contains("no particle types", Assert.Throws<ArgumentException>(() => new ParticleClassifier([])).Message);
        Assert.Contains("'salt'", Assert.Throws<ArgumentException>(() => new ParticleClassifier([Salt, Salt])).Message);
        var fine = new ParticleClassifier([Salt], axis: new Axis(AxisUnit.MassToCharge, 0.1));
        Assert.Contains("another axis", Assert.Throws<ArgumentException>(() => fine.Classify(new RawParticle("p", null, null))).Message);
    }

    [Fact]
    public void NeighboursOfOppositePolarityAndOneIdArePaired()
    {
        static Spectrum Plus(string id) => Particle(id, (23, 1)).Positive!;
        static Spectrum Minus(string id) => Particle(id, (-35, 1)).Negative!;

        var particles = ParticleSpectra.Pair([Plus("a"), Minus("a"), Minus("a"), Plus("a"), Plus("b"), Plus("b"), Minus("c")]);

        Assert.Equal(["a+-", "a+-", "b+", "b+", "c-"], particles.Select(p => p.Id + (p.Positive is null ? "" : "+") + (p.Negative is null ? "" : "-")));
    }

    private static double Cosine(Spectrum spectrum, ParticleType type)
    {
        var pattern = type.Patterns.Single(pattern => pattern.Polarity == spectrum.Polarity);
        var peaks = spectrum.Channels.ToArray().Zip(spectrum.Intensities.ToArray()).ToDictionary();
        double dot = pattern.Channels.ToArray().Zip(pattern.Abundances.ToArray(), (channel, share) => share * peaks.GetValueOrDefault(channel)).Sum();
        return dot / Math.Sqrt(peaks.Values.Sum(x => x * x) * pattern.Abundances.ToArray().Sum(x => x * x));
    }

    private static void AssertScore(string type, double? positive, double? negative, TypeScore? actual)
    {
        Assert.Equal(type, actual?.Type);
        Assert.Equal(positive ?? -1, actual?.Positive ?? -1, 1e-6);
        Assert.Equal(negative ?? -1, actual?.Negative ?? -1, 1e-6);
    }
}
