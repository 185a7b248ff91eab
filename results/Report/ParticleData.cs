using System.Text.Json.Nodes;
using Labeling.Engine;
using static Labeling.Results.JsonTree;

namespace Labeling.Results;

/// <summary>One particle of the report's browser.</summary>
internal static class ParticleData
{
    /// <summary>Heights are whole numbers of this share of the spectrum, which is far below one pixel.</summary>
    private const double HeightUnit = 1e-5;

    private const int MostLabels = 10;

    public static JsonObject Of(LabeledParticle particle, SignatureLibrary library) => new()
    {
        ["number"] = particle.Number,
        ["id"] = particle.Id,
        ["time"] = Clock(particle.Time),
        ["diameter"] = Short(particle.DiameterMicrometres),
        ["spectra"] = ListOf(particle.Spectra.OrderBy(item => item.Spectrum.Polarity), item => Spectrum(item, library)),
    };

    private static JsonObject Spectrum(LabeledSpectrum item, SignatureLibrary library)
    {
        var (result, view) = (item.Result, new AnnotatedSpectrum(item, library));
        var peaks = view.Peaks.Where(peak => Math.Max(peak.Measured, peak.Fitted) >= HeightUnit).ToList();
        return new JsonObject
        {
            ["index"] = item.Index,
            ["polarity"] = (int)item.Spectrum.Polarity,
            ["status"] = ResultNames.Of(result.Status),
            ["complete"] = result.Complete,
            ["bestError"] = Short(result.BestError),
            ["bound"] = Short(result.ErrorBound),
            ["labelCount"] = result.LabelCount,
            ["positions"] = ListOf(peaks, peak => peak.Position),
            ["measured"] = ListOf(peaks, peak => Math.Round(peak.Measured / HeightUnit)),
            ["fitted"] = ListOf(peaks, peak => Math.Round(peak.Fitted / HeightUnit)),
            ["names"] = ListOf(view.Names, name => new JsonArray(name.Peak.Position, name.Faint ? 1 : 0, ListOf(name.Lines, line => line))),
            ["ions"] = ListOf(result.Ions, ion => new JsonArray(ion.Name, ResultNames.Of(ion.Presence), Rounded(ion.Quantity), Rounded(ion.Min), Rounded(ion.Max))),
            ["likely"] = ListOf(result.Likely ?? [], ion => new JsonArray(ion.Name, ion.Reason)),
            ["labels"] = ListOf(result.Labels.Take(MostLabels), label => new JsonArray(Short(label.Error), ListOf(label.Levels, level => new JsonArray(level.Name, level.Level)))),
        };
    }

    private static double? Rounded(double? quantity) => quantity is { } value ? Math.Round(value, 4) : null;
}
