using Labeling.Engine;
using Labeling.Particles;

namespace Labeling.Benchmarks;

/// <summary>
/// The paper's steps in plain scalar loops, with bin edges worked out once and patterns normalised once. Medians come from a
/// histogram or, as most would write it first, from a sort. It is the baseline for speed and a second opinion on the result.
/// </summary>
internal sealed class ScalarRecognition
{
    private const int Thirds = 3, Matches = 3;
    private const double Threshold = 0.7;
    private readonly IReadOnlyList<ParticleType> types;
    private readonly (int Type, Polarity Polarity, double[] Unit)[] patterns;
    private readonly int[] edges, histogram;

    public ScalarRecognition(IReadOnlyList<ParticleType> types, MassCalibration calibration, int samples, int bits)
    {
        this.types = types;
        int bins = (int)(calibration.MassAt(samples) + 0.5) + 1;
        edges = [.. Enumerable.Range(0, bins + 1).Select(mass => Math.Clamp((int)Math.Ceiling(calibration.IndexOf(Math.Max(0, mass - 0.5))), 0, samples))];
        histogram = new int[1 << bits];
        patterns = [.. types.SelectMany((type, index) => type.Patterns.Select(pattern => (index, pattern.Polarity!.Value, Unit(pattern, bins))))];
    }

    public bool SortsForMedian { get; init; }

    public string Classify(RawParticle particle)
    {
        var positive = BestMatches(particle.Positive!.Samples.Span, Polarity.Positive);
        int type = BestMatches(particle.Negative!.Samples.Span, Polarity.Negative).FirstOrDefault(positive.Contains, -1);
        return type < 0 ? ParticleType.UnknownName : types[type].Name;
    }

    private static double[] Unit(Signature pattern, int bins)
    {
        double[] unit = new double[bins];
        double norm = Math.Sqrt(pattern.Abundances.ToArray().Sum(share => share * share));
        for (int i = 0; i < pattern.Channels.Length; i++)
        {
            unit[pattern.Channels[i]] = pattern.Abundances[i] / norm;
        }

        return unit;
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private List<int> BestMatches(ReadOnlySpan<ushort> samples, Polarity polarity)
    {
        double[] vector = MassVector(samples), scores = new double[types.Count];
        double norm = Math.Sqrt(Dot(vector, vector));
        foreach (var pattern in patterns)
        {
            if (pattern.Polarity == polarity)
            {
                scores[pattern.Type] = Math.Max(scores[pattern.Type], Dot(vector, pattern.Unit) / norm);
            }
        }

        return [.. Enumerable.Range(0, scores.Length).Where(type => scores[type] >= Threshold).OrderByDescending(type => scores[type]).Take(Matches)];
    }

    private double[] MassVector(ReadOnlySpan<ushort> samples)
    {
        double[] vector = new double[edges.Length - 1];
        for (int third = 0; third < Thirds; third++)
        {
            int start = samples.Length * third / Thirds, end = samples.Length * (third + 1) / Thirds, baseline = Median(samples[start..end]);
            for (int mass = 1; mass < vector.Length; mass++)
            {
                int from = Math.Clamp(edges[mass], start, end), to = Math.Clamp(edges[mass + 1], start, end), sum = 0;
                foreach (ushort sample in samples[from..to])
                {
                    sum += sample;
                }

                vector[mass] += sum - baseline * (to - from);
            }
        }

        for (int mass = 0; mass < vector.Length; mass++)
        {
            vector[mass] = Math.Max(0, vector[mass]);
        }

        return vector;
    }

    private int Median(ReadOnlySpan<ushort> samples)
    {
        if (SortsForMedian)
        {
            ushort[] sorted = samples.ToArray();
            Array.Sort(sorted);
            return sorted[(sorted.Length - 1) / 2];
        }

        Array.Clear(histogram);
        foreach (ushort sample in samples)
        {
            histogram[sample]++;
        }

        int value = 0;
        for (int seen = histogram[0]; seen <= (samples.Length - 1) / 2; seen += histogram[value])
        {
            value++;
        }

        return value;
    }
}
