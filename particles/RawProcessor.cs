using Labeling.Engine;

namespace Labeling.Particles;

/// <summary>Turns the traces of a particle into peaks. Thread-safe, and each particle's result depends on that particle alone.</summary>
/// <param name="options">Null means the defaults.</param>
public sealed class RawProcessor(RawProcessingOptions? options = null)
{
    /// <summary>The settings in use.</summary>
    public RawProcessingOptions Options { get; } = options ?? new();

    /// <summary>One result for each trace that the particle has, the positive first.</summary>
    public IReadOnlyList<ProcessedTrace> Process(RawParticle particle) =>
        [.. new[] { (Trace: particle.Positive, Polarity: Polarity.Positive), (Trace: particle.Negative, Polarity: Polarity.Negative) }
            .Where(side => side.Trace is not null).Select(side => Process(particle, side.Polarity, side.Trace!))];

    private ProcessedTrace Process(RawParticle particle, Polarity polarity, RawTrace trace)
    {
        var calibration = Options.Recalibration == Recalibration.Enchilada ? EnchiladaMethods.Autocalibrate(trace) : trace.Calibration;
        var found = EnchiladaMethods.FindPeaks(trace.Samples.Span, Options.MinHeight ?? EnchiladaMethods.UsualMinHeight);
        float total = (float)found.Sum(peak => peak.Area);
        var peaks = found.Select(peak => new RawPeak(calibration.MassAt(peak.Position), peak.Area, peak.Height, (float)peak.Area / total, false))
            .Where(peak => peak.Area > (Options.MinArea ?? EnchiladaMethods.UsualMinArea) && peak.RelativeArea > (float)(Options.MinRelativeArea ?? EnchiladaMethods.UsualMinRelativeArea));
        return new ProcessedTrace(particle, polarity, calibration, [.. peaks], new TraceCorrections(calibration.MassAt(trace.Calibration.IndexOf(100)) / 100 - 1, 0, 0));
    }
}
