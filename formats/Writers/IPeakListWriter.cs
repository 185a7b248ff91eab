namespace Labeling.Formats;

/// <summary>Writes mass spectra one after another. The caller owns, flushes and closes the text that they go to.</summary>
public interface IPeakListWriter
{
    /// <summary>Writes one spectrum. No format has a place for negative intensities, so they count as 0.</summary>
    /// <exception cref="Common.InputException">Its positions are not m/z; nothing has been written then.</exception>
    void Write(PeakList peaks);
}
