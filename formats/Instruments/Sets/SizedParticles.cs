using Labeling.Common;
using Labeling.Particles;

namespace Labeling.Formats;

/// <summary>
/// Reads which sized particles gave a spectrum: a set's <c>.set</c> file lists the hits, and its <c>.sem</c> file the misses. A row
/// of a TSI <c>.sem</c> is: number, scatter delay, scattering, time. That of the Prather laboratory is as in its <c>.set</c>.
/// </summary>
internal static class SizedParticles
{
    /// <summary>The hits and misses of every set that has both files, in or below these folders or named by one of its files. Other inputs give none.</summary>
    public static IEnumerable<SizedParticle> Read(IEnumerable<string> inputs, ReadOptions options)
    {
        // Reading the spectra has reported what is wrong with folders, sets and calibrations.
        var finder = new CalibrationFinder(options with { OnWarning = null });
        return inputs.SelectMany(Sets).DistinctBy(set => Path.GetFullPath(set.Path)).SelectMany(set =>
        {
            if (set.Folder.Beside(set.Path, ".sem") is not { } misses)
            {
                return [];
            }

            var sizes = finder.FindSize(set.Folder.Path, Path.GetFileNameWithoutExtension(set.Path), set.Depth).Size;
            SizedParticle Sized(DateTime time, Flight flight, bool hit) => new(time, (float)(sizes?.DiameterOf(flight) ?? double.NaN), hit);
            return SetFile.Rows(set.Path, _ => { }).Where(row => row.Time is not null).Select(row => Sized(row.Time!.Value, row.Flight, true))
                .Concat(Misses(misses, options).Select(row => Sized(row.Time, row.Flight, false)));
        });
    }

    private static IEnumerable<(DataFolder Folder, string Path, int Depth)> Sets(string input)
    {
        if (Directory.Exists(input))
        {
            return DataFolder.Walk(input, _ => { }).SelectMany(step => step.Folder.Sets.Select(set => (step.Folder, set, step.Depth)));
        }

        var folder = File.Exists(input) && DataFolder.IsInstrumentFile(input) && !ParticleNames.IsParticle(input) ? new DataFolder(DataFolder.Around(input)) : null;
        return folder?.Beside(input, ".set") is { } own && DataFolder.IsSet(own) ? [(folder, own, 0)] : [];
    }

    private static IEnumerable<(DateTime Time, Flight Flight)> Misses(string path, ReadOptions options)
    {
        using var file = RealPath.HasContent(path) ? InputFile.Open(path, options.Cancellation) : null;
        var (fields, bad, firstBad) = (new Fields(), 0, 0L);
        for (var text = file?.OpenText(); text?.NextFilled() == true;)
        {
            bool isTsi = fields.Split(text.Current).Count == 4;
            if (fields.Number(1) is { } delay && fields.Time(isTsi ? 3 : 4) is { } time)
            {
                // The Prather laboratory's delays overflow 16 bits.
                yield return (time, isTsi ? Flight.OfTsi(delay) : Flight.OfPrather(delay < 0 ? delay + 65536 : delay, fields.Number(2) ?? 0));
            }
            else if (fields.Number(0) is not null && bad++ == 0)
            {
                firstBad = text.Number;
            }
        }

        if (bad > 0)
        {
            options.Warn(new InputException(path, firstBad, $"{bad} row(s) from here on have no scatter delay and time, so the hit rate lacks these misses").Message);
        }
    }
}
