using System.Numerics.Tensors;
using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>Scores spectra and traces of one polarity against every type. It owns its buffers, so each thread needs its own.</summary>
internal sealed class ParticleScorer(PatternBank bank, bool fixedPoint)
{
    private readonly ScoringSpace space = new(bank.RowCount, bank.Capacity);
    private UnitMassBinner? binner;
    private int[] bins = [], masses = [];
    private double[] sums = [];

    /// <summary>A peak list is in no digitiser's units, so for fixed point its largest peak is scaled to the full 12 bits.</summary>
    public Scoring Score(Spectrum? spectrum, Span<float> scores) =>
        spectrum is null || spectrum.IsEmpty ? Scoring.NoSignal
        : fixedPoint ? bank.FixedPointCosines(spectrum.Channels, spectrum.Intensities, TensorPrimitives.Max(spectrum.Intensities), FixedPoint.FullScale, space, scores)
        : bank.Cosines(spectrum.Channels, spectrum.Intensities, spectrum.Total, space, scores);

    public Scoring Score(RawTrace? trace, Span<float> scores)
    {
        if (trace is null || trace.Samples.IsEmpty)
        {
            return Scoring.NoSignal;
        }

        BinnerFor(trace).Bin(trace.Samples.Span, bins);

        // The bin of m/z 0 is the widest, and holds the noise of the laser shot but no ion.
        bins[0] = 0;
        int count = 0;
        for (int mass = 0; mass < bins.Length; mass++)
        {
            // Noise makes about half of the bins 0 at random, so a branch here would be mispredicted all the time.
            (masses[count], sums[count]) = (mass, bins[mass]);
            count += bins[mass] > 0 ? 1 : 0;
        }

        return count == 0 ? Scoring.NoSignal
            : fixedPoint ? bank.FixedPointCosines(masses.AsSpan(0, count), sums, 1 << FixedPoint.ShiftFor(TensorPrimitives.Max<int>(bins)), 1, space, scores)
            : bank.Cosines(masses.AsSpan(0, count), sums, 1, space, scores);
    }

    private UnitMassBinner BinnerFor(RawTrace trace)
    {
        int binCount = (int)Math.Min(RawTrace.HighestMass, trace.Calibration.MassAt(trace.Samples.Length) + 0.5) + 1;
        if (binner is null || binner.BinCount != binCount || binner.Calibration != trace.Calibration)
        {
            binner = new UnitMassBinner(trace.Calibration, binCount);
            (bins, masses, sums) = (new int[binCount], new int[binCount], new double[binCount]);
        }

        return binner;
    }
}
