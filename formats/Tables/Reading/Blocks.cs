using Labeling.Engine;

namespace Labeling.Formats;

/// <summary>Follows the titles that part a table into blocks, such as "Negative" or "# particle 2", and what they say of the rows below.</summary>
internal sealed class Blocks(TableContext context, TableLayout layout, string defaultId)
{
    private IReadOnlyList<Title> titles = layout.Titles;
    private readonly string defaultId = defaultId;
    private bool isNamed;
    private long count = 1;

    /// <summary>The id of spectra that have none of their own.</summary>
    public string Id { get; private set; } = defaultId;

    public Polarity? Polarity { get; private set; } = layout.Polarity;

    /// <summary>Whether titles give the ids, since neither rows nor columns do.</summary>
    public bool GivesIds => layout.Shape == TableShape.Long && layout.IdColumn < 0;

    /// <summary>Takes the text above a row of data, and says whether a block begins there.</summary>
    /// <param name="above">The text.</param>
    /// <param name="beginsAnew">Whether the row follows a gap, or its m/z is below the last.</param>
    /// <param name="lastId">The id that the first block turns out to have, now that there is a second; otherwise null.</param>
    public bool Advance(List<(Title Title, long Line, bool IsComment)> above, bool beginsAnew, out string? lastId)
    {
        lastId = null;
        Title[] next = [.. above.Select(line => line.Title)];
        var stated = next.Where(title => title.IsAboutIons).OrderBy(title => title.StatesPolarityAlone).LastOrDefault()?.Polarity;
        bool isLike = next.Any(title => titles.Any(title.IsLike));
        if (stated is null && above.TrueForAll(line => line.IsComment) && !(GivesIds && (beginsAnew || isLike)))
        {
            return false;
        }

        // Of several lines, the one that differs from block to block is the name.
        string[] names = Names(next), before = Names(titles);
        before = before.Length > names.Length ? before[^names.Length..] : before;
        int line = Enumerable.Range(0, names.Length).FirstOrDefault(i => names[i] != before.At(i), -1);
        if (GivesIds && line >= 0)
        {
            lastId = isNamed || before.At(line).Length == 0 ? null : before[line];
            (Id, isNamed) = (names[line], true);
            if (!isLike && !Title.IsOutline(layout.Columns[0].Heading, layout.Shape))
            {
                context.WarnOnce("block", $"{Excerpt.Of(Id)} is taken for the title of a further spectrum; if it is none, remove the line", above[0].Line);
            }
        }
        else if (!GivesIds)
        {
            LeaveOut(above);
        }

        (titles, Polarity) = (names.Length > 0 ? next : titles, stated ?? Polarity);
        return true;
    }

    /// <summary>Begins a block that has no title, where an empty line or the header comes before m/z that begin anew.</summary>
    public void AdvanceUntitled()
    {
        Id = $"{defaultId}:{++count}";
        context.WarnOnce("untitled", new Doubt("the m/z begin anew after a gap, so a further spectrum is taken to begin here", "rows", "together"));
    }

    /// <summary>Takes the text and the comments below the last row, which come too late to state a polarity.</summary>
    public void End(List<(Title Title, long Line, bool IsComment)> text, string[]? comments)
    {
        LeaveOut(text);
        if (layout.PolaritySource is null && Polarity is null && !context.Options.StatesPolarity
            && text.Select(line => line.Title).Concat((comments ?? []).Select(comment => Title.Of([comment]))).FirstOrDefault(title => title is { IsAboutIons: true, Polarity: Engine.Polarity.Negative }) is { } late)
        {
            context.WarnOnce("late", new Doubt($"the spectra are read as positive, despite {Excerpt.Of(late.Text)} below them", "polarity", "negative"));
        }
    }

    /// <summary>Says that text is passed over, unless it is a comment or has been understood.</summary>
    private void LeaveOut(List<(Title Title, long Line, bool IsComment)> text)
    {
        if (text.Find(line => !line.IsComment && !line.Title.StatesPolarityAlone) is { Title: not null } first)
        {
            context.WarnOnce("text", $"{Excerpt.Of(first.Title.Text)} is no row of data; here and below, such text is left out", first.Line);
        }
    }

    /// <summary>"Sample: b" names b.</summary>
    private static string[] Names(IEnumerable<Title> lines) => [.. lines.Select(title => title.Name.Split(':', 2, StringSplitOptions.TrimEntries) is [var label, { Length: > 0 } name] && Heading.Of(label).Meaning == Meaning.Id ? name : title.Name)
        .Where(name => name.Length > 0)];
}
