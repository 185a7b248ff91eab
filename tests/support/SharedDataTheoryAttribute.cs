namespace Labeling.TestSupport;

/// <summary>A theory about the real data, reported as skipped where that data is missing.</summary>
internal sealed class SharedDataTheoryAttribute : TheoryAttribute
{
    public SharedDataTheoryAttribute()
    {
        if (!Repository.HasSharedData)
        {
            Skip = "../shared/data is missing";
        }
    }
}
