namespace Labeling.Formats;

/// <summary>Notices a last row of a wide table that is the sum or mean of those above it, under whatever name.</summary>
internal sealed class LastRows(int width)
{
    /// <summary>A mean may be followed by a deviation, a minimum and a maximum.</summary>
    private const int Watched = 4;

    private readonly double[] sums = new double[width], first = new double[width];
    private long count;
    private bool anyOrdinary;
    private (string Id, long Line)? suspect;
    private (string What, string Id, long Line, long Row)? found;

    /// <summary>Takes the intensities of the current row.</summary>
    public double[] Values { get; } = new double[width];

    /// <summary>Takes the current row, and says whether both its values and its name show that it is no spectrum.</summary>
    public bool IsSummary(TableContext context, string id, bool isBlank)
    {
        if (Sums.Explain(Values, sums, count, first) is { } what && context.Stated["summaries"] != "keep")
        {
            if (isBlank || CellWords.MentionsSummary(id))
            {
                context.WarnOnce("named sum", new Doubt($"the row is the {what} of those above it, and is left out", "summaries", "keep"));
                context.LeaveOut($"the row {(isBlank ? "without an id" : Excerpt.Of(id))} (a summary)");
                return true;
            }

            found = count - found?.Row < Watched ? found : (what, id, context.Table.Line, count);
        }

        bool isSuspect = CellWords.MentionsSummary(id);
        anyOrdinary |= !isSuspect;
        suspect ??= isSuspect ? (id, context.Table.Line) : null;
        if (count++ == 0)
        {
            Values.CopyTo(first, 0);
        }

        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += Values[i];
        }

        return false;
    }

    public void Report(TableContext context)
    {
        if (suspect is var (name, place) && anyOrdinary && !context.Stated.Has("summaries"))
        {
            context.WarnOnce("suspect", $"{Excerpt.Of(name)} may be a summary, but is read as a spectrum; to leave it out, call it Total or Mean", place);
        }

        if (found is var (what, id, line, row) && count - row <= Watched && !context.Stated.Has("summaries"))
        {
            context.WarnOnce("sum", $"{Excerpt.Of(id)} is the {what} of the rows above it, but is read as a spectrum; to leave it out, call it Total or Mean", line);
        }
    }
}
