using Labeling.Engine;
using Labeling.Particles;

namespace Labeling.Formats;

/// <summary>The state of one watch. It has no clock of its own, so that its rules can be tested without waiting.</summary>
internal sealed class WatchSession<T>(
    IEnumerable<string> folders, Axis? axis, Func<RawParticle, IEnumerable<T>> convert, ReadOptions options, WatchSettings settings)
{
    /// <summary>Small enough that the first results of a full folder show at once.</summary>
    private const int BatchSize = 128;

    /// <summary>The most batches of raw particles to catch up on once asked to stop, so that stopping never takes long.</summary>
    private const int LastBatches = 8;

    private readonly FolderLedger ledger = new(folders, settings.Ignore, options);
    private readonly ArrivingParticles<T> particles = new(convert, options, settings);
    private readonly ArrivingPeakLists peakLists = new(axis, options, settings);

    /// <summary>Lists the folders now, and returns what is ready in lazy batches. What a caller does not take comes again.</summary>
    public IEnumerable<IReadOnlyList<T>> Poll(TimeSpan now, bool last = false) => Batches(ledger.Scan(now), now, last).Where(batch => batch.Count > 0);

    private IEnumerable<IReadOnlyList<T>> Batches(List<ArrivingFile> pending, TimeSpan now, bool last)
    {
        var due = particles.Due(pending.Where(file => file.IsParticle), now, last).ToList();
        if (last && due.Count > LastBatches * BatchSize)
        {
            options.Warn(FormattableString.Invariant($"{due.Count - LastBatches * BatchSize} particles had not been reached when watching ended, from {due[LastBatches * BatchSize][0].Path} on"));
            due = due[..(LastBatches * BatchSize)];
        }

        foreach (var batch in due.Chunk(BatchSize))
        {
            yield return particles.Read(batch, now, last);
        }

        foreach (var file in pending.Where(file => !file.IsParticle))
        {
            yield return [.. peakLists.Read(file, now, last).Cast<T>()];
        }
    }
}
