using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Writes NIST MSP text with exact m/z, the polarity and the common fields of a compound.</summary>
/// <param name="text">Takes the records.</param>
/// <param name="fallback">The polarity of spectra that have none; if null, theirs is left unstated.</param>
public sealed class MspWriter(TextWriter text, Polarity? fallback = null) : IPeakListWriter
{
    /// <inheritdoc/>
    public void Write(PeakList peaks)
    {
        RecordText.RequireMasses(peaks);
        RecordText.WriteField(text, "Name: ", peaks.Id);
        RecordText.WriteField(text, "Synon: ", peaks.Metadata.GetValueOrDefault("name") is { } name && name != peaks.Id ? name : null);
        RecordText.WriteField(text, "Ion_mode: ", (peaks.Polarity ?? fallback) switch { Polarity.Positive => "P", Polarity.Negative => "N", _ => null });
        RecordText.WriteField(text, "PrecursorMZ: ", RecordText.Precursor(peaks));
        RecordText.WriteField(text, "Charge: ", RecordText.Charges(peaks, peaks.Polarity ?? fallback));

        // Without its unit it is minutes to most programs and seconds to matchms.
        RecordText.WriteField(text, "RetentionTime: ", peaks.RetentionSeconds is { } seconds ? $"{Numbers.Format(seconds / RetentionTime.Minute)} min" : null);
        foreach (var (field, value) in RecordText.CarriedFields(peaks))
        {
            RecordText.WriteField(text, field == "CAS" ? "CAS#: " : field + ": ", value);
        }

        RecordText.WriteField(text, "Num Peaks: ", Numbers.Format(peaks.Positions.Length));
        RecordText.WritePeaks(text, peaks);
        text.Write('\n');
    }
}
