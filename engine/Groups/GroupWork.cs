namespace Labeling.Engine;

/// <summary>Counts the work for one group, and remembers whether anything was left undone.</summary>
internal sealed class GroupWork(long limit, CancellationToken cancellation)
{
    /// <summary>About this many answers that need no solve take as long as one solve.</summary>
    private const int LookupsPerStep = 32;

    private long steps, lookups;

    public long Steps => steps + lookups / LookupsPerStep;

    public bool CutShort { get; set; }

    public void AddSteps(long count) => steps += count;

    public void AddLookups(int count) => lookups += count;

    /// <summary>To be asked before a piece of work. A no marks the result as incomplete.</summary>
    public bool MayGoOn()
    {
        cancellation.ThrowIfCancellationRequested();
        CutShort |= Steps >= limit;
        return Steps < limit;
    }
}
