using Labeling.Common;

namespace Labeling.Formats;

/// <summary>Says how much of a file a fault leaves unread, since the spectra before it are used and may look like all there is.</summary>
internal static class EarlyStop
{
    /// <summary>How a reader that knows its own count of records says it.</summary>
    public const string NotRead = "not read";

    /// <param name="fault">What stopped the reader.</param>
    /// <param name="file">What it was reading.</param>
    /// <param name="source">The file's bytes as stored.</param>
    /// <param name="cancellation">Stops the counting.</param>
    public static InputException Describe(InputException fault, InputFile file, Stream source, CancellationToken cancellation)
    {
        string? left = fault.Path != file.Path || file.IsFolder || fault.Problem.EndsWith(NotRead, StringComparison.Ordinal) ? null
            : !source.CanSeek ? "whatever follows was"
            : fault.Line is { } line && file.IsText && LinesAfter(line, file.Path, cancellation) is { } lines ? (lines == 0 ? null : $"the {Numbers.Format(lines)} line(s) after it were")
            : 100 * (source.Length - source.Position) / Math.Max(1, source.Length) is > 0 and var percent ? $"the last {Numbers.Format(percent)} % or more of the file was"
            : "whatever follows was";
        return left is null ? fault : new InputException(fault.Path, fault.Line, $"{fault.Problem}; {left} {NotRead}", fault);
    }

    /// <summary>Null if they cannot be counted, as in damaged gzip.</summary>
    private static long? LinesAfter(long line, string path, CancellationToken cancellation)
    {
        try
        {
            using var again = InputFile.Open(path, cancellation);
            long count = 0;
            for (var text = new TextLines(again.OpenStream(), path, null) { OnLongLine = _ => { } }; text.NextFilled();)
            {
                count += text.Number > line ? 1 : 0;
            }

            return count;
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            return null;
        }
    }
}
