using Labeling.Common;

namespace Labeling.Formats;

/// <summary>What shows that a file has changed.</summary>
internal readonly record struct FileStamp(long Length, DateTimeOffset Written);

/// <summary>One file of a watched folder. Times are those of the watcher's own clock: a file server's may be far off.</summary>
internal sealed class ArrivingFile(string path, FileStamp stamp, TimeSpan now)
{
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(30);

    public string Path { get; set; } = path;

    public bool IsParticle { get; } = ParticleFileReader.IsParticleFile(path);

    public FileStamp Stamp { get; private set; } = stamp;

    public TimeSpan ChangedAt { get; private set; } = now;

    /// <summary>Until then it is not worth opening, unless it changes.</summary>
    public TimeSpan NextTry { get; set; }

    /// <summary>Whether all that it holds has been handed on or reported.</summary>
    public bool IsDone { get; set; }

    /// <summary>Whether the user has been told that it is waited for.</summary>
    public bool IsOverdue { get; set; }

    /// <summary>The number of the last listing that had it.</summary>
    public long LastListing { get; set; }

    /// <summary>For a file of peak lists, the total of each spectrum handed on so far.</summary>
    public Dictionary<(string Id, Engine.Polarity Polarity, int Turn), double> Delivered => field ??= [];

    /// <summary>The messages given about it so far, which a second reading must not repeat.</summary>
    public HashSet<string> Reported => field ??= [];

    public void Update(FileStamp stamp, TimeSpan now)
    {
        if (stamp != Stamp)
        {
            (Stamp, ChangedAt, NextTry, IsDone, IsOverdue) = (stamp, now, now, false, false);
        }
    }

    /// <summary>A fault may lie in another file, such as a calibration yet to come, so it is tried again, ever more rarely.</summary>
    public void RetryLater(TimeSpan now) => NextTry = now + TimeSpan.FromTicks(Math.Min((now - ChangedAt).Ticks / 2, LongestRetry.Ticks));

    public InputException Vanished() => new(Path, null, "the file vanished before it could be read");
}
