namespace Labeling.Common;

/// <summary>Tells whether two names mean one file.</summary>
internal static class RealPath
{
    /// <summary>The absolute path with every symbolic link resolved. The file need not exist.</summary>
    public static string Of(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var entry = new FileInfo(Path.Combine(Of(parent), Path.GetFileName(full)));
        return entry.LinkTarget is not null && entry.ResolveLinkTarget(returnFinalTarget: true) is { } target
            ? Of(target.FullName)
            : entry.FullName;
    }

    public static bool Same(string first, string second) =>
        string.Equals(Of(first), Of(second), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
}
