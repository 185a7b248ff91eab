using Labeling.Common;
using Labeling.Particles;

namespace Labeling.Formats;

/// <summary>Reads particles on several threads and hands them on in order, skipping the files that cannot be read.</summary>
internal static class ParticleStream
{
    private const int ChunkSize = 4;

    /// <summary>So many damaged files are named with their fault. The rest share a line: a failed disk spoils thousands.</summary>
    private const int MostLines = 20, MostNames = 30;

    /// <param name="sources">The particles to read.</param>
    /// <param name="input">What the user named.</param>
    /// <param name="options">Hears of skips and progress, on the caller's thread.</param>
    /// <param name="keepsSamples">Whether what is made of a particle refers to its samples.</param>
    /// <param name="map">What to make of a particle, on any thread.</param>
    public static IEnumerable<T> Read<T>(IEnumerable<ParticleSource> sources, string input, ReadOptions options, bool keepsSamples, Func<ParticleSource, RawParticle, T> map)
        where T : class
    {
        var results = OrderedPipeline.Map(sources, options.Raw.Threads, ChunkSize, () => new SampleRoom(), (room, source) =>
        {
            List<InputException> faults = [];
            return (Value: source.Read(faults.Add, keepsSamples ? null : room.Cleared()) is { } particle ? map(source, particle) : null, Faults: faults, source.Progress);
        });

        long damaged = 0;
        List<string> names = [];
        foreach (var (value, faults, progress) in results)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            foreach (var fault in faults)
            {
                if (++damaged <= MostLines)
                {
                    options.Skip(fault);
                }
                else if (names.Count <= MostNames)
                {
                    names.Add(names.Count == MostNames ? "..." : Path.GetFileName(fault.Path));
                }
            }

            options.OnProgress?.Invoke(progress);
            if (value is not null)
            {
                yield return value;
            }
        }

        if (damaged > MostLines)
        {
            options.Skip(new InputException(input, null, $"{damaged - MostLines} more files cannot be read: {string.Join(", ", names)}"));
        }
    }
}
