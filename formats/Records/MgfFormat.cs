namespace Labeling.Formats;

/// <summary>Mascot generic format: fields and peaks between BEGIN IONS and END IONS, after optional fields for the whole file.</summary>
internal sealed class MgfFormat : ISpectrumFormat
{
    public string Name => "mgf";

    public bool Recognises(InputFile file) => file.HeadLines.Any(line => Is(line, "BEGIN IONS")) || (file.IsText && file.Head.IndexOf("\nBEGIN IONS"u8) >= 0);

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var lines = file.OpenText(options.OnWarning);
        var peaks = new PeakBuffer();
        var defaults = new RecordFields();
        for (long number = 1; lines.NextFilled();)
        {
            bool begins = Is(lines.Current, "BEGIN IONS");
            if (begins || Is(lines.Current, "END IONS") || Numbers.TryParse(Words.First(lines.Current), out _))
            {
                var record = new LibraryRecord(lines, peaks);
                if (!begins)
                {
                    record.Fail($"found {Excerpt.Of(lines.Current)}; expected BEGIN IONS");
                    lines.Unread();
                }

                ReadRecord(lines, record);
                if (record.Fields.Polarity is null && record.Fields["charge"] is null && defaults.Polarity is { } polarity)
                {
                    record.Fields.Add("ionmode", PolarityWords.Of(polarity));
                }

                foreach (var list in record.Finish(record.Fields["title"] ?? record.Fields.Name ?? record.Fields["scans"] ?? Numbers.Format(number), options))
                {
                    yield return list;
                }

                number++;
            }
            else if (number == 1)
            {
                TryAddField(lines.Current, defaults);
            }
        }
    }

    private static bool Is(ReadOnlySpan<char> line, string mark) => line.Trim().Equals(mark, StringComparison.OrdinalIgnoreCase);

    private static bool TryAddField(ReadOnlySpan<char> line, RecordFields fields)
    {
        int equals = line.IndexOf('=');
        if (equals <= 0 || Numbers.TryParse(Words.First(line), out _))
        {
            return false;
        }

        fields.Add(line[..equals], line[(equals + 1)..]);
        return true;
    }

    private static void ReadRecord(TextLines lines, LibraryRecord record)
    {
        while (lines.NextFilled())
        {
            var line = lines.Current.Trim();
            if (Is(line, "END IONS"))
            {
                return;
            }

            if (Is(line, "BEGIN IONS"))
            {
                lines.Unread();
                break;
            }

            if (line[0] is not ('#' or ';' or '!' or '/') && !TryAddField(line, record.Fields))
            {
                record.AddPeak(line);
            }
        }

        record.FailAsWhole("it is cut off; expected END IONS");
    }
}
