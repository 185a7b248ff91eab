namespace Labeling.Common;

/// <summary>A file, or one record of it, cannot be used. The message is one line: where, and what was expected.</summary>
public sealed class InputException : Exception
{
    /// <summary>Describes a fault at a place in a file.</summary>
    /// <param name="path">The file as the user named it.</param>
    /// <param name="line">The line, counted from 1, or null where the file has no lines or all of it is meant.</param>
    /// <param name="problem">What was found and what was expected.</param>
    /// <param name="innerException">The cause, if another exception revealed the fault.</param>
    public InputException(string path, long? line, string problem, Exception? innerException = null)
        : base(line is null ? $"{path}: {problem}" : FormattableString.Invariant($"{path}, line {line}: {problem}"), innerException)
    {
        Path = path;
        Line = line;
        Problem = problem;
    }

    /// <summary>The file as the user named it.</summary>
    public string Path { get; }

    /// <summary>The line, counted from 1, if there is one.</summary>
    public long? Line { get; }

    /// <summary>The message without the place.</summary>
    public string Problem { get; }
}
