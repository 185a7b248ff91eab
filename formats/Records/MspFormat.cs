using System.Buffers;

namespace Labeling.Formats;

/// <summary>NIST's MSP text and its dialects (Golm, MoNA, MS-DIAL, RIKEN, AMDIS): lines of "Field: value", Num Peaks, then peaks.</summary>
internal sealed class MspFormat : ISpectrumFormat
{
    /// <summary>NIST allows any of these between numbers.</summary>
    private static readonly SearchValues<char> Delimiters = SearchValues.Create(" \t,;:()[]{}");

    public string Name => "msp";

    public bool Recognises(InputFile file)
    {
        string[] keys = [.. file.HeadLines.Select(line => KeyOf(line))];

        // Golm records have more fields than the head has lines, and a record may lack its count.
        return keys.Any(IsCount)
            || (keys is ["name", ..] && (file.HeadLines.All(line => KeyOf(line).Length > 0 || IsPeakWithoutCount(line)) || file.Head.IndexOf("\nNum Peaks"u8) >= 0));
    }

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var lines = file.OpenText(options.OnWarning);
        var peaks = new PeakBuffer();
        for (long number = 1; NextLine(lines); number++)
        {
            var record = new LibraryRecord(lines, peaks);
            ReadRecord(lines, record);
            foreach (var list in record.Finish(record.Fields.Name ?? record.Fields["title"] ?? record.Fields["db"] ?? Numbers.Format(number), options))
            {
                yield return list;
            }
        }
    }

    private static bool IsCount(string key) => key is "numpeaks" or "numberofpeaks" or "numpeak";

    /// <summary>The key of a line that is a field; otherwise empty.</summary>
    private static string KeyOf(ReadOnlySpan<char> line) =>
        line.IndexOf(':') is > 0 and var colon && !BeginsWithNumber(line) ? Words.Key(line[..colon]) : "";

    private static bool BeginsWithNumber(ReadOnlySpan<char> line) => Numbers.TryParse(Take(ref line), out _);

    private static bool NextLine(TextLines lines)
    {
        while (lines.NextFilled())
        {
            if (lines.Current.TrimStart() is not (['#', ..] or ['/', '/', ..]))
            {
                return true;
            }
        }

        return false;
    }

    private static void ReadRecord(TextLines lines, LibraryRecord record)
    {
        bool inPeaks = false, named = false;
        long previous = 0;
        do
        {
            var line = lines.Current;
            string key = KeyOf(line);
            bool awaitsPeaks = record is { PeakCount: 0, DeclaredPeaks: > 0 } && lines.Number == previous + 1 && !IsName(key) && !IsCount(key);
            if (key.Length > 0 && (inPeaks ? !awaitsPeaks : named && key == "name"))
            {
                lines.Unread();
                if (inPeaks && lines.Number == previous + 1)
                {
                    ReadTrailingFields(lines, record);
                }

                break;
            }

            previous = lines.Number;
            if (IsCount(key))
            {
                record.DeclarePeaks(line[(line.IndexOf(':') + 1)..]);
                inPeaks = true;
            }
            else if (key.Length > 0)
            {
                AddField(line, record);
                named |= key == "name";
            }
            else if (inPeaks || IsPeakWithoutCount(line))
            {
                inPeaks = true;
                ReadPeaks(line, record);
            }
        }
        while (NextLine(lines));

        if (!inPeaks)
        {
            record.FailAsWhole("it is cut off; expected Num Peaks");
        }
    }

    private static bool IsName(string key) => key is "name" or "compoundname";

    private static void AddField(ReadOnlySpan<char> line, LibraryRecord record) => record.Fields.AddLine(line[..line.IndexOf(':')], line[(line.IndexOf(':') + 1)..]);

    /// <summary>Fields between the peaks and a blank line are this record's. If a name or a count is among them, they begin the next.</summary>
    private static void ReadTrailingFields(TextLines lines, LibraryRecord record)
    {
        var fields = new List<(string Text, long Number)>();
        while (lines.Next() && !lines.Current.IsWhiteSpace())
        {
            fields.Add((lines.Current.ToString(), lines.Number));
            if (KeyOf(lines.Current) is var key && (key.Length == 0 || IsName(key) || IsCount(key) || fields.Count > Limits.Fields))
            {
                fields.Reverse();
                fields.ForEach(field => lines.Unread(field.Text, field.Number));
                return;
            }
        }

        fields.ForEach(field => AddField(field.Text, record));
    }

    /// <summary>Any other line among the fields continues a comment.</summary>
    private static bool IsPeakWithoutCount(ReadOnlySpan<char> line) => Numbers.TryParse(Take(ref line), out _) && Numbers.TryParse(Take(ref line), out _);

    private static void ReadPeaks(ReadOnlySpan<char> line, LibraryRecord record)
    {
        // MS-DIAL writes its two tab-separated numbers in the computer's locale.
        if (line.Contains(',') && line.Trim().ToString().Split('\t') is [[.., not ','] mass, [.., not ','] intensity] && !line.ContainsAny(" .;"))
        {
            record.AddPeak(mass.Replace(',', '.'), intensity.Replace(',', '.'));
            return;
        }

        for (var word = Take(ref line); !word.IsEmpty; word = Take(ref line))
        {
            record.AddPeak(word, Take(ref line));
            line = AfterAnnotation(line);
        }
    }

    /// <summary>Passes over what follows a pair and is no further pair: quoted text, or anything else up to the end of the line.</summary>
    private static ReadOnlySpan<char> AfterAnnotation(ReadOnlySpan<char> text)
    {
        if (text.TrimStart() is ['"', .. var quoted])
        {
            text = quoted.IndexOf('"') is >= 0 and var close ? quoted[(close + 1)..] : default;
        }

        return IsPeakWithoutCount(text) ? text : default;
    }

    private static ReadOnlySpan<char> Take(scoped ref ReadOnlySpan<char> text)
    {
        var rest = text.IndexOfAnyExcept(Delimiters) is >= 0 and var start ? text[start..] : default;
        int length = rest.IndexOfAny(Delimiters) is >= 0 and var end ? end : rest.Length;
        text = rest[length..];
        return rest[..length];
    }
}
