using static Labeling.Particles.Tests.Sketch;

namespace Labeling.Particles.Tests;

public class FixedPointTests
{
    private const int Baseline = 10;
    private static readonly MassCalibration Calibration = new(0.0002, 0);
    private static readonly RecognitionOptions Fixed = new() { FixedPoint = true };

    [Fact]
    public void TheThresholdIsThePapers125() => Assert.Equal(125, FixedPoint.Threshold(0.7));

    [Theory]
    [InlineData(0.6, 154)]
    [InlineData(0.8, 205)]
    [InlineData(1, 255)]
    public void PatternsAreBytesOfNorm256(double element, int expected) => Assert.Equal(expected, FixedPoint.PatternByte(element));

    [Theory]
    [InlineData(1, 5)]
    [InlineData(255 * 512, 5)]
    [InlineData(131_071, 5)]
    [InlineData(131_072, 6)]
    public void SumsOf17BitsLose5AndLargerOnesMore(int largestSum, int expected) => Assert.Equal(expected, FixedPoint.ShiftFor(largestSum));

    /// <summary>
    /// Sums 6431 and 3230 truncate to bins 200 and 100. The squared norm is 50000, or 195 after its shift. The dot product with
    /// (154, 205) is 51300, or 200 after its shift, and 200 x 200 / 195 is 205. Exact arithmetic gives 0.801.
    /// </summary>
    [Fact]
    public void AWorkedExampleGives205In256()
    {
        var result = new ParticleClassifier([Type("t", (3, 3), (4, 4))], Fixed).Classify(Raw((3, 6431), (4, 3230)));

        Assert.Equal(205, In256(result.Match?.Positive));
    }

    /// <summary>
    /// Against the pattern (255), a first bin of 1000 projects to 996. A second bin of 1015 gives 992016 / 7930 = 125, although
    /// the pattern's byte is short of 256, and one of 1016 gives 992016 / 7938 = 124.
    /// </summary>
    [Theory]
    [InlineData(1015, "t")]
    [InlineData(1016, "unknown")]
    public void AScoreOf125MatchesAnd124DoesNot(int otherBin, string expected) =>
        Assert.Equal(expected, new ParticleClassifier([Type("t", (3, 1))], Fixed).Classify(Raw((3, 32 * 1000), (4, 32 * otherBin))).Type);

    /// <summary>256 x 4095^2 is just below 2^32.</summary>
    [Theory]
    [InlineData(256, RecognitionStatus.NoMatch)]
    [InlineData(257, RecognitionStatus.Corrupt)]
    public void ANormBeyond32BitsFlagsTheParticleAsCorrupt(int fullBins, RecognitionStatus expected)
    {
        var particle = Particle([(-35, 1), .. Enumerable.Range(1, fullBins).Select(mz => (mz, 1.0))]);

        Assert.Equal(expected, new ParticleClassifier([Type("t", (3, 1), (-35, 1))], Fixed).Classify(particle).Status);
    }

    [Fact]
    public void ASquaredProjectionBeyond32BitsOverflows() => Assert.Null(FixedPoint.SquaredCosine(65_536 << 8, uint.MaxValue));

    [Theory]
    [InlineData(15, RecognitionStatus.Empty)]
    [InlineData(16, RecognitionStatus.PositiveOnly)]
    public void ANormThatShiftsToZeroIsNoSignal(int bin, RecognitionStatus expected) =>
        Assert.Equal(expected, new ParticleClassifier([Type("t", (3, 1))], Fixed).Classify(Raw((3, 32 * bin))).Status);

    [Fact]
    public void RandomTracesScoreExactlyAsInPlain32BitArithmetic()
    {
        var random = new Random(11);
        for (int round = 0; round < 100; round++)
        {
            double[] pattern = [.. Enumerable.Range(0, 8).Select(_ => random.NextDouble())];
            uint[] sums = [.. pattern.Select(_ => (uint)random.Next(30_000))];
            double length = Math.Sqrt(pattern.Sum(x => x * x));
            uint norm = 0, dot = 0;
            for (int i = 0; i < sums.Length; i++)
            {
                norm += (sums[i] >> 5) * (sums[i] >> 5);
                dot += (sums[i] >> 5) * (byte)Math.Round(256 * pattern[i] / length);
            }

            var classifier = new ParticleClassifier([Type("t", [.. pattern.Select((x, i) => (i + 1, x))])], Fixed);
            var result = classifier.Classify(Raw([.. sums.Select((sum, i) => (i + 1, (int)sum))]));
            Assert.Equal((int)((dot >> 8) * (dot >> 8) / (norm >> 8)), In256(result.Scores[0].Positive));
        }
    }

    private static int In256(double? cosine) => (int)Math.Round(cosine!.Value * cosine.Value * 256);

    /// <summary>An 8-bit positive trace whose bins have exactly these sums above the baseline.</summary>
    private static RawParticle Raw(params (int Mz, int Sum)[] bins)
    {
        ushort[] samples = [.. Enumerable.Repeat((ushort)Baseline, 18_000)];
        foreach (var (mz, sum) in bins)
        {
            for (int i = (int)Calibration.IndexOf(mz), left = sum; left > 0; i++, left -= 245)
            {
                samples[i] += (ushort)Math.Min(left, 245);
            }
        }

        return new RawParticle("p", new RawTrace(samples, Calibration), null);
    }
}
