using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>
/// Writes spectra for WEKA in the layout of the 2004 labeler's tools: a dense row each, with the attributes mz1, mz2 and so on,
/// and a class attribute <c>tag</c> that is always High, for the user to fill. The format has no ids and no polarity.
/// </summary>
internal sealed class ArffSpectraWriter : IPeakListWriter
{
    private readonly TextWriter text;
    private readonly double[] row;

    /// <summary>Writes the header.</summary>
    /// <param name="text">Takes the file.</param>
    /// <param name="channels">The highest m/z.</param>
    public ArffSpectraWriter(TextWriter text, int channels)
    {
        (this.text, row) = (text, new double[channels]);
        text.Write("@relation spectrum\n\n");
        for (int mz = 1; mz <= channels; mz++)
        {
            text.Write($"@attribute mz{mz} real\n");
        }

        text.Write("@attribute tag {Low,Mid,High}\n\n@data\n");
    }

    /// <inheritdoc/>
    public void Write(PeakList peaks)
    {
        var spectrum = peaks.ToSpectrum(Axis.UnitMass);
        if (spectrum.Channels is [0, ..] || (spectrum.Channels is [.., var highest] && highest > row.Length))
        {
            throw new InputException(peaks.Path, peaks.Line, $"{Excerpt.Of(peaks.Id)} has a peak outside m/z 1 to {row.Length}, which the ARFF file spans");
        }

        Array.Clear(row);
        for (int i = 0; i < spectrum.Channels.Length; i++)
        {
            row[spectrum.Channels[i] - 1] = spectrum.Intensities[i];
        }

        text.Write(string.Join(',', row.Select(Numbers.Format)) + ",High\n");
    }
}
