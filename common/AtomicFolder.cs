using System.IO.Enumeration;

namespace Labeling.Common;

/// <summary>
/// The files that one command writes into a folder, which replace those of an earlier run all together or not at all. They are
/// written under <see cref="Staging"/> and moved into place by <see cref="Commit"/>. Other files in the folder are left alone.
/// </summary>
internal sealed class AtomicFolder : IDisposable
{
    private const string WorkName = ".ionlabel.partial";

    private readonly string root, work;
    private readonly string[] ownFiles;
    private readonly List<string> made = [];
    private readonly FileStream guard;

    /// <param name="path">The folder, which is made if need be.</param>
    /// <param name="ownFiles">
    /// Names, relative and with / and * if need be, that only some runs write. An earlier run's file of such a name is removed.
    /// </param>
    /// <exception cref="IOException">It cannot be written, or another command is writing it.</exception>
    public AtomicFolder(string path, params IEnumerable<string> ownFiles)
    {
        if (string.IsNullOrWhiteSpace(path) || File.Exists(path))
        {
            throw new IOException($"cannot write the folder '{path}': {(File.Exists(path) ? "a file has that name" : "it has no name")}");
        }

        (root, work) = (path, Path.Join(path, WorkName));
        this.ownFiles = [.. ownFiles];
        MakeFolder(work);
        try
        {
            guard = new FileStream(Path.Join(work, "lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (File.Exists(Path.Join(work, "lock")))
        {
            throw new IOException($"{path} is being written by another program; wait for it to end", error);
        }

        try
        {
            Recover();
            Directory.CreateDirectory(Staging);
        }
        catch
        {
            guard.Dispose();
            throw;
        }
    }

    /// <summary>The files that the command reads, which <see cref="Commit"/> refuses to replace and never removes.</summary>
    public IEnumerable<string?> Inputs { get; init; } = [];

    /// <summary>The folder to write into. It has the name of the real one, and vanishes with this object.</summary>
    public string Staging => Path.Join(work, "new", Path.GetFileName(RealPath.Of(root)));

    private string Replaced => Path.Join(work, "old");

    /// <summary>Exists while the old files leave, and then under the second name while the new ones arrive.</summary>
    private (string Leaving, string Arriving) Marks => (Path.Join(work, "leaving"), Path.Join(work, "arriving"));

    /// <summary>Calls <paramref name="write"/> with <see cref="Staging"/>, and commits.</summary>
    public static void Write(string path, Action<string> write, params IEnumerable<string> ownFiles)
    {
        using var folder = new AtomicFolder(path, ownFiles);
        write(folder.Staging);
        folder.Commit();
    }

    /// <summary>A message in which staged files go by the names that they were to get.</summary>
    public static string WithFinalNames(string message) =>
        System.Text.RegularExpressions.Regex.Replace(message, @"[/\\]\.ionlabel\.partial[/\\]new[/\\][^/\\:]*", "");

    /// <summary>Where to write the file that is to have this relative name.</summary>
    public string PathOf(string name)
    {
        string path = Path.Join(Staging, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    /// <summary>All old files leave before any new one arrives, so not even a kill leaves two runs mixed. Close the staged files first.</summary>
    public void Commit()
    {
        string[] fresh = FilesBelow(Staging);
        var inputs = Inputs.Where(File.Exists).Select(input => FileIdentity.Of(input!)).ToHashSet();
        foreach (string path in fresh.Select(name => Path.Join(root, name)))
        {
            if (Directory.Exists(path) || inputs.Contains(FileIdentity.Of(path)))
            {
                throw new IOException($"cannot write {path}: {(Directory.Exists(path) ? "it is a folder" : "it is an input")}; choose another output folder");
            }
        }

        // SQLite would play an old journal back into the new database.
        var stale = ownFiles.SelectMany(Matches).Where(name => !inputs.Contains(FileIdentity.Of(Path.Join(root, name))));
        string[] old = [.. fresh.Union(fresh.Select(name => name + "-journal")).Union(stale).Where(name => File.Exists(Path.Join(root, name)))];
        File.WriteAllLines(Marks.Leaving, fresh);
        Move(old, root, Replaced);
        File.Move(Marks.Leaving, Marks.Arriving);
        Move(fresh, Staging, root);
        File.Delete(Marks.Arriving);
        made.Clear();
    }

    public void Dispose()
    {
        try
        {
            using (guard)
            {
                Recover();
                if (!OperatingSystem.IsWindows())
                {
                    File.Delete(guard.Name);
                }
            }

            if (OperatingSystem.IsWindows())
            {
                File.Delete(guard.Name);
            }

            foreach (string folder in made.Append(Path.GetFullPath(work)).Distinct().OrderByDescending(name => name.Length).Where(IsEmptyFolder))
            {
                Directory.Delete(folder);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next command that writes this folder puts it right.
        }
    }

    private static bool IsEmptyFolder(string path) => Directory.Exists(path) && !Directory.EnumerateFileSystemEntries(path).Any();

    private static string[] FilesBelow(string folder) =>
        Directory.Exists(folder) ? [.. Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(folder, path))] : [];

    /// <summary>Undoes a commit that failed or was killed halfway, and clears the staged files away.</summary>
    private void Recover()
    {
        if (File.Exists(Marks.Arriving))
        {
            Move(File.ReadAllLines(Marks.Arriving).Where(name => File.Exists(Path.Join(root, name)) && !File.Exists(Path.Join(Staging, name))), root, Staging);
            File.Move(Marks.Arriving, Marks.Leaving);
        }

        if (File.Exists(Marks.Leaving))
        {
            Move(FilesBelow(Replaced), Replaced, root);
            File.Delete(Marks.Leaving);
        }

        Array.ForEach(Directory.GetDirectories(work), folder => Directory.Delete(folder, recursive: true));
    }

    private IEnumerable<string> Matches(string pattern)
    {
        string folder = Path.Join(root, Path.GetDirectoryName(pattern));
        return (Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
            .Where(path => FileSystemName.MatchesSimpleExpression(Path.GetFileName(pattern), Path.GetFileName(path), ignoreCase: false))
            .Select(path => Path.GetRelativePath(root, path));
    }

    private void Move(IEnumerable<string> names, string from, string to)
    {
        foreach (string name in names)
        {
            MakeFolder(Path.GetDirectoryName(Path.Join(to, name))!);
            File.Move(Path.Join(from, name), Path.Join(to, name), overwrite: true);
        }
    }

    private void MakeFolder(string path)
    {
        for (string? missing = Path.GetFullPath(path); missing is not null && !Path.Exists(missing); missing = Path.GetDirectoryName(missing))
        {
            made.Add(missing);
        }

        try
        {
            Directory.CreateDirectory(path);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"cannot write {root}: permission denied", error);
        }
    }
}
