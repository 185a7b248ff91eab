using Labeling.Common;

namespace Labeling.Particles.Tests;

/// <summary>Lobes are followed eight samples at a time. This follows them one sample at a time.</summary>
public class PeakFinderTests
{
    [Fact]
    public void LobesHaveTheEndsThatAPlainWalkFinds()
    {
        int found = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            using var signal = new Signal(new RawTrace(RaggedTrace(new SeededRandom(seed)), new MassCalibration(0.002, 1)));
            List<(int, int, int)> lobes = [];
            for (int end = 0; PeakFinder.NextLobe(signal, end) is var lobe && lobe.End > end; end = lobe.End)
            {
                lobes.Add(lobe);
            }

            Assert.Equal(PlainLobes(signal.Values.ToArray(), signal.Threshold), lobes);
            found += lobes.Count;
        }

        Assert.True(found > 2000, $"only {found} lobes were compared");
    }

    /// <summary>Narrow and broad peaks with noisy flanks and flat tops, some running into each other or off the ends.</summary>
    private static ushort[] RaggedTrace(SeededRandom random)
    {
        double[] trace = [.. Enumerable.Range(0, 3000 + random.Next(40)).Select(_ => 100.0 + random.Next(5))];
        for (int peak = 0; peak < 20; peak++)
        {
            double centre = peak < 2 ? peak * trace.Length : random.Next(trace.Length), width = random.NextDouble(0.5, random.Next(3) == 0 ? 25 : 4), height = Math.Pow(10, random.NextDouble(1, 3.5));
            double ragged = random.Next(3) * 0.3;
            for (int i = (int)Math.Max(centre - 4 * width, 0); i < Math.Min(centre + 4 * width, trace.Length); i++)
            {
                trace[i] += height * Math.Exp(-Math.Pow((i - centre) / width, 2) / 2) * (1 + ragged * random.NextDouble(-1, 1));
            }
        }

        return Array.ConvertAll(trace, value => (ushort)Math.Min(value, 2000));
    }

    private static IEnumerable<(int Start, int Apex, int End)> PlainLobes(float[] values, float threshold)
    {
        for (int end = 0, start; (start = Array.FindIndex(values, end, value => value > threshold)) >= 0;)
        {
            while (start > end && values[start - 1] > 0 && values[start - 1] < values[start])
            {
                start--;
            }

            int apex = start, valley = start;
            for (end = start + 1; end < values.Length && values[end] > 0; end++)
            {
                if (values[end] < values[valley])
                {
                    valley = end;
                }
                else if (values[end] - values[valley] > threshold && values[valley] < 0.5f * Math.Min(values[end], values[apex]))
                {
                    end = valley + 1;
                    break;
                }
                else if (values[end] > values[apex])
                {
                    apex = valley = end;
                }
                else if (values[end] >= values[end - 1] && values[end - 1] <= threshold)
                {
                    break;
                }
            }

            yield return (start, apex, end);
        }
    }
}
