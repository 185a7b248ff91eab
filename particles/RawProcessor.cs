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
        using TracePeakBuffer positivePeaks = PeaksOf(positive), negativePeaks = PeaksOf(negative);

        var results = new List<ProcessedTrace>(2);
        Add(Polarity.Positive, particle.Positive, positive, positivePeaks.Peaks, negativePeaks.Peaks);
        Add(Polarity.Negative, particle.Negative, negative, negativePeaks.Peaks, positivePeaks.Peaks);
        return results;

        void Add(Polarity polarity, RawTrace? trace, Signal? signal, ReadOnlySpan<TracePeak> own, ReadOnlySpan<TracePeak> opposite)
        {
            if (trace is null)
            {
                return;
            }

            using TracePeakBuffer ions = new(), picked = new();
            var (ringing, echo) = signal is null ? default : Artefacts.Remove(signal, own, opposite, ions);
            var calibration = Options.Recalibration switch
            {
                Recalibration.Auto => Recalibrator.Adjust(trace.Calibration, ions.Peaks, Options.MaxShift),
                Recalibration.Enchilada => EnchiladaMethods.Autocalibrate(trace),
                _ => trace.Calibration,
            };
            if (Options.Peaks == PeakPicking.Enchilada)
            {
                EnchiladaMethods.FindPeaks(trace.Samples.Span, Options.MinHeight ?? EnchiladaMethods.UsualMinHeight, picked);
            }
            else if (Options.Peaks == PeakPicking.Bins)
            {
                UnitMassBinner.FindPeaks(trace.Samples.Span, calibration, picked);
            }

            var kept = Select(trace, calibration, Options.Peaks == PeakPicking.Auto ? ions.Peaks : picked.Peaks);
            var (shift, moved) = calibration == trace.Calibration ? default : Movement(kept, trace.Calibration, calibration);
            var corrections = Options.Peaks == PeakPicking.Auto ? new TraceCorrections(shift, moved, ringing, echo) : new TraceCorrections(shift, moved, 0, 0);
            results.Add(new ProcessedTrace(particle, polarity, calibration, kept, corrections)
            {
                Recalibrated = calibration != trace.Calibration,
                Losses = Losses.Of(kept, calibration, Options.Peaks == PeakPicking.Auto ? signal : null, own),
            });
        }
    }

    private static TracePeakBuffer PeaksOf(Signal? signal)
    {
        var peaks = new TracePeakBuffer();
        if (signal is not null)
        {
            PeakFinder.Find(signal, peaks);
        }

        return peaks;
    }

    private static (double Shift, double MovedArea) Movement(RawPeak[] peaks, MassCalibration before, MassCalibration after)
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

    private RawPeak[] Select(RawTrace trace, MassCalibration calibration, ReadOnlySpan<TracePeak> peaks)
    {
        bool asEnchilada = Options.Peaks == PeakPicking.Enchilada;
        double minHeight = Options.MinHeight ?? 0;
        double minArea = Options.MinArea ?? (asEnchilada ? EnchiladaMethods.UsualMinArea : 0);

        // Enchilada compares shares in single precision, which decides for a peak right on the limit.
        float minShare = (float)(Options.MinRelativeArea ?? (asEnchilada ? EnchiladaMethods.UsualMinRelativeArea : 0));
        double total = 0, origin = calibration.IndexOf(0);
        foreach (ref readonly var peak in peaks)
        {
            total += peak.Area;
        }

        ushort? clipLevel = Clipping.LevelOf(trace, peaks);
        var kept = new RawPeak[peaks.Length];
        int count = 0;
        foreach (ref readonly var peak in peaks)
        {
            // Before the ions set off, the calibration's square would fold the time back onto the light masses.
            double mass = peak.Position >= origin ? calibration.MassAt(peak.Position) : double.NaN;
            float share = (float)peak.Area / (float)total;
            if (peak.Height > minHeight && peak.Area > minArea && share > minShare && mass <= RawTrace.HighestMass)
            {
                bool clipped = clipLevel is { } level && trace.Samples.Span[peak.Start..peak.End].ContainsAnyInRange(level, ushort.MaxValue);
                kept[count++] = new RawPeak(mass, peak.Area, peak.Height, share, clipped);
            }
        }

        return count == kept.Length ? kept : kept[..count];
    }
}
