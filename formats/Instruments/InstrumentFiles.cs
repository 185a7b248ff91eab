using Labeling.Common;
using Labeling.Particles;

namespace Labeling.Formats;

/// <summary>Reads the traces that an instrument recorded. <see cref="SpectrumFile"/> reads the same inputs as spectra.</summary>
public static class InstrumentFiles
{
    /// <summary>The particles of a particle's file, a set, a batch list or a folder of any depth, lazily and in the instrument's order.</summary>
    /// <exception cref="InputException">The path holds no raw spectra or they have no calibration; or a file is bad and nobody listens for skips.</exception>
    public static IEnumerable<RawParticle> ReadParticles(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        using var file = InputFile.Open(path, options.Cancellation);
        var particles = ArchiveFormat.Through(file, options, content => IsRaw(content)
            ? RawFormat.ReadParticles(content, options)
            : throw file.Error(null, "there are no raw spectra in it; expected .amz or .ams files, their folder, or their .set or .par file"));
        foreach (var particle in particles)
        {
            yield return particle;
        }
    }

    private static bool IsRaw(InputFile file) => InstrumentFormats.All.OfType<RawFormat>().Any(format => format.Recognises(file));
}
