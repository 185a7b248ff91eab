using Labeling.Common;
using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Writes a CSV table with the columns id, polarity, mz and intensity, and a row for each unit-mass peak. An empty spectrum has no row.</summary>
public sealed class PeakTableWriter : IPeakListWriter
{
    private readonly CsvWriter table;
    private readonly Polarity fallback;

    /// <summary>Writes the header.</summary>
    /// <param name="text">Takes the table.</param>
    /// <param name="fallback">The polarity of spectra that have none.</param>
    public PeakTableWriter(TextWriter text, Polarity fallback = Polarity.Positive)
        : this(text, fallback, [])
    {
    }

    internal PeakTableWriter(TextWriter text, Polarity fallback, IEnumerable<string> furtherHeadings)
    {
        (table, this.fallback) = (new CsvWriter(text), fallback);
        table.Header(["id", "polarity", "mz", "intensity", .. furtherHeadings]);
    }

    /// <inheritdoc/>
    public void Write(PeakList peaks) => Write(peaks.ToSpectrum(Axis.UnitMass, fallback), []);

    /// <param name="spectrum">The peaks.</param>
    /// <param name="further">A text for each further heading. Numbers stay numbers.</param>
    internal void Write(Spectrum spectrum, string?[] further)
    {
        for (int i = 0; i < spectrum.Channels.Length; i++)
        {
            table.Text(spectrum.Id).Text(PolarityWords.Of(spectrum.Polarity)).Number(spectrum.Channels[i]).Number(spectrum.Intensities[i]);
            foreach (string? cell in further)
            {
                _ = cell is ['-', ..] && Numbers.Parse(cell) is { } number ? table.Number(number) : table.Text(cell);
            }

            table.EndRow();
        }
    }
}
