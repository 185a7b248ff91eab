using Labeling.Common;

namespace Labeling.Formats;

/// <summary>
/// JCAMP-DX (McDonald and Wilks 1988; Lampen and others 1994 for mass spectra): labelled records, in single or linked blocks
/// or in pages. Every data table is a spectrum.
/// </summary>
internal sealed class JcampFormat : ISpectrumFormat
{
    public string Name => "jcamp-dx";

    public bool Recognises(InputFile file) => file.HeadLines.Take(10).Any(line => LabelOf(line) is "title" or "jcampdx");

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        var lines = file.OpenText(options.OnWarning);
        var block = new JcampBlock();
        long characters = 0, points = 0;
        bool open = false;
        double? declaredBlocks = null;
        long blocks = 0;
        while (lines.NextFilled())
        {
            string? label = LabelOf(lines.Current);
            if (label is "xydata" or "xypoints" or "peaktable" or "datatable")
            {
                open = false;
                long line = lines.Number;
                string form = ValueOf(lines.Current);
                var table = new JcampTable(form.Length == 0 && NextDataLine(lines) ? WithoutComment(lines.Current).Trim().ToString() : form, block, isCurve: label != "peaktable");
                while (NextDataLine(lines))
                {
                    characters += lines.Current.Length;
                    table.Add(WithoutComment(lines.Current), lines.Number);
                }

                points += table.Count;
                if (lines.Current.IsEmpty && block["npoints"] is null)
                {
                    options.Warn($"{file.Path}, line {line}: the table has no ##NPOINTS= and no ##END= follows it, so it may be cut off");
                }

                if (Limits.ExpandsTooFar(characters, points * sizeof(double)))
                {
                    throw file.Error(line, $"repeat counts make more points than the limit of {Limits.ExpansionRatio} times the text's size allows");
                }

                foreach (var peaks in Finish(table, block.Describe(file, line), options))
                {
                    yield return peaks;
                }
            }
            else if (label is not null)
            {
                if (label is "title" or "end" or "endntuples")
                {
                    RequireAllPages(block, lines, options);
                }

                block = label == "title" ? new JcampBlock() : block;
                block.Set(label, ReadValue(lines));
                (declaredBlocks, blocks) = label == "blocks" ? (Numbers.Parse(block[label]), 0) : (declaredBlocks, blocks + (label == "title" ? 1 : 0));
                open = label is "title" or "page" || (open && label is not ("end" or "endntuples"));
            }
        }

        if (open)
        {
            throw lines.Error("the file is cut off; expected a data table or ##END=");
        }

        RequireAllPages(block, lines, options);

        // Some programs count the block that links the others.
        if (declaredBlocks > blocks + (block.HasEnded ? 1 : 0))
        {
            options.Skip(lines.Error($"the file declares {Numbers.Format(declaredBlocks.Value)} blocks and has {blocks}, so it is cut off"));
        }
    }

    private static void RequireAllPages(JcampBlock block, TextLines lines, ReadOptions options)
    {
        if (block.EndPages() is var (declared, found) && declared > found)
        {
            options.Skip(lines.Error($"the block declares {Numbers.Format(declared)} pages and has {found}, so it is cut off"));
        }
    }

    /// <summary>A record runs to the next ##. Of a long one, such as a structure, only the start is kept.</summary>
    private static string ReadValue(TextLines lines)
    {
        const int Longest = 10_000;
        string value = ValueOf(lines.Current);
        while (NextDataLine(lines))
        {
            value = value.Length < Longest && WithoutComment(lines.Current).Trim() is { IsEmpty: false } more ? $"{value} {more}".TrimStart() : value;
        }

        return value;
    }

    /// <summary>Labels ignore case, spaces and punctuation, but a leading $ marks a private one.</summary>
    private static string? LabelOf(ReadOnlySpan<char> line) => line.TrimStart() is ['#', '#', .. var rest] && rest.IndexOf('=') is >= 0 and var equals
        ? (rest.TrimStart() is ['$', ..] ? "$" : "") + Words.Key(rest[..equals])
        : null;

    private static string ValueOf(ReadOnlySpan<char> line) => WithoutComment(line[(line.IndexOf('=') + 1)..]).Trim().ToString();

    private static ReadOnlySpan<char> WithoutComment(ReadOnlySpan<char> text) => text.IndexOf("$$") is >= 0 and var comment ? text[..comment] : text;

    private static bool NextDataLine(TextLines lines)
    {
        while (lines.NextFilled())
        {
            if (lines.Current.TrimStart() is not ['#', '#', ..])
            {
                return true;
            }

            // ##= is a comment.
            if (lines.Current.TrimStart() is not ['#', '#', '=', ..])
            {
                lines.Unread();
                break;
            }
        }

        return false;
    }

    private static PeakList[] Finish(JcampTable table, PeakRecord record, ReadOptions options)
    {
        var lists = table.Finish(record, options);
        if (table.Problem is var (line, what))
        {
            options.Skip(new InputException(record.Path, line ?? record.Line, $"spectrum {Excerpt.Of(record.Id)}: {what}"));
        }

        return lists;
    }
}
