using Labeling.Common;

namespace Labeling.Formats;

/// <summary>A record of MSP, MGF or MassBank text while it is being read: named fields, then lines of peaks.</summary>
internal sealed class LibraryRecord
{
    private readonly TextLines lines;
    private readonly PeakBuffer peaks;
    private readonly long firstLine;
    private (long Line, string What)? problem;

    /// <summary>Begins a record on the current line.</summary>
    public LibraryRecord(TextLines lines, PeakBuffer peaks)
    {
        (this.lines, this.peaks, firstLine) = (lines, peaks, lines.Number);
        peaks.Clear();
    }

    public RecordFields Fields { get; } = new();

    public int PeakCount => peaks.Count;

    public double? DeclaredPeaks { get; private set; }

    public void DeclarePeaks(ReadOnlySpan<char> count)
    {
        count = count.Trim();
        DeclaredPeaks = Numbers.IsWhole(count) ? Numbers.Parse(count) : null;
        if (DeclaredPeaks is null or > Limits.Points)
        {
            Fail($"the number of peaks is {Excerpt.Of(count)}; expected a whole number up to {Limits.Points}");
        }
    }

    public void AddPeak(ReadOnlySpan<char> mass, ReadOnlySpan<char> intensity)
    {
        if (!Numbers.TryParse(mass, out double position))
        {
            Fail($"found {Excerpt.Of(mass)}; expected an m/z");
        }
        else if (!Numbers.TryParse(intensity, out double value) || value < 0)
        {
            Fail($"the intensity at m/z {Numbers.Format(position)} is {(intensity.IsEmpty ? "missing" : Excerpt.Of(intensity))}; expected a number of 0 or more");
        }
        else if (!peaks.TryAdd(position, value))
        {
            Fail(PeakBuffer.TooMany);
        }
    }

    /// <summary>Adds the peak whose m/z and intensity are the first two words of a line.</summary>
    public void AddPeak(ReadOnlySpan<char> line) => AddPeak(Words.Take(ref line), Words.Take(ref line));

    /// <summary>Marks the record as bad because of the current line, unless it is already.</summary>
    public void Fail(string what) => problem ??= (lines.Number, what);

    /// <summary>Marks the record as bad for a reason that no single line shows.</summary>
    public void FailAsWhole(string what) => problem ??= (firstLine, what);

    /// <summary>The record's spectra; none if it is bad, which is then reported.</summary>
    public PeakList[] Finish(string id, ReadOptions options)
    {
        if (DeclaredPeaks is { } declared && declared != peaks.Count)
        {
            FailAsWhole($"it declares {Numbers.Format(declared)} peaks but has {peaks.Count}");
        }

        if (problem is var (line, what))
        {
            options.Skip(new InputException(lines.Path, line, $"record {Excerpt.Of(id)}: {what}"));
            return [];
        }

        return Fields.ToRecord(id, lines.Path, firstLine).SplitBySign(peaks.Positions, peaks.Intensities);
    }
}
