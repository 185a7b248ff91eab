using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// Writes EDAM text as the 2004 labeler reads it: a name without blanks, each whole m/z once with its intensity, and -1.
/// The format has no polarity.
/// </summary>
/// <param name="text">Takes the records.</param>
/// <param name="oneLine">Whether the name shares its line with the peaks, as Enchilada needs for signatures.</param>
public sealed class EdamWriter(TextWriter text, bool oneLine = false) : IPeakListWriter
{
    /// <inheritdoc/>
    public void Write(PeakList peaks)
    {
        var spectrum = peaks.ToSpectrum(Axis.UnitMass);
        text.Write(NameFor(peaks.Id));
        text.Write(oneLine ? ' ' : '\n');
        for (int i = 0; i < spectrum.Channels.Length; i++)
        {
            text.Write($"{Numbers.Format(spectrum.Channels[i])} {Numbers.Format(spectrum.Intensities[i])} ");
        }

        text.Write(EdamLine.End + "\n");
    }

    /// <summary>A single word that no reader takes for the end of a record or for a comment.</summary>
    internal static string NameFor(string id)
    {
        string name = string.Concat(id.Select(c => char.IsWhiteSpace(c) || char.IsControl(c) ? '_' : c));
        return name is "" or EdamLine.End or ['`', ..] || EdamLine.IsComment(name) ? "_" + name : name;
    }
}
