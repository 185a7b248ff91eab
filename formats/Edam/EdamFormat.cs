namespace Labeling.Formats;

/// <summary>The text of the 2004 EDAM labeler: records of a name, pairs of m/z and intensity, and -1.</summary>
/// <param name="wellFormed">Whether the first record must be sound. A damaged start is accepted only after tables have had their turn.</param>
internal sealed class EdamFormat(bool wellFormed) : ISpectrumFormat
{
    public string Name => "edam";

    public bool Recognises(InputFile file) => !IsTwoColumns(file.HeadLines) && (wellFormed ? BeginsWithRecord(file.HeadLines) : ResemblesRecords(file.HeadLines));

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options) => new EdamReader(file.OpenText(options.OnWarning), options).ReadAll();

    /// <summary>A bare spectrum with an intensity of -1 would otherwise pass for a record.</summary>
    private static bool IsTwoColumns(IReadOnlyList<string> lines)
    {
        int rows = 0;
        foreach (string line in lines)
        {
            if (Numbers.TryParse(Words.First(line), out _))
            {
                rows++;
                if (Words.Count(line) != 2)
                {
                    return false;
                }
            }
            else if (line.EndsWith("-1", StringComparison.Ordinal))
            {
                return false;
            }
        }

        return rows > 0;
    }

    private static bool BeginsWithRecord(IReadOnlyList<string> lines)
    {
        int values = -1;
        for (int i = lines.Count > 0 && EdamLine.IsHeader(lines[0]) ? 1 : 0; i < lines.Count; i++)
        {
            ReadOnlySpan<char> rest = EdamLine.IsComment(lines[i]) ? "" : lines[i];
            for (var word = Words.Take(ref rest); !word.IsEmpty; word = Words.Take(ref rest), values++)
            {
                if (values >= 0 && (!Numbers.TryParse(word, out double value) || (value < 0 && values % 2 == 1)))
                {
                    return false;
                }

                if (values >= 0 && word is EdamLine.End)
                {
                    return !Numbers.TryParse(Words.First(rest), out _);
                }
            }
        }

        return false;
    }

    /// <summary>Some record ends; or the only one is cut off, or too long for the head, and is a name and several pairs.</summary>
    private static bool ResemblesRecords(IReadOnlyList<string> lines)
    {
        string[][] words = [.. lines.Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))];
        return words.Any(line => line is [EdamLine.End] || (line is [.., var before, EdamLine.End] && before[^1] is not (',' or ';')))
            || (words is [[_], [_, _, _, ..]] or [[_, _, _, _, ..]] && words.SelectMany(line => line).Skip(1).All(word => Numbers.TryParse(word, out _)));
    }
}
