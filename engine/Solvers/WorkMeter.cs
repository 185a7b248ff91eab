namespace Labeling.Engine;

/// <summary>Counts the solves of one thread, and tells when those of the current search have passed the limit.</summary>
internal sealed class WorkMeter(int limit)
{
    private long searchEnd;

    public long Solves { get; set; }

    /// <summary>The solves that the dense kernel could not certify and handed to GLOP.</summary>
    public long Fallbacks { get; set; }

    public bool IsExhausted => Solves >= searchEnd;

    public void BeginSearch() => searchEnd = Solves + limit;
}
