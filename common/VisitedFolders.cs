namespace Labeling.Common;

/// <summary>Lets a walk through a tree follow links, yet reach no folder twice and none above its root.</summary>
internal sealed class VisitedFolders
{
    private readonly HashSet<string> seen = [];

    public VisitedFolders(string root)
    {
        for (string? above = RealPath.Of(root); above is not null; above = Path.GetDirectoryName(above))
        {
            seen.Add(above);
        }
    }

    /// <summary>Those of the folders that have not been met before, which now have.</summary>
    public string[] New(IEnumerable<string> folders) => [.. folders.Where(path => seen.Add(RealPath.Of(path)))];
}
