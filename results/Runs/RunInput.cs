using System.Globalization;
using System.Runtime.InteropServices;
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
    private static readonly HashSet<string> NeverInput = new(StringComparer.OrdinalIgnoreCase) { ".db", ".db-journal", ".jsonl", ".parquet", ".html", ".png", ".svg", ".log", ".out" };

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
        List<string> names = [];
        List<long> lengths = [];
        Gather(path, "", new VisitedFolders(path));
        CollectionsMarshal.AsSpan(names).Sort(CollectionsMarshal.AsSpan(lengths), StringComparer.Ordinal);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var text = new StringBuilder();
        for (int i = 0; i < names.Count; i++)
        {
            text.Append(CultureInfo.InvariantCulture, $"{names[i]}\0{lengths[i]}\0");
            if (text.Length > 1 << 13 || i == names.Count - 1)
            {
                hash.AppendData(Encoding.UTF8.GetBytes(text.ToString()));
                text.Clear();
            }
        }

        return new RunInput(path, lengths.Sum(), Convert.ToHexStringLower(hash.GetHashAndReset()));

        void Gather(string folder, string prefix, VisitedFolders visited)
        {
            List<string> below = [];
            foreach (var entry in new DirectoryInfo(folder).EnumerateFileSystemInfos("*", new EnumerationOptions()))
            {
                if (entry is not FileInfo file)
                {
                    below.Add(entry.FullName);
                }
                else if (!NeverInput.Contains(file.Extension) && isRead(file.FullName))
                {
                    names.Add(prefix + file.Name.Replace('\\', '/'));
                    lengths.Add(file.Length);
                }
            }

            below.Sort(StringComparer.Ordinal);
            foreach (string subfolder in visited.New(below))
            {
                Gather(subfolder, $"{prefix}{System.IO.Path.GetFileName(subfolder).Replace('\\', '/')}/", visited);
            }
        }
    }
}
