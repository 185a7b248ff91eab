using Labeling.Common;
using Labeling.Engine;
using Labeling.Plots;

namespace Labeling.Results;

/// <summary>How <see cref="ParticleFigure"/> draws.</summary>
public sealed record ParticleFigureOptions
{
    /// <summary>The heading; null gives the particle's id, time and size, and empty text none.</summary>
    public string? Title { get; init; }

    /// <summary>The lowest m/z or wavenumber shown; null starts at 0, or for wavenumbers at the first peak.</summary>
    public double? From { get; init; }

    /// <summary>The highest m/z or wavenumber shown; null ends after the last peak that is tall enough to see.</summary>
    public double? To { get; init; }

    /// <summary>Whether to add a panel of measured minus fitted signal.</summary>
    public bool Residual { get; init; }

    /// <summary>Whether a peak's rival names are written too.</summary>
    internal bool Rivals { get; init; } = true;
}

/// <summary>Draws a particle's spectrum with ion names on its peaks, or its two spectra mirrored.</summary>
public static class ParticleFigure
{
    /// <summary>A peak below this share of the tallest is under two pixels high.</summary>
    private const double Visible = 0.005;

    /// <summary>A longer id would push the time and size out of the title.</summary>
    private const int LongestId = 60;

    /// <summary>Makes the figure, ready to be saved as PNG or SVG.</summary>
    /// <param name="particle">It needs its peaks, so it comes from a stored run or a labeler, not from JSON Lines.</param>
    /// <param name="library">The one it was labeled with.</param>
    /// <param name="options">Null takes the defaults.</param>
    /// <exception cref="ArgumentException">The range is empty, or the library lacks an ion of the result.</exception>
    public static Figure Of(LabeledParticle particle, SignatureLibrary library, ParticleFigureOptions? options = null)
    {
        options ??= new ParticleFigureOptions();
        var sides = particle.Spectra.OrderBy(item => item.Spectrum.Polarity).Select(item => (item.Spectrum.Polarity, View: new AnnotatedSpectrum(item, library, options.Rivals))).ToList();
        var axis = PositionAxis(sides.Select(side => side.View), library.Axis.Unit, options);
        bool Shown(FittedPeak peak) => peak.Position >= axis.Min && peak.Position <= axis.Max;

        List<Series> spectra = [], residuals = [];
        foreach (var (place, (polarity, view)) in sides.Index())
        {
            var peaks = view.Peaks.Where(Shown).ToList();
            double[] positions = [.. peaks.Select(peak => peak.Position)];
            spectra.Add(new StickSeries(sides.Count == 1 ? null : $"{polarity} ions", positions, peaks.Select(peak => 100 * peak.Measured))
            {
                Color = (int)polarity,
                Mirrored = place == 1,
                Labels = [.. view.Names.Select(name => new PeakText(name.Peak.Position, 100 * name.Peak.Measured, string.Join('\n', name.Lines)) { IsFormula = true, Faint = name.Faint })],
            });
            residuals.Add(new StickSeries(null, positions, peaks.Select(peak => 100 * (peak.Measured - peak.Fitted))) { Color = (int)polarity });
        }

        string? title = options.Title is null ? Describe(particle) : options.Title.Length == 0 ? null : options.Title;
        var top = new Chart(options.Residual ? axis with { Title = "" } : axis, new ChartAxis("Share of signal (%)"), spectra) { Title = title };
        return options.Residual ? new Figure(top, new Chart(axis, new ChartAxis("Residual (%)"), residuals) { RelativeHeight = 0.28 }) : new Figure(top);
    }

    private static ChartAxis PositionAxis(IEnumerable<AnnotatedSpectrum> views, AxisUnit unit, ParticleFigureOptions options)
    {
        double[] seen = [.. views.SelectMany(view =>
        {
            double floor = Visible * view.Peaks.Select(peak => peak.Measured).DefaultIfEmpty().Max();
            return view.Peaks.Where(peak => peak.Measured >= floor).Select(peak => peak.Position);
        }).DefaultIfEmpty()];
        bool wavenumbers = unit == AxisUnit.Wavenumber;
        double from = options.From ?? (wavenumbers ? seen.Min() - 20 : 0);
        double to = options.To ?? Math.Max(from, seen.Max()) * 1.04 + 8;
        return from < to
            ? new ChartAxis(wavenumbers ? "Wavenumber (1/cm)" : "m/z") { Min = from, Max = to, Reversed = wavenumbers }
            : throw new ArgumentException(FormattableString.Invariant($"the plot runs from {from} to {to}; expected the first below the second"));
    }

    private static string Describe(LabeledParticle particle)
    {
        string?[] parts =
        [
            ShortText.Of(particle.Id, LongestId),
            particle.Time is { } time ? FormattableString.Invariant($"{time:yyyy-MM-dd HH:mm:ss}") : null,
            particle.DiameterMicrometres is { } diameter ? FormattableString.Invariant($"{diameter:G3} µm") : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }
}
