using Labeling.Common;

namespace Labeling.Formats;

/// <summary>
/// Reads EDAM records. Line breaks mean nothing in a sound file, but they are the only sign of where the next record begins
/// after one that is cut off, since a name may be a number.
/// </summary>
internal sealed class EdamReader(TextLines lines, ReadOptions options)
{
    private readonly PeakBuffer peaks = new();

    /// <summary>How much of the current line has been read.</summary>
    private int column;

    // What the records so far have shown of the file's habits.
    private bool anySound, wrapsRecords, splitsPairs, fillsLines;

    // The record being read.
    private string name = "";
    private long firstLine, lastLine;
    private bool nameStandsAlone, hasSplitPair;
    private long values;
    private double position;
    private InputException? problem;

    /// <summary>The place in the file of the record last given, from 0. Bad records count.</summary>
    public int Index { get; private set; }

    private ReadOnlySpan<char> Rest => lines.Current[column..];

    private bool AwaitsIntensity => (values & 1) == 1;

    public IEnumerable<PeakList> ReadAll()
    {
        double? declared = ReadHeader();
        for (; ReadName(); Index++)
        {
            ReadValues();
            if (problem is not null)
            {
                options.Skip(problem);
                continue;
            }

            anySound = true;
            wrapsRecords |= lastLine > firstLine;
            splitsPairs |= hasSplitPair;
            foreach (var list in new PeakRecord(name, lines.Path, firstLine).SplitBySign(peaks.Positions, peaks.Intensities))
            {
                yield return list;
            }
        }

        if (declared is { } count && count != Index)
        {
            options.Warn($"{lines.Path}: the first line announces {Numbers.Format(count)} records, but there are {Index}");
        }
    }

    private double? ReadHeader()
    {
        if (!NextLine() || !EdamLine.IsHeader(Rest))
        {
            return null;
        }

        column = lines.Current.Length;
        return Numbers.Parse(Words.First(lines.Current));
    }

    private bool NextLine()
    {
        column = 0;
        while (lines.NextFilled())
        {
            if (!EdamLine.IsComment(lines.Current))
            {
                return true;
            }
        }

        return false;
    }

    private bool ReadName()
    {
        while (true)
        {
            var rest = Rest;
            var word = Words.Take(ref rest);
            column = lines.Current.Length - rest.Length;
            if (word is EdamLine.End)
            {
                // After a bad record it is that record's own end, and has been reported with it.
                if (problem is null)
                {
                    options.Skip(lines.Error("a -1 stands outside any record; expected a name"));
                }
            }
            else if (!word.IsEmpty)
            {
                name = word.ToString();
                firstLine = lastLine = lines.Number;
                nameStandsAlone = rest.IsWhiteSpace();
                (values, hasSplitPair, problem) = (0, false, null);
                peaks.Clear();
                return true;
            }
            else if (!NextLine())
            {
                return false;
            }
        }
    }

    private void ReadValues()
    {
        while (!ReadRestOfLine())
        {
            if (!NextLine() || BeginsNextRecord())
            {
                CutOff();
                return;
            }

            hasSplitPair |= AwaitsIntensity;
            lastLine = lines.Number;
        }
    }

    /// <summary>True if the record ends on this line.</summary>
    private bool ReadRestOfLine()
    {
        var line = lines.Current;
        var rest = line[column..];
        long before = values;
        for (; Numbers.Take(ref rest, out double value) is { IsEmpty: false } word; values++)
        {
            bool isNumber = !double.IsNaN(value);
            if (AwaitsIntensity && isNumber && value >= 0)
            {
                if (!peaks.TryAdd(position, value))
                {
                    Fail(PeakBuffer.TooMany);
                }
            }
            else if (!AwaitsIntensity && isNumber && value != -1)
            {
                position = value;
            }
            else if (EndsAt(word, rest, line.Length, isNumber && value == -1))
            {
                return true;
            }

            fillsLines |= values > before;
        }

        return false;
    }

    /// <summary>Deals with a word that is not the next value, and moves past it if the record ends with it.</summary>
    private bool EndsAt(ReadOnlySpan<char> word, ReadOnlySpan<char> rest, int lineLength, bool isEnd)
    {
        if (isEnd && !(AwaitsIntensity && Numbers.TryParse(Words.First(rest), out _)))
        {
            if (AwaitsIntensity)
            {
                Fail($"m/z {Numbers.Format(position)} is followed by -1; expected an intensity of 0 or more");
            }

            column = lineLength - rest.Length;
            return true;
        }

        if (!AwaitsIntensity && values > 0 && problem is null && EdamLine.Of(rest) is { Ends: true, HoldsWholePairs: true, Length: > 0 })
        {
            column = lineLength - rest.Length - word.Length;
            CutOff();
            return true;
        }

        if (problem is null)
        {
            Fail(AwaitsIntensity
                ? $"the intensity at m/z {Numbers.Format(position)} is {Excerpt.Of(word)}; expected a number of 0 or more"
                : $"found {Excerpt.Of(word)}; expected an m/z, or -1 to end the record");
        }

        return false;
    }

    /// <summary>Whether the line just reached holds a name, although the record before it has not ended.</summary>
    private bool BeginsNextRecord()
    {
        var rest = Rest;
        var first = Words.Take(ref rest);
        if (!Numbers.TryParse(first, out _))
        {
            // Text is a name, unless the line is made of pairs and it takes the place of an m/z.
            var shape = EdamLine.Of(Rest);
            return !shape.HoldsWholePairs || !(shape.Ends || nameStandsAlone);
        }

        if (splitsPairs || !Numbers.IsWhole(first))
        {
            return false;
        }

        if (nameStandsAlone && (rest.IsWhiteSpace() || wrapsRecords || !anySound))
        {
            return rest.IsWhiteSpace() && (Numbers.IsWhole(name) || !AwaitsIntensity)
                && PeekLine() is { HoldsWholePairs: true } next && (next.Length > 0 || fillsLines || !AwaitsIntensity);
        }

        return !wrapsRecords && (Numbers.IsWhole(name) || (anySound && !AwaitsIntensity)) && EdamLine.Of(Rest) is { Ends: true, HoldsWholePairs: false };
    }

    private EdamLine? PeekLine()
    {
        var (text, number) = (lines.Current.ToString(), lines.Number);
        EdamLine? next = null;
        if (NextLine())
        {
            next = EdamLine.Of(Rest);
            lines.Unread();
        }

        lines.Unread(text, number);
        lines.Next();
        return next;
    }

    private void CutOff() => problem ??= new InputException(lines.Path, lastLine, $"record {Excerpt.Of(name)} is cut off; expected -1 at its end");

    private void Fail(string what) => problem ??= lines.Error($"record {Excerpt.Of(name)}: {what}");
}
