namespace Labeling.Formats;

/// <summary>MassBank records: lines of "TAG: value", peaks indented under PK$PEAK, and // at the end.</summary>
internal sealed class MassBankFormat : ISpectrumFormat
{
    private const string Start = "ACCESSION:";

    public string Name => "massbank";

    public bool Recognises(InputFile file) =>
        file.HeadLines is [var first, ..] && first.StartsWith(Start, StringComparison.Ordinal)
        && file.HeadLines.Any(line => line is [_, _, '$', ..] || line.StartsWith("RECORD_TITLE:", StringComparison.Ordinal));

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var lines = file.OpenText(options.OnWarning);
        var peaks = new PeakBuffer();
        while (lines.NextFilled())
        {
            var record = new LibraryRecord(lines, peaks);
            ReadRecord(lines, record);
            foreach (var list in record.Finish(record.Fields["accession"] ?? file.Stem, options))
            {
                yield return list;
            }
        }
    }

    private static void ReadRecord(TextLines lines, LibraryRecord record)
    {
        bool inPeaks = false, begun = false, ended = false;
        do
        {
            var line = lines.Current.Trim();
            if (line is "//")
            {
                ended = true;
            }
            else if (begun && line.StartsWith(Start))
            {
                lines.Unread();
                break;
            }
            else if (inPeaks)
            {
                record.AddPeak(line);
            }
            else if (line.IndexOf(':') is > 0 and var colon && !char.IsAsciiDigit(line[0]))
            {
                inPeaks = line[..colon] is "PK$PEAK";
                AddField(line[..colon], line[(colon + 1)..].Trim(), record);
            }

            begun = true;
        }
        while (!ended && lines.NextFilled());

        // A record that has all the peaks it declares does not need its closing line.
        if (!inPeaks || (!ended && record.DeclaredPeaks != record.PeakCount))
        {
            record.FailAsWhole($"it is cut off; expected {(inPeaks ? "more peaks and //" : "PK$PEAK")}");
        }
    }

    private static void AddField(ReadOnlySpan<char> tag, ReadOnlySpan<char> value, LibraryRecord record)
    {
        if (tag is "PK$NUM_PEAK" && value is not "N/A")
        {
            record.DeclarePeaks(value);
        }
        else if (tag is "AC$MASS_SPECTROMETRY" or "AC$CHROMATOGRAPHY" or "MS$FOCUSED_ION" or "CH$LINK")
        {
            record.Fields.Add(Words.Take(ref value), value);
        }
        else if (!tag.StartsWith("PK$"))
        {
            record.Fields.Add(tag is [_, _, '$', .. var name] ? name : tag, value);
        }
    }
}
