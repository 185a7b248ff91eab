using System.Security.Cryptography;
using System.Text;
using Labeling.Common;

namespace Labeling.Results;

/// <summary>A file or folder that a run read. Inputs are compared by content, so they may be moved between sittings.</summary>
/// <param name="Path">As the user named it.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="Sha256">In hexadecimal, of a file's content, or of the names and sizes of a folder's files.</param>
public sealed record RunInput(string Path, long Bytes, string Sha256)
{
    /// <summary>Results and logs often land beside the data, and are never read as spectra.</summary>
    private static readonly string[] NeverInput = [".db", ".db-journal", ".jsonl", ".parquet", ".html", ".png", ".svg", ".log", ".out"];

    /// <summary>Takes the fingerprint of a file or folder. A pipe is left unread and counts as empty.</summary>
    public static RunInput Of(string path)
    {
        if (Directory.Exists(path))
        {
            return OfFolder(path, _ => true);
        }

        long bytes = new FileInfo(RealPath.Of(path)) is { Exists: true } file ? file.Length : 0;
        using var content = bytes > 0 ? new BufferedStream(HeldFile.OpenRead(path), 1 << 20) : Stream.Null;
        return new RunInput(path, bytes, Convert.ToHexStringLower(SHA256.HashData(content)));
    }

    /// <summary>The fingerprint of those files in and below a folder that <paramref name="isRead"/> picks by their paths.</summary>
    internal static RunInput OfFolder(string path, Func<string, bool> isRead)
    {
        var folder = new DirectoryInfo(path);
        var files = FilesBelow(folder, new VisitedFolders(path))
            .Where(file => !NeverInput.Contains(file.Extension, StringComparer.OrdinalIgnoreCase) && isRead(file.FullName))
            .Select(file => (Name: System.IO.Path.GetRelativePath(folder.FullName, file.FullName).Replace('\\', '/'), file.Length))
            .OrderBy(file => file.Name, StringComparer.Ordinal);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        long bytes = 0;
        foreach (var (name, length) in files)
        {
            hash.AppendData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{name}\0{length}\0")));
            bytes += length;
        }

        return new RunInput(path, bytes, Convert.ToHexStringLower(hash.GetHashAndReset()));
    }

    private static IEnumerable<FileInfo> FilesBelow(DirectoryInfo folder, VisitedFolders visited) => folder.EnumerateFiles("*", new EnumerationOptions())
        .Concat(visited.New(Directory.EnumerateDirectories(folder.FullName, "*", new EnumerationOptions()).Order(StringComparer.Ordinal)).SelectMany(path => FilesBelow(new(path), visited)));
}
