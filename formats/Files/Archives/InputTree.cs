using System.IO.Enumeration;
using Labeling.Common;

namespace Labeling.Formats;

/// <summary>
/// The files and folders that readers see: those on disk, and those of any archive that is being read, under paths such as
/// <c>run.zip/day1/a.set</c>. Readers find a set's companions by path from any thread, so the open archives are known process-wide.
/// </summary>
internal static class InputTree
{
    private static readonly Lock Gate = new();
    private static volatile Mounted[] open = [];

    /// <summary>Makes an archive's members appear below its path until the result is disposed of.</summary>
    public static IDisposable Mount(string path, Archive archive)
    {
        var mounted = new Mounted(Path.GetFullPath(path), archive);
        lock (Gate)
        {
            open = [.. open, mounted];
        }

        return mounted;
    }

    /// <summary>The archive that a file lies in, if any.</summary>
    public static Archive? ArchiveOf(string path) => Find(path) is (var archive, not "") ? archive : null;

    public static bool IsFile(string path) => Find(path) is (var archive, not "" and var name) ? archive.LengthOf(name) is not null : File.Exists(path);

    /// <summary>An archive itself is a folder only with a separator after its name.</summary>
    public static bool IsFolder(string path) =>
        Find(path) is var (archive, name) ? archive.Listing(name) is not null && (name.Length > 0 || Path.EndsInDirectorySeparator(path)) : Directory.Exists(path);

    /// <summary>The length of a member of an archive; null for anything else.</summary>
    public static long? MemberLength(string path) => Find(path) is var (archive, name) ? archive.LengthOf(name) : null;

    /// <inheritdoc cref="RealPath.HasContent"/>
    public static bool HasContent(string path) => MemberLength(path) is { } length ? length > 0 : RealPath.HasContent(path);

    public static Stream OpenRead(string path) => Find(path) is (var archive, not "" and var name) ? archive.Open(name) : HeldFile.OpenRead(path);

    /// <summary>The names in a folder, in order and without hidden ones.</summary>
    /// <exception cref="IOException">It cannot be listed.</exception>
    public static (List<string> Files, List<string> Folders) List(string folder)
    {
        if (Find(folder) is var (archive, name))
        {
            return archive.Listing(name) ?? throw new DirectoryNotFoundException();
        }

        // Unlike a DirectoryInfo, this asks the system nothing more about each entry.
        List<string> files = [], folders = [];
        var entries = new FileSystemEnumerable<string>(folder, static (ref entry) => entry.IsDirectory ? $"{entry.FileName}/" : entry.FileName.ToString(), new EnumerationOptions { IgnoreInaccessible = false });
        foreach (string entry in entries)
        {
            (entry.EndsWith('/') ? folders : files).Add(entry.TrimEnd('/'));
        }

        files.Sort(StringComparer.Ordinal);
        folders.Sort(StringComparer.Ordinal);
        return (files, folders);
    }

    public static bool IsLink(string path) => Find(path) is null && new DirectoryInfo(path).LinkTarget is not null;

    private static (Archive Archive, string Name)? Find(string path)
    {
        var all = open;
        if (all.Length == 0 || path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
        {
            return null;
        }

        string full = Path.GetFullPath(path);
        return Array.FindLast(all, mounted => full.StartsWith(mounted.Root, StringComparison.Ordinal) && (full.Length == mounted.Root.Length || full[mounted.Root.Length] == Path.DirectorySeparatorChar)) is { } found
            ? (found.Archive, full[found.Root.Length..].Replace(Path.DirectorySeparatorChar, '/').Trim('/'))
            : null;
    }

    private sealed class Mounted(string root, Archive archive) : IDisposable
    {
        public string Root => root;

        public Archive Archive => archive;

        public void Dispose()
        {
            lock (Gate)
            {
                open = Array.FindAll(open, other => other != this);
            }
        }
    }
}
