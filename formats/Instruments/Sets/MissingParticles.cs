using Labeling.Common;

namespace Labeling.Formats;

/// <summary>Reports the rows of a set whose files are missing. Neighbours share a line, since an excerpt of a set may lack thousands.</summary>
internal sealed class MissingParticles(string setPath, ReadOptions options)
{
    private (SetRow Row, string What)? first, last;
    private int inRun;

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
        if (first is { } from && last is { } to)
        {
            int count = inRun;
            (first, inRun) = (null, 0);
            options.Skip(new InputException(setPath, from.Row.Line, count == 1 ? $"{from.What} is missing" : $"{count} particles in a row are missing, from {from.What} to {to.What}"));
        }
    }
}
