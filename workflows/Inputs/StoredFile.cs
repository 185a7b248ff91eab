using Labeling.Common;
using Labeling.LibraryDb;
using Labeling.Results;
using Labeling.Storage;

namespace Labeling.Workflows;

/// <summary>Checks and rescues a stored run, a library database or a library in JSON, whichever a file is.</summary>
public static class StoredFile
{
    private enum Kind
    {
        Run,
        Library,
        LibraryJson,
    }

    /// <summary>Reads the whole file and gives a line for each fault in it; none if it is sound.</summary>
    /// <exception cref="InputException">It is none of the three, or of a newer version.</exception>
    public static IReadOnlyList<string> Faults(string path, CancellationToken cancellation = default) => Check(path, cancellation).Faults;

    /// <summary>Copies all that is sound into a new file in the present format, and gives a line for each loss.</summary>
    /// <exception cref="ArgumentException"><paramref name="output"/> exists.</exception>
    /// <exception cref="InputException">The file is none of the three, or past saving.</exception>
    public static IReadOnlyList<string> Rescue(string path, string output, CancellationToken cancellation = default)
    {
        var kind = KindOf(path);
        if (Path.Exists(output))
        {
            throw new ArgumentException($"{output} exists, and a rescue replaces nothing; choose a new name");
        }

        using var file = new AtomicFile(output);
        var lost = kind switch
        {
            Kind.Run => RunRescue.Rescue(path, file.ReleaseName(), cancellation),
            Kind.Library => LibraryRescue.Rescue(path, file.ReleaseName()),
            _ => LibraryFile.RescueJson(path, file.Stream),
        };
        file.Commit();
        return lost;
    }

    internal static FileCheck Check(string path, CancellationToken cancellation)
    {
        var found = KindOf(path) switch { Kind.Run => RunRescue.Check(path, cancellation), Kind.Library => LibraryRescue.Check(path), _ => LibraryFile.CheckJson(path) };
        string verdict = found.Faults.Count > 0 ? "damaged" : found.HasChecksums ? "sound" : "readable";
        string format = $"format {found.Format}{(found.HasChecksums ? "" : ", which has no checksums")}";
        return new FileCheck($"{verdict} {found.Kind} ({format}){(found.Faults.Count == 0 ? $": {found.Contents}" : "")}", found.Faults);
    }

    private static Kind KindOf(string path) => Database.ApplicationIdOf(path) switch
    {
        RunSchema.ApplicationId => Kind.Run,
        Schema.ApplicationId => Kind.Library,
        _ when LibraryFile.IsJson(path) => Kind.LibraryJson,
        _ => throw new InputException(path, null, $"{(Path.Exists(path) ? "this is something else, or its first bytes are damaged" : "no such file")}; expected a stored run or a library"),
    };
}

/// <summary>What a file is and what state it is in, in one line, and a line for each fault.</summary>
internal sealed record FileCheck(string Verdict, IReadOnlyList<string> Faults);
