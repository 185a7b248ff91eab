using Labeling.Common;

namespace Labeling.Formats;

/// <summary>A folder that is no instrument's data set: all it holds, by name, subfolders included.</summary>
internal sealed class FolderFormat : ISpectrumFormat
{
    public string Name => "folder";

    public bool Recognises(InputFile file) => file.IsFolder;

    public IEnumerable<PeakList> Read(InputFile file, ReadOptions options)
    {
        // Hidden entries are left out by default, and so are links to folders, which could lead in a circle.
        string[] entries = [.. new DirectoryInfo(file.Path).EnumerateFileSystemInfos("*", new EnumerationOptions { IgnoreInaccessible = false })
            .Where(entry => entry is not DirectoryInfo { LinkTarget: not null })
            .Select(entry => Path.Join(file.Path, entry.Name))
            .Order(StringComparer.Ordinal)];
        List<string> unknown = [];
        for (int i = 0; i < entries.Length; i++)
        {
            int done = i;
            var inner = options with { OnProgress = fraction => options.OnProgress?.Invoke((done + fraction) / entries.Length) };
            using var spectra = ReadEntry(entries[i], inner, unknown).GetEnumerator();
            while (Advance(spectra, options))
            {
                yield return spectra.Current;
            }
        }

        if (unknown.Count > 0)
        {
            options.Warn($"{file.Path}: left out {unknown.Count} file(s) of no known format: {string.Join(", ", unknown.Take(5))}{(unknown.Count > 5 ? ", ..." : "")}");
        }
    }

    private static IEnumerable<PeakList> ReadEntry(string path, ReadOptions options, List<string> unknown)
    {
        // A named pipe has no length either, and opening it would wait for a writer.
        using var entry = new FileInfo(path) is { Exists: true, Length: 0 } ? null : InputFile.Open(path, options.Cancellation);
        if (entry is null || KnownFormats.Find(entry) is not { } format)
        {
            unknown.Add(Path.GetFileName(path));
            yield break;
        }

        foreach (var peaks in entry.ReadAs(format, options))
        {
            yield return peaks;
        }
    }

    private static bool Advance(IEnumerator<PeakList> spectra, ReadOptions options)
    {
        try
        {
            return spectra.MoveNext();
        }
        catch (InputException problem) when (options.OnSkipped is not null)
        {
            options.Skip(problem);
            return false;
        }
    }
}
