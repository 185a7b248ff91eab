using Labeling.Common;

namespace Labeling.Formats;

/// <summary>The names in one folder, sorted by what they are. Letter case is ignored, as on the instrument's computer.</summary>
internal sealed class DataFolder
{
    /// <summary>How far below the folder that the user named sets are looked for.</summary>
    public const int MostDepth = 16;

    private static readonly string[] Companions = [".amz", ".ams", ".par", ".set", ".sem", ".pol", ".pkl", ".inst", ".noz", ".cal", ".pcal", ".ncal"];

    public DataFolder(string path)
    {
        Path = path;
        List<string> files, folders;
        try
        {
            (files, folders) = InputTree.List(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, null, $"the folder cannot be listed: {error.Message}", error);
        }

        Files = files;
        Subfolders = folders.ConvertAll(PathOf);
        Particles = files.FindAll(ParticleNames.IsParticle);
        Others = files.FindAll(name => !ParticleNames.IsParticle(name));
        Sets = [.. WithExtension(".set").Where(IsSet)];
    }

    public string Path { get; }

    public IReadOnlyList<string> Files { get; }

    /// <summary>The names of the particles' files.</summary>
    public IReadOnlyList<string> Particles { get; }

    /// <summary>The names of the few files that are not.</summary>
    public IReadOnlyList<string> Others { get; }

    /// <summary>The paths of the <c>.set</c> files.</summary>
    public IReadOnlyList<string> Sets { get; }

    /// <summary>The paths of the folders in this one.</summary>
    public IReadOnlyList<string> Subfolders { get; }

    public bool HoldsData => Particles.Count + Sets.Count > 0;

    /// <summary>The paths of the files that are no part of an instrument's set.</summary>
    public IEnumerable<string> Foreign => Others.Where(name => !IsInstrumentFile(name)).Select(PathOf);

    public static bool IsInstrumentFile(string name) => ParticleNames.HasExtension(name, Companions);

    /// <summary>The folder that holds a file, never empty.</summary>
    public static string Around(string file) => System.IO.Path.GetDirectoryName(file) is { Length: > 0 } folder ? folder : ".";

    /// <summary>This folder and all below it, each before its subfolders, with how far down it lies and its share of the work. Links are followed, but none back to a folder above, and no folder comes twice.</summary>
    public static IEnumerable<(DataFolder Folder, int Depth, double Start, double Share)> Walk(string root, Action<InputException> onUnreadable)
    {
        var pending = new Stack<(string Path, int Depth, double Start, double Share)>([(root, 0, 0, 1)]);
        var visited = new VisitedFolders(root);
        while (pending.TryPop(out var next))
        {
            DataFolder folder;
            try
            {
                folder = next.Depth <= MostDepth ? new DataFolder(next.Path) : throw new InputException(next.Path, null, $"the folder lies more than {MostDepth} levels down, which is the limit");
            }
            catch (InputException problem)
            {
                onUnreadable(problem);
                continue;
            }

            string[] below = visited.New(folder.Subfolders);
            int own = folder.HoldsData ? 1 : 0;
            double part = next.Share / Math.Max(own + below.Length, 1);
            yield return (folder, next.Depth, next.Start, part);
            for (int i = below.Length - 1; i >= 0; i--)
            {
                pending.Push((below[i], next.Depth + 1, next.Start + (own + i) * part, part));
            }
        }
    }

    public string PathOf(string name) => Path == "." ? name : System.IO.Path.Join(Path, name);

    public IEnumerable<string> WithExtension(string extension) => Others.Where(name => ParticleNames.HasExtension(name, extension)).Select(PathOf);

    /// <summary>The file that has the name of <paramref name="path"/> and another extension.</summary>
    public string? Beside(string path, string extension) => WithExtension(extension)
        .FirstOrDefault(file => System.IO.Path.GetFileNameWithoutExtension(file).Equals(System.IO.Path.GetFileNameWithoutExtension(path), StringComparison.OrdinalIgnoreCase));

    /// <summary>Other programs use the extension too. One that cannot be read does no harm: its particles are read without it.</summary>
    public static bool IsSet(string path)
    {
        try
        {
            using var file = InputTree.HasContent(path) ? InputFile.Open(path) : null;
            return file is not null && file.HeadLines.Any(line => SetFile.Identify(line) is not null);
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            return false;
        }
    }
}
