using System.Numerics.Tensors;
using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>What scoring one polarity of a particle came to.</summary>
internal enum Scoring
{
    NoSignal,
    Done,
    Corrupt,
}

/// <summary>Buffers for one thread's scoring.</summary>
internal sealed class ScoringSpace(int rows, int patterns)
{
    public int[] Rows { get; } = new int[rows];

    public float[] Reals { get; } = new float[rows];

    public int[] Integers { get; } = new int[rows];

    public float[] RealDots { get; } = new float[patterns];

    public int[] IntegerDots { get; } = new int[patterns];
}

/// <summary>The patterns of one polarity, as unit vectors and as the paper's bytes. Immutable.</summary>
internal sealed class PatternBank
{
    private const int NoRow = -1;

    /// <summary>The most patterns times channels: 512 MB for the two matrices.</summary>
    private const long MostCells = 1 << 26;

    private readonly int[] typeOfPattern;
    private readonly int[] rowOfChannel;
    private readonly PatternMatrix<float> units;
    private readonly PatternMatrix<int> bytes;
    private readonly bool roots;

    /// <summary>With <paramref name="roots"/>, cosines are taken between the square roots of intensities.</summary>
    public PatternBank(IReadOnlyList<ParticleType> types, Polarity polarity, bool roots = false)
    {
        this.roots = roots;
        var patterns = types.SelectMany((type, index) => type.Patterns.Where(pattern => pattern.Polarity == polarity).Select(pattern => (Type: index, pattern))).ToArray();
        int[] channels = [.. patterns.SelectMany(entry => entry.pattern.Channels.ToArray()).Distinct().Order()];
        if ((long)channels.Length * patterns.Length > MostCells)
        {
            throw new ArgumentException($"the types have {patterns.Length} patterns over {channels.Length} channels in one polarity; expected a product of at most {MostCells}");
        }

        typeOfPattern = [.. patterns.Select(entry => entry.Type)];
        RowCount = channels.Length;
        rowOfChannel = new int[channels.LastOrDefault() + 1];
        Array.Fill(rowOfChannel, NoRow);
        for (int row = 0; row < channels.Length; row++)
        {
            rowOfChannel[channels[row]] = row;
        }

        units = new PatternMatrix<float>(RowCount, patterns.Length);
        bytes = new PatternMatrix<int>(RowCount, patterns.Length);
        for (int index = 0; index < patterns.Length; index++)
        {
            var pattern = patterns[index].pattern;
            double norm = TensorPrimitives.Norm(pattern.Abundances);
            for (int i = 0; i < pattern.Channels.Length; i++)
            {
                int row = rowOfChannel[pattern.Channels[i]];
                units[row, index] = (float)(roots ? Math.Sqrt(pattern.Abundances[i]) : pattern.Abundances[i] / norm);
                bytes[row, index] = FixedPoint.PatternByte(pattern.Abundances[i] / norm);
            }
        }
    }

    public int RowCount { get; }

    public int Capacity => units.Capacity;

    /// <summary>Raises each type's score to the cosine between the peaks and its nearest pattern. Peaks that no pattern has still count.</summary>
    public Scoring Cosines(ReadOnlySpan<int> channels, ReadOnlySpan<double> values, double scale, ScoringSpace space, Span<float> scores)
    {
        int used = 0;
        double squaredNorm = 0;
        for (int i = 0; i < channels.Length; i++)
        {
            double value = roots ? Math.Sqrt(values[i] / scale) : values[i] / scale;
            squaredNorm += value * value;
            if (RowOf(channels[i]) is var row and not NoRow)
            {
                (space.Rows[used], space.Reals[used]) = (row, (float)value);
                used++;
            }
        }

        units.Multiply(space.Rows.AsSpan(0, used), space.Reals, typeOfPattern.Length, space.RealDots);
        float inverseNorm = (float)(1 / Math.Sqrt(squaredNorm));
        for (int pattern = 0; pattern < typeOfPattern.Length; pattern++)
        {
            Raise(ref scores[typeOfPattern[pattern]], float.MinNative(1, space.RealDots[pattern] * inverseNorm));
        }

        return Scoring.Done;
    }

    /// <summary>As <see cref="Cosines"/>, in fixed point. A value's bin is value / scale x gain, truncated, and must fit in 12 bits.</summary>
    public Scoring FixedPointCosines(
        ReadOnlySpan<int> channels, ReadOnlySpan<double> values, double scale, double gain, ScoringSpace space, Span<float> scores)
    {
        int used = 0;
        long squaredNorm = 0;
        for (int i = 0; i < channels.Length; i++)
        {
            int bin = (int)(values[i] / scale * gain);
            squaredNorm += bin * bin;
            if (RowOf(channels[i]) is var row and not NoRow)
            {
                (space.Rows[used], space.Integers[used]) = (row, bin);
                used++;
            }
        }

        if (FixedPoint.Overflows(squaredNorm))
        {
            return Scoring.Corrupt;
        }

        if (FixedPoint.IsTooWeak(squaredNorm))
        {
            return Scoring.NoSignal;
        }

        bytes.Multiply(space.Rows.AsSpan(0, used), space.Integers, typeOfPattern.Length, space.IntegerDots);
        for (int pattern = 0; pattern < typeOfPattern.Length; pattern++)
        {
            if (FixedPoint.SquaredCosine(space.IntegerDots[pattern], squaredNorm) is not { } squaredCosine)
            {
                return Scoring.Corrupt;
            }

            Raise(ref scores[typeOfPattern[pattern]], FixedPoint.AsCosine(squaredCosine));
        }

        return Scoring.Done;
    }

    private static void Raise(ref float score, float candidate) => score = float.MaxNative(score, candidate);

    private int RowOf(int channel) => (uint)channel < (uint)rowOfChannel.Length ? rowOfChannel[channel] : NoRow;
}
