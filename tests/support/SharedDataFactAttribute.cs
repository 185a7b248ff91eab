namespace Labeling.TestSupport;

/// <summary>A fact about the real data, reported as skipped where that data is missing.</summary>
internal sealed class SharedDataFactAttribute : FactAttribute
{
    public SharedDataFactAttribute()
    {
        if (!Repository.HasSharedData)
        {
            Skip = "../shared/data is missing";
        }
    }
}
