using System.Numerics;
using System.Runtime.InteropServices;
using Labeling.Engine;
using Labeling.Evaluation;
using Labeling.Generator;
using Labeling.Particles;

namespace Labeling.Benchmarks;

internal sealed class RecognitionBenchmark() : Benchmark("recognition", "raw samples in memory (2 x 30,000) to particle type, with 100 patterns")
{
    private const int Particles = 200, PatternsOfATypeInOnePolarity = 5, Runs = 100;

    public override void Run()
    {
        var generator = new TraceGenerator();
        var names = TraceGenerator.TypeNames;
        RawParticle[] particles = [.. Enumerable.Range(0, Particles).Select(i => generator.ToRaw(generator.Generate(names[i % names.Count], i)))];
        ParticleType[] types = [.. names.Select((name, index) => TypeFromSamples(generator, name, Particles + index * PatternsOfATypeInOnePolarity))];
        var floating = new ParticleClassifier(types);
        var fixedPoint = new ParticleClassifier(types, new RecognitionOptions { FixedPoint = true });
        ScalarRecognition Scalar(bool sorts) => new(types, particles[0].Positive!.Calibration, generator.Options.Samples, generator.Options.Bits) { SortsForMedian = sorts };
        ScalarRecognition scalar = Scalar(sorts: false), sorting = Scalar(sorts: true);
        int same = particles.Count(particle => floating.Classify(particle).Type == scalar.Classify(particle));
        Console.WriteLine($"{types.Sum(type => type.Patterns.Count)} patterns; the scalar version gives the same type for {same} of {Particles} particles");

        long sink = 0;
        double Rate(Func<RawParticle, long> work, int runs = Runs) => Particles / Measure.Seconds(() => sink += particles.Sum(work), runs);
        int threads = Environment.ProcessorCount;
        var stream = Enumerable.Repeat(particles, 10).SelectMany(batch => batch);
        (string Name, double Rate)[] rows =
        [
            ("scalar, median by sorting", Rate(particle => sorting.Classify(particle).Length, runs: 5)),
            ("scalar, median by histogram", Rate(particle => scalar.Classify(particle).Length)),
            ("floating point, one core", Rate(particle => floating.Classify(particle).Type.Length)),
            ("fixed point, one core", Rate(particle => fixedPoint.Classify(particle).Type.Length)),
            ($"floating point, {threads} threads", 10 * Particles / Measure.Seconds(() => sink += floating.ClassifyAll(stream, threads).Count(), Runs)),
            ("one vectorised summing pass", Rate(particle => Sum(particle.Positive!.Samples.Span) + Sum(particle.Negative!.Samples.Span))),
        ];
        Console.WriteLine($"{"",-30}{"particles/s",12}{"x sorting",11}{"x histogram",13}{"summing passes",16}");
        foreach (var (name, rate) in rows)
        {
            Console.WriteLine($"{name,-30}{rate,12:N0}{rate / rows[0].Rate,11:F1}{rate / rows[1].Rate,13:F1}{rows[^1].Rate / rate,16:F1}");
        }

        Console.WriteLine("The paper's nine signal processors: 30 particles/s measured, 1,000 in theory.");
        GC.KeepAlive(sink);
    }

    private static ParticleType TypeFromSamples(TraceGenerator generator, string name, int firstNumber)
    {
        var binning = new RawProcessor(new RawProcessingOptions { Peaks = PeakPicking.Bins, Recalibration = Recalibration.None });
        var spectra = Enumerable.Range(firstNumber, PatternsOfATypeInOnePolarity)
            .SelectMany(number => binning.Process(generator.ToRaw(generator.Generate(name, number)))).Select(trace => trace.ToSpectrum());
        return new ParticleType(name, [.. spectra.Select(spectrum => new Signature(spectrum.Id, spectrum.Polarity, spectrum.Channels, spectrum.Intensities))]);
    }

    /// <summary>The least that any method must do: look at every sample once. The sum may wrap.</summary>
    private static long Sum(ReadOnlySpan<ushort> samples)
    {
        var sums = Vector<ushort>.Zero;
        foreach (var vector in MemoryMarshal.Cast<ushort, Vector<ushort>>(samples))
        {
            sums += vector;
        }

        return Vector.Sum(sums);
    }
}
