namespace Labeling.Formats;

/// <summary>Finds the sources of particles one file at a time, as when watching a folder that an instrument is filling. Not thread-safe.</summary>
/// <param name="options">Names the calibrations; otherwise those of each folder are found once and kept.</param>
internal sealed class ParticleFileReader(ReadOptions? options = null)
{
    private readonly ReadOptions options = options ?? new();
    private readonly Dictionary<string, Calibrations> byFolder = [];

    /// <summary>Whether the name is that of a particle's file.</summary>
    public static bool IsParticleFile(string path) => ParticleNames.IsParticle(Path.GetFileName(path));

    /// <summary>The particle's id: its file's name without extension or polarity suffix.</summary>
    public static string IdOf(string path) => ParticleNames.IdOf(path);

    /// <summary>The file and, if there is one, its partner.</summary>
    public ParticleSource SourceOf(string path)
    {
        string folder = DataFolder.Around(path);

        // A folder without a mass calibration is asked again, since one may yet be put there.
        if (!byFolder.TryGetValue(folder, out var calibrations) || calibrations.Mass is null)
        {
            byFolder[folder] = calibrations = new CalibrationFinder(options).Find(folder, ParticleNames.Parse(IdOf(path))?.Set, 0);
        }

        string? partner = ParticleNames.PartnerOf(path) is { } name ? Path.Join(Path.GetDirectoryName(path), name) : null;
        return new ParticleSource(partner is not null && InputTree.IsFile(partner) ? [path, partner] : [path], calibrations, options.Raw.Processing);
    }
}
