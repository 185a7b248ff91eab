namespace Labeling.TestSupport;

/// <summary>Finds files of the checkout, and the real data that lies beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static bool HasSharedData => Directory.Exists(SharedData(""));

    public static string File(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    /// <summary>A path under <c>../shared/data</c>, which is read in place and may be missing.</summary>
    public static string SharedData(string relativePath) => File(Path.Combine("..", "shared", "data", relativePath));

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (System.IO.File.Exists(Path.Combine(folder.FullName, "Labeling.sln")))
            {
                return folder.FullName;
            }
        }

        throw new DirectoryNotFoundException($"No folder above {AppContext.BaseDirectory} holds Labeling.sln.");
    }
}
