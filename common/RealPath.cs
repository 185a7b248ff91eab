namespace Labeling.Common;

/// <summary>Tells what file a name means.</summary>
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

    /// <summary>Whether it is a file with bytes in it. A pipe has no length, so what passes can be looked into and opened again.</summary>
    public static bool HasContent(string path) =>
        File.Exists(path) && new FileInfo(path) is var file && (file.LinkTarget is null ? file : new FileInfo(Of(path))) is { Exists: true, Length: > 0 };

    public static bool Same(string first, string second) =>
        string.Equals(Of(first), Of(second), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
}
