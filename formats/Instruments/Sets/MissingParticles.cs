using Labeling.Common;

namespace Labeling.Formats;

/// <summary>
/// Reports the rows of a set whose files are missing. Neighbours share a line, and after some lines the rest share one:
/// an excerpt of a set may lack thousands.
/// </summary>
internal sealed class MissingParticles(string setPath, ReadOptions options)
{
    private const int MostLines = 10, MostRanges = 30;

    private readonly List<string> ranges = [];
    private (SetRow Row, string What)? first, last;
    private int inRun, lines, unlisted;

    /// <param name="row">The row.</param>
    /// <param name="what">What is missing, such as a file's name.</param>
    public void Add(SetRow row, string what)
    {
        first ??= (row, what);
        last = (row, what);
        inRun++;
    }

    /// <summary>Reports the rows since the last particle that was there.</summary>
    public void EndRun()
    {
        if (first is not { } from || last is not { } to)
        {
            return;
        }

        int count = inRun;
        (first, inRun) = (null, 0);
        if (++lines <= MostLines)
        {
            options.Skip(new InputException(setPath, from.Row.Line, count == 1 ? $"{from.What} is missing" : $"{count} particles in a row are missing, from {from.What} to {to.What}"));
            return;
        }

        unlisted += count;
        if (ranges.Count <= MostRanges)
        {
            ranges.Add(ranges.Count == MostRanges ? "..." : count == 1 ? $"{from.Row.Line}" : $"{from.Row.Line}-{to.Row.Line}");
        }
    }

    public void Complete()
    {
        EndRun();
        if (unlisted > 0)
        {
            options.Skip(new InputException(setPath, null, $"the files of {unlisted} more particles are missing, on lines {string.Join(", ", ranges)}"));
        }
    }
}
