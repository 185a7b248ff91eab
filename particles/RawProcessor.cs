using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>Turns the traces of a particle into peaks. Thread-safe, and each particle's result depends on that particle alone.</summary>
/// <param name="options">Null means the defaults.</param>
public sealed class RawProcessor(RawProcessingOptions? options = null)
{
    /// <summary>The settings in use.</summary>
    public RawProcessingOptions Options { get; } = options ?? new();

    /// <summary>One result for each trace that the particle has, the positive first.</summary>
    public IReadOnlyList<ProcessedTrace> Process(RawParticle particle)
    {
        ArgumentNullException.ThrowIfNull(particle);
        bool needsIons = Options.Peaks == PeakPicking.Auto || Options.Recalibration == Recalibration.Auto;
        using var positive = needsIons && particle.Positive is not null ? new Signal(particle.Positive) : null;
        using var negative = needsIons && particle.Negative is not null ? new Signal(particle.Negative) : null;
        List<TracePeak> positivePeaks = positive is null ? [] : PeakFinder.Find(positive), negativePeaks = negative is null ? [] : PeakFinder.Find(negative);

        var results = new List<ProcessedTrace>(2);
        Add(Polarity.Positive, particle.Positive, positive, positivePeaks, negativePeaks);
        Add(Polarity.Negative, particle.Negative, negative, negativePeaks, positivePeaks);
        return results;

        void Add(Polarity polarity, RawTrace? trace, Signal? signal, List<TracePeak> own, List<TracePeak> opposite)
        {
            if (trace is null)
            {
                return;
            }

            var (ions, ringing, echo) = signal is null ? ([], 0, 0) : Artefacts.Remove(signal, own, opposite);
            var calibration = Options.Recalibration switch
            {
                Recalibration.Auto => Recalibrator.Adjust(trace.Calibration, ions, Options.MaxShift),
                Recalibration.Enchilada => EnchiladaMethods.Autocalibrate(trace),
                _ => trace.Calibration,
            };
            var peaks = Options.Peaks switch
            {
                PeakPicking.Enchilada => EnchiladaMethods.FindPeaks(trace.Samples.Span, Options.MinHeight ?? EnchiladaMethods.UsualMinHeight),
                PeakPicking.Bins => UnitMassBinner.Peaks(trace.Samples.Span, calibration),
                _ => ions,
            };
            var kept = Select(trace, calibration, peaks);
            var (shift, moved) = calibration == trace.Calibration ? default : Movement(kept, trace.Calibration, calibration);
            var corrections = Options.Peaks == PeakPicking.Auto ? new TraceCorrections(shift, moved, ringing, echo) : new TraceCorrections(shift, moved, 0, 0);
            results.Add(new ProcessedTrace(particle, polarity, calibration, kept, corrections) { Recalibrated = calibration != trace.Calibration });
        }
    }

    private static (double Shift, double MovedArea) Movement(List<RawPeak> peaks, MassCalibration before, MassCalibration after)
    {
        double largest = 0, shift = 0, moved = 0;
        foreach (var peak in peaks)
        {
            double was = before.MassAt(after.IndexOf(peak.Mz));
            moved += Math.Floor(was + 0.5) == Math.Floor(peak.Mz + 0.5) ? 0 : peak.Area;
            (largest, shift) = peak.Area > largest ? (peak.Area, peak.Mz - was) : (largest, shift);
        }

        return (shift, moved);
    }

    private List<RawPeak> Select(RawTrace trace, MassCalibration calibration, List<TracePeak> peaks)
    {
        bool asEnchilada = Options.Peaks == PeakPicking.Enchilada;
        double minHeight = Options.MinHeight ?? 0;
        double minArea = Options.MinArea ?? (asEnchilada ? EnchiladaMethods.UsualMinArea : 0);

        // Enchilada compares shares in single precision, which decides for a peak right on the limit.
        float minShare = (float)(Options.MinRelativeArea ?? (asEnchilada ? EnchiladaMethods.UsualMinRelativeArea : 0));
        double total = 0, origin = calibration.IndexOf(0);
        foreach (var peak in peaks)
        {
            total += peak.Area;
        }

        ushort? clipLevel = Clipping.LevelOf(trace, peaks);
        var kept = new List<RawPeak>(peaks.Count);
        foreach (var peak in peaks)
        {
            // Before the ions set off, the calibration's square would fold the time back onto the light masses.
            double mass = peak.Position >= origin ? calibration.MassAt(peak.Position) : double.NaN;
            float share = (float)peak.Area / (float)total;
            if (peak.Height > minHeight && peak.Area > minArea && share > minShare && mass <= RawTrace.HighestMass)
            {
                bool clipped = clipLevel is { } level && trace.Samples.Span[peak.Start..peak.End].ContainsAnyInRange(level, ushort.MaxValue);
                kept.Add(new RawPeak(mass, peak.Area, peak.Height, share, clipped));
            }
        }

        return kept;
    }
}
