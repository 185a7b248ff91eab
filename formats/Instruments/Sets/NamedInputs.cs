using Labeling.Common;

namespace Labeling.Formats;

/// <summary>Looks at the instrument's data behind the names that a user gave, without reading any particle.</summary>
internal static class NamedInputs
{
    /// <summary>
    /// A shell pattern such as <c>run/*</c> names a set three times over: by its <c>.par</c>, its <c>.set</c> and its particles.
    /// This leaves out the files that a named <c>.set</c> stands for.
    /// </summary>
    /// <param name="paths">The names.</param>
    /// <param name="options">How they will be read.</param>
    /// <param name="partnersComeAlong">Whether reading one file of a Prather pair gives the other too.</param>
    public static IReadOnlyList<string> WithoutRepeats(IReadOnlyList<string> paths, ReadOptions options, bool partnersComeAlong)
    {
        HashSet<string> covered = new(StringComparer.OrdinalIgnoreCase);
        foreach (string set in paths.Count > 1 ? paths.Where(path => ParticleNames.HasExtension(path, ".set") && DataFolder.IsSet(path)) : [])
        {
            foreach (var source in SourcesOf(set, options))
            {
                covered.UnionWith(source.Paths.Concat(source.Calibrations.Files).Select(Path.GetFullPath));
            }

            covered.UnionWith(((string[])[".par", ".pkl", ".sem", ".pol"]).Select(extension => Path.GetFullPath(Path.ChangeExtension(set, extension))));
        }

        List<string> kept = [];
        foreach (string path in paths.Where(path => covered.Count == 0 || path.Length == 0 || !covered.Contains(Path.GetFullPath(path))))
        {
            kept.Add(path);
            if (partnersComeAlong && ParticleNames.PartnerOf(path) is { } partner)
            {
                covered.Add(Path.GetFullPath(Path.Join(Path.GetDirectoryName(path), partner)));
            }
        }

        return kept;
    }

    /// <summary>The calibration files that reading these inputs would find beside or above them.</summary>
    public static IEnumerable<string> CalibrationFiles(IEnumerable<string> paths, ReadOptions options)
    {
        var loose = new ParticleFileReader(Silent(options));
        return paths.SelectMany(path => ParticleFileReader.IsParticleFile(path) ? Attempt(() => [loose.SourceOf(path)]) : SourcesOf(path, options))
            .SelectMany(source => source.Calibrations.Files).Distinct();
    }

    /// <summary>Tells which of the files in or below a folder are read with it, as opposed to results and notes.</summary>
    public static Func<string, bool> ReadWith(string folder, ReadOptions? options = null)
    {
        bool isRaw = RawInput.KindOfFolder(folder) is not null;
        return path => DataFolder.IsInstrumentFile(path) || (!isRaw && RealPath.HasContent(path) && HoldsSpectra(path, options));
    }

    public static bool HoldsSpectra(string path, ReadOptions? options = null)
    {
        try
        {
            using var file = InputFile.Open(path);
            return KnownFormats.Find(file, options) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Of a folder only samples. Nothing for a pipe, which can be read only once, or for anything but a folder, set or batch list.</summary>
    private static IEnumerable<ParticleSource> SourcesOf(string path, ReadOptions options) => Attempt(() =>
    {
        using var file = Directory.Exists(path) || RealPath.HasContent(path) ? InputFile.Open(path, options.Cancellation) : null;
        return file is not null && KnownFormats.Find(file) is RawFormat ? RawInput.Sources(file, Silent(options), [], samplesOnly: true) : [];
    });

    /// <summary>Faults are left for the reading itself to report.</summary>
    private static IEnumerable<ParticleSource> Attempt(Func<IEnumerable<ParticleSource>> open) => RawInput.Part(0, 1, Silent(new()), open);

    private static ReadOptions Silent(ReadOptions options) => options with { OnSkipped = _ => { }, OnWarning = null, OnProgress = null };
}
